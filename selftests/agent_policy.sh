#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# rsvpd's policy, at r2.
#
#   r1 ----- r2 ----- r3

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"

TO_R3="to 192.0.2.3"
# Policy Control Failure, from r2
DENIED='"code": *2,[^}]*"node": *"192.0.2.2"'

setup()
{
	chain 3
}

begin()
{
	defer wait_for has_sessions r2 0
	defer delete_lsps r1 r3
	configure r2 "$@"
	start_agent r2
}

# uses RULE LSPS BITS
uses()
{
	prints "\"lsps\": *$2, *\"bandwidth\": *$3," rsvp -j -n r2 policy show "$1"
}

test_the_first_rule_that_matches_decides()
{
	local name

	begin "policy add 60 deny neighbor 10.2.3.0/24" "policy add 10 permit max-bandwidth 0" \
		"policy add 20 deny sender 10.1.2.1" "policy add 30 deny endpoint 10.2.3.3" \
		"policy add 40 deny priority 0-2" "policy add 45 deny hold-priority 1-1" \
		"policy add 50 deny min-bandwidth 10mbit"
	capture_start r1 to-r2
	rsvp -n r1 -b - <<-EOF
		lsp add first $TO_R3 priority 0 0
		lsp add none $TO_R3 bandwidth 9mbit priority 3 3
		lsp add rule20 $TO_R3 bandwidth 1mbit from 10.1.2.1
		lsp add rule30 to 10.2.3.3 bandwidth 1mbit
		lsp add rule40 $TO_R3 bandwidth 1mbit priority 2 2
		lsp add rule45 $TO_R3 bandwidth 1mbit priority 7 1
		lsp add rule50 $TO_R3 bandwidth 10mbit
	EOF
	rsvp -n r3 lsp add rule60 to 192.0.2.1 bandwidth 1mbit
	wait_for lsp_is r1 first up
	wait_for lsp_is r1 none up
	for name in 20 30 40 45 50; do
		wait_for fails_with r1 "rule$name" "$DENIED"
		expect logs r2 "policy $name denies \"rule$name\""
	done
	wait_for fails_with r3 rule60 "$DENIED"
	capture_expect 5+ 'rsvp.perr && rsvp.error.error_code == 2'

	# A change that is denied leaves the LSP as it was.
	rsvp -n r1 lsp set none bandwidth 20mbit
	wait_for fails_with r1 none "$DENIED"
	expect reserves r1 none 9000000

	rsvp -n r2 policy del 50
	wait_for reserves r1 none 20000000
}

test_a_name_cannot_forge_a_log_line()
{
	local name=$'x\nrsvpd: \e[2J'

	begin "policy add 1 deny"
	defer rsvp -n r1 lsp del "$name"
	rsvp -n r1 lsp add "$name" to 192.0.2.3 nodev
	wait_for logs r2 'denies "x\\x0arsvpd: \\x1b\[2J"'
}

test_quotas_hold_against_a_burst()
{
	# Or a retry would get past the quota while the agent is away.
	defer rsvp -n r2 router set policy-default default
	begin "router set policy-default refuse" \
		"policy add 1 permit quota-lsps 3 quota-bandwidth 30mbit"
	printf "lsp add %s $TO_R3 bandwidth 5mbit\n" a b c d e | rsvp -n r1 -b -
	wait_for fails_with r1 e "$DENIED"
	wait_for lsp_is r1 c up
	expect has_sessions r2 3
	expect uses 1 3 15000000
	expect logs r2 'denies "d".*quota-lsps'

	# Make-before-break is neither one more LSP nor its bandwidth twice.
	rsvp -n r1 lsp set a bandwidth 20mbit
	wait_for reserves r1 a 20000000
	rsvp -n r1 lsp set b bandwidth 6mbit
	wait_for logs r2 'denies "b".*quota-bandwidth'

	stop_agent r2
	start_agent r2
	wait_for uses 1 3 30000000
	rsvp -n r1 -b - <<<$'lsp del e\nlsp del a'
	wait_for lsp_is r1 d up
	wait_for reserves r1 b 6000000
	wait_for uses 1 3 16000000
}

test_a_path_that_fails_later_frees_its_quota()
{
	begin "policy add 1 permit quota-lsps 1"
	rsvp -n r1 lsp add astray to 192.0.2.3 path 10.1.2.2 10.9.9.9
	wait_for fails_with r1 astray '"code": *24'
	rsvp -n r1 lsp del astray
	wait_for uses 1 0 0
}

test_silence_gets_the_operators_default()
{
	defer rsvp -n r2 router set upcall-timeout default policy-default default
	begin "router set upcall-timeout 200ms" "policy add 1 deny"
	kill -STOP "${AGENTS[r2]}"
	rsvp -n r1 lsp add admitted to 192.0.2.3
	wait_for lsp_is r1 admitted up

	rsvp -n r2 router set policy-default refuse
	rsvp -n r1 lsp add refused to 192.0.2.3
	wait_for fails_with r1 refused "$DENIED"
	expect lsp_is r1 admitted up

	kill -CONT "${AGENTS[r2]}"
	configure r2 "router set policy-default refuse" "policy add 1 permit"
	reload_agent r2
	wait_for lsp_is r1 refused up
}

run_tests "$@"
