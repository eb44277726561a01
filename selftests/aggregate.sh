#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Aggregation (RFC 3175) on real packets. r1 sends, and r5 receives.
#
#   r1 --- r2 === r3 === r4 --- r5      the double links are the region

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"
# shellcheck source=selftests/lib/flows.sh
. "$TEST_DIR/lib/flows.sh"

# By the version of IP
R1=([4]=10.1.2.1 [6]=2001:db8:1:2::1)
R5=([4]=10.4.5.5 [6]=2001:db8:4:5::5)
R4=([4]=192.0.2.4 [6]=2001:db8::4)

# The bucket holds ten packets of 180 bytes, and would take minutes to gain another.
TEN=([4]="rate 8bit bucket 2080" [6]="rate 8bit bucket 2280")

setup()
{
	chain 5
	rsvp -n r2 -b - <<-EOF
		interface set to-r3 region interior
		router set aggregate-hold 2s
	EOF
	rsvp -n r3 -b - <<-EOF
		interface set to-r2 region interior
		interface set to-r4 region interior
	EOF
	rsvp -n r4 -b - <<-EOF
		interface set to-r3 region interior
		aggregate map controlled-load dscp 10
		router set aggregate-hold 1s
	EOF
}

flow()
{
	echo "to ${R5[$1]} proto udp dport $2 from ${R1[$1]} sport $2"
}

# reserve PORT SIZE4 SIZE6: a flow in each family.
reserve()
{
	defer wait_for has_sessions r3 0
	flows r1 <<-EOF
		sender add $(flow 4 "$1") rate 8mbit
		sender add $(flow 6 "$1") rate 8mbit
	EOF
	flows r5 <<-EOF
		reservation add $(flow 4 "$1") $2 confirm
		reservation add $(flow 6 "$1") $3 confirm
	EOF
	wait_for reservations_are r5 up up
}

# arrive VERSION REGEX STREAM...: what r5 gets of one round, with its DSCPs.
arrive()
{
	expect prints "$2" bursts 1 "${R1[$1]}" "${R5[$1]}" r1/to-r2 r5/to-r4 "${@:3}"
}

aggregates_have()
{
	values_are "$2" "$3" rsvp -j -n "$1" aggregate show
}

test_flows_are_policed_and_marked()
{
	local v

	capture_start r3 to-r4 'ip or ip6'
	reserve 5000 "${TEN[4]}" "${TEN[6]}"
	expect aggregates_have r2 flows "1 1"
	expect aggregates_have r4 bandwidth "1000000 1000000"
	expect aggregates_have r3 role "interior interior"
	expect has_sessions r3 2
	expect link_has r3 to-r4 2e6
	expect counter_is r3 hidden_forwarded -eq 0

	# The reserved flow, one that claims its DSCP, and one with another.
	for v in 4 6; do
		arrive "$v" '5000 30 0=20 10=10.r5 5001 5 0=5.r5 5002 5 18=5$' \
			5000:30:180:30:0 5001:5:180:5:10 5002:5:180:5:18
	done
	defer rsvp -n r2 router set flow-excess default
	rsvp -n r2 router set flow-excess drop
	arrive 4 '5000 0.r5 5002 5 0=5$' 5000:5:180:0:10 5002:5:180:5:0
	expect counter_is r2 fwd_drop_flow_excess -eq 5

	capture_expect 1+ 'ip.proto == 134 && ip.opt.ra == 1 && rsvp.path'
	capture_expect 1+ 'ipv6.opt.router_alert == 4 && rsvp.path'
	capture_expect 1+ 'ip.proto == 134 && rsvp.resvconf'
	capture_expect 2+ 'rsvp.error.error_code == 26 && rsvp.dclass'
	capture_expect 2+ 'rsvp.resv && rsvp.dclass'
	capture_expect 0 'ip.proto == 46 && rsvp.path && rsvp.session.port == 5000'
}

test_a_static_aggregate_needs_no_flows()
{
	local v

	defer wait_for has_sessions r3 0
	for v in 4 6; do
		defer rsvp -n r2 aggregate static del to "${R4[$v]}" dscp 46
		rsvp -n r2 aggregate static add to "${R4[$v]}" dscp 46 bandwidth 8bit \
			prefix "${R5[$v]}"
	done
	wait_for aggregates_have r2 bandwidth "8 8"
	expect prints 'aggregate static add to 192.0.2.4 dscp 46 bandwidth 8bit prefix 10.4.5.5' \
		rsvp -n r2 config show
	# Its bucket is 16384 bytes.
	for v in 4 6; do
		arrive "$v" '5010 20 0=5 46=15$' 5010:20:1000:20:46
	done
}

test_an_aggregate_rides_an_lsp()
{
	local v

	rsvp -n r2 lsp add t1 to 192.0.2.4 bandwidth 4mbit
	defer rsvp -n r2 lsp del t1
	wait_for lsp_is r2 t1 up
	for v in 4 6; do
		defer rsvp -n r2 aggregate static del to "${R4[$v]}" dscp 10
		rsvp -n r2 aggregate static add to "${R4[$v]}" dscp 10 lsp t1
	done
	flows r1 <<-EOF
		sender add $(flow 4 5020) rate 8mbit
		sender add $(flow 6 5020) rate 8mbit
	EOF
	flows r5 <<-EOF
		reservation add $(flow 4 5020) ${TEN[4]} confirm
		reservation add $(flow 6 5020) ${TEN[6]} confirm
	EOF
	wait_for reservations_are r5 up up
	expect has_sessions r3 1
	expect link_has r3 to-r4 4e6

	capture_start r3 to-r2 mpls
	for v in 4 6; do
		arrive "$v" '5020 15 0=5 10=10$' 5020:15:180:15:0
	done
	capture_expect 20 'udp.port == 5020'
	expect counter_is r2 fwd_pushed -ge 20
}

test_the_agent_maps_and_predicts()
{
	wait_for aggregates_have r2 dscp ""
	configure r4 <<-EOF
		aggregate map controlled-load dscp 10
		router set aggregate-hold 1s
		policy add 1 permit dport 5030-5030 dscp 26
		aggregate forecast set interval 100ms
	EOF
	start_agent r4
	defer wait_for has_sessions r3 0
	flows r1 <<<"sender add $(flow 4 5030) rate 8mbit"
	flows r5 <<<"reservation add $(flow 4 5030) rate 3mbit confirm"
	wait_for reservations_are r5 up
	arrive 4 '5030 5 26=5$' 5030:5:180:5:0
	wait_for aggregates_have r4 floor 3000000
	stop_agent r4
	wait_for aggregates_have r4 floor ""
}

run_tests "$@"
