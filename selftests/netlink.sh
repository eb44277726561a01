#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The netlink family, spoken to directly. The cases are in rsvp_netlink.c.
#
#   r1 ---- r2

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"

speak()
{
	chain 2
	on r1 rsvp_netlink "$CASE"
}

test_changes_need_cap_net_admin() { speak; }
test_refusals_give_reasons() { speak; }
test_any_attribute_is_survived() { speak; }
test_set_changes_and_resets() { speak; }
test_dump_resumes_across_changes() { speak; }
test_largest_lsp_is_dumped() { speak; }
test_events_reach_their_group() { speak; }
test_agent_is_one_socket() { speak; }
test_secret_never_comes_back() { speak; }

run_tests "$@"
