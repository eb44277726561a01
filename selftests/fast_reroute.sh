#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Fast reroute under traffic. LSPs run r1-r2-r3-r4, and r2 repairs them.
#
#   r1 -- r2 -- r3 -- r4
#           \   |   /
#            `- r5 '

# shellcheck source=selftests/lib/failure.sh
. "${0%/*}/lib/failure.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"

PINNED="to 192.0.2.4 path 10.1.2.2 10.2.3.3 10.3.4.4"
PINNED6="to 2001:db8::4 path 2001:db8:1:2::2 2001:db8:2:3::3 2001:db8:3:4::4"

setup()
{
	topology --late-carrier 1-2 2-3 2-5 4-5 3-4 3-5
	# A merge point answers by IP, and these stand in for a routing protocol.
	ip -n r3 -b - <<-EOF
		route add 192.0.2.2 via 10.3.5.5 metric 3000
		route add 2001:db8::2 via 2001:db8:3:5::5 metric 3000
	EOF
}

# repair_is NAME FLAGS [METHOD]: what r2 has for an LSP. FLAGS is like "available node".
repair_is()
{
	local flags=${2// /\", *\"}

	prints "\"repair_flags\": *\\[ *\"$flags\" *\\], *\"repair_method\": *\"${3:-facility}\"" \
		rsvp -j -n r2 session show name "$1"
}

# backups_are_up NS COUNT: so many detours or Paths through a bypass start there.
backups_are_up()
{
	prints "(\"local_backup\": *true.*){$2}" rsvp -j -n "$1" session show role ingress state up
}

test_bypass_round_a_link()
{
	defer delete_lsps r1 r2
	defer rsvp -n r3 interface set to-r2 refresh default
	rsvp -n r3 interface set to-r2 refresh 200ms
	rsvp -n r2 -b - <<-EOF
		lsp add b4 to 192.0.2.3 path 10.2.5.5 10.3.5.3 nodev bypass to-r3 bandwidth 10mbit
		lsp add b6 to 2001:db8::3 path 2001:db8:2:5::5 2001:db8:3:5::3 nodev bypass to-r3
	EOF
	capture_start r2 to-r1 proto 46
	capture_expect 1+ 'rsvp.path && rsvp.sa.flags.local == 1 && rsvp.sa.flags.bandwidth == 1 &&
		rsvp.frr.flags.facility_backup == 1 && rsvp.fast_reroute.bandwidth == 125000'
	capture_expect 2+ 'rsvp.perr && rsvp.error.error_code == 25 && rsvp.error_value == 3'
	capture_expect 2+ 'rsvp.resv && rsvp.rro.flags.local_in_use == 1'
	rsvp -n r1 -b - <<-EOF
		lsp add t4 $PINNED fast-reroute link repair-method facility repair-bandwidth 1mbit
		lsp add t6 $PINNED6 fast-reroute node
	EOF
	wait_for repair_is t4 "available bandwidth"
	wait_for repair_is t6 available
	wait_for tunnel_is_up r1 t6
	start_streams "t4,r1,r4,$FAR4" "t6,r1,r4,$FAR6"

	capture_start r2 to-r5
	capture_expect 10+ 'udp && count(mpls.label) == 2'
	capture_expect 1+ 'mpls && rsvp.path && ip.dst == 192.0.2.3 && rsvp.sender.ip == 192.0.2.2 &&
		rsvp.sa.flags.local == 0'
	capture_expect 1+ 'mpls && rsvp.path && ipv6.dst == 2001:db8::3'
	capture_expect 1+ 'mpls && rsvp.ptear'
	cut_link 2 3
	survived 3 0
	wait_for backups_are_up r2 2
	expect repair_is t4 "available in-use bandwidth"
	expect prints 'locally repaired' rsvp -d -n r1 lsp show t4
	# Past the 1050 ms for which r3 keeps them without a backup.
	wait_for prints '"age": *([2-9][0-9]{3}|[0-9]{5,})' rsvp -j -n r3 session show from 192.0.2.2 \
		name t4
	survived 0 0

	rsvp -n r1 lsp del t4
	rsvp -n r1 lsp del t6
	wait_for has_sessions r4 0
}

test_bypass_round_a_node()
{
	defer delete_lsps r1 r2
	defer rsvp -n r2 interface set to-r3 hello default
	rsvp -n r2 -b - <<-EOF
		interface set to-r3 hello 500ms
		lsp add b to 192.0.2.4 path 10.2.5.5 10.4.5.4 bypass to-r3
	EOF
	router_set r4 egress-label allocate implicit-null
	# shellcheck disable=SC2086
	lsp_add r1 t1 $PINNED fast-reroute node
	wait_for repair_is t1 "available node"
	wait_for prints '"hello_state": *"up"' rsvp -j -n r2 neighbor show dev to-r3
	expect prints 'lsp add b to 192.0.2.4 .*bypass to-r3' rsvp -n r2 config show
	start_streams "t1,r1,r4,$FAR4"

	kill_router 3
	wait_for repair_is t1 "available in-use node"
	survived any 0
	wait_for backups_are_up r2 1
	expect prints '"merged": *true' rsvp -j -n r4 session show from 192.0.2.2 name t1
}

start_agents()
{
	local link lines=() ns

	for link in 1-2 2-3 3-4 2-5 3-5 4-5; do
		lines+=("$(link_line "$link" metric $((${link#*-} == 5 ? 20 : 10)))")
	done
	for ns; do
		configure "$ns" "${lines[@]}"
		start_agent "$ns"
	done
}

test_computed_backups_and_moving_away()
{
	local detour="fast-reroute node repair-method one-to-one"

	defer delete_lsps r1 r2
	start_agents r1 r2
	# Alone at first, or it might share the bypass round the node.
	rsvp -n r1 lsp add moving to 192.0.2.4 path dynamic fast-reroute link
	wait_for repair_is moving available
	rsvp -n r1 -b - <<-EOF
		lsp add shared $PINNED fast-reroute node
		lsp add own $PINNED $detour
	EOF
	wait_for repair_is shared "available node"
	wait_for repair_is own "available node" one-to-one
	expect json_count_is 2 bypass_users rsvp -j -n r2 lsp show owner kernel
	expect_not prints 'lsp add' rsvp -n r2 config show
	start_streams shared,r1,r4,198.51.100.1 own,r1,r4,198.51.100.2 moving,r1,r4,198.51.100.3

	cut_link 2 3
	wait_for prints '10\.2\.5\.5' rsvp -d -n r1 lsp show moving
	wait_for counter_is r1 make_before_break -ge 1
	wait_for repair_is own "available in-use node" one-to-one
	survived 3 0

	# The pinned ones are signalled anew once their link is back.
	mend_link 2 3
	wait_for repair_is shared "available node"
	wait_for repair_is own "available node" one-to-one
	survived 0 0
}

test_path_specific_detour()
{
	start_agents r2
	router_set r2 detour path-specific sender-template
	capture_start r2 to-r5
	# A filter of tshark 4.0 sees the addresses in a DETOUR backwards.
	capture_expect 1+ 'rsvp.path && rsvp.sender.ip == 192.0.2.1 && rsvp.ctype.detour == 7 &&
		!rsvp.fast_reroute.flags'
	capture_expect 0 'count(mpls.label) == 2'
	# shellcheck disable=SC2086
	lsp_add r1 t1 $PINNED fast-reroute link repair-method one-to-one
	wait_for repair_is t1 available one-to-one
	start_streams "t1,r1,r4,$FAR4"
	cut_link 2 3
	survived 3 0
	wait_for repair_is t1 "available in-use" one-to-one
	expect prints 'DETOUR.*plr 192.0.2.2 avoid 192.0.2.3' rsvp decode "$CAPTURE"
}

test_refusals_say_why()
{
	expect_error 1 '"both".*link.*node' rsvp -n r1 lsp add t1 to 192.0.2.4 fast-reroute both
	expect_error 2 'route to be recorded' \
		rsvp -n r1 lsp add t1 to 192.0.2.4 fast-reroute link record-route off
	expect_error 2 'bypass must be' rsvp -n r2 lsp add b to 192.0.2.3 fast-reroute link bypass to-r3
}

run_tests "$@"
