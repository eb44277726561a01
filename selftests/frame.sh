#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The test library itself: if it hid failures, every other test would pass.

TEST_MODULES=
# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"

test_failures_are_reported()
{
	cat >"$TMP/inner.sh" <<-EOF
		TEST_MODULES=
		. "$TEST_DIR/lib/lib.sh"
		test_command() { false; true; }
		test_status_4() { (exit 4); true; }
		test_deadline() { wait_for -t 0 false; true; }
		test_no_json() { expect json_is . true; }
		test_skipped() { skip why; }
		test_good() { expect_eq "\$(field a echo '{"a": 1}')" 1; }
		run_tests
	EOF
	expect_error 1 'not ok 1 .*not ok 2 .*not ok 3 .*not ok 4 ' bash "$TMP/inner.sh"
	[[ $OUTPUT == *$'\nok 5 skipped # SKIP why\nok 6 good'* ]]
}

test_topology_is_routed()
{
	topology --no-rsvp 1-2 2-3 3-4 1-5 5-3
	capture_start r2 to-r3
	expect pings r1 192.0.2.4
	expect pings r1 2001:db8:3:4::4
	capture_expect 2 icmp
	capture_expect 1 'icmpv6.type == 128'
}

test_namespaces_are_removed()
{
	add_namespaces kept
	expect_eq "$(ip netns list)" kept
}

run_tests "$@"
