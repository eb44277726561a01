#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Reservations for IP flows, from the tool, the agent and the library.
#
#   r1 --.      .-- r3
#         >-r2-<          r1 and r5 send, r3 and r4 receive
#   r5 --'      '-- r4

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"
# shellcheck source=selftests/lib/flows.sh
. "$TEST_DIR/lib/flows.sh"

# By the version of IP
R1=([4]=10.1.2.1 [6]=2001:db8:1:2::1)
R3=([4]=10.2.3.3 [6]=2001:db8:2:3::3)
R5=([4]=10.2.5.5 [6]=2001:db8:2:5::5)
GROUP=([4]=232.1.1.1 [6]=ff3e::8000:1)

setup()
{
	topology 1-2 2-3 2-4 2-5
}

begin()
{
	defer wait_for has_sessions r2 0
}

# unicast VERSION PORT: the keys of a flow from r1 to r3.
unicast()
{
	echo "to ${R3[$1]} proto udp dport $2 from ${R1[$1]} sport $2"
}

# send_unicast VERSION ROUNDS STREAM...: the result is in $OUTPUT.
send_unicast()
{
	OUTPUT=$(bursts "$2" "${R1[$1]}" "${R3[$1]}" r1/to-r2 r3/to-r2 "${@:3}")
}

# received NS PORT OPERATOR COUNT: by the last bursts.
received()
{
	[[ $OUTPUT =~ $1\ $2\ ([0-9]+) ]] && test "${BASH_REMATCH[1]}" "$3" "$4" && return
	fail "what $1 received on port $2 is not $3 $4"
}

# The twin differs only in its port. Noise fills the queue ahead of both.
test_reserved_flow_crosses_a_congested_link()
{
	local v flow4 flow6

	begin
	flow4=$(unicast 4 5000) flow6=$(unicast 6 5000)
	configure r2 "queue add to-r3 rate 400kbit limit 10"
	start_agent r2
	capture_start r2 to-r1 'ip proto 46 or ip6 protochain 46'
	flows r1 <<-EOF
		sender add $flow4 rate 200kbit
		sender add $flow6 rate 200kbit
	EOF
	flows r3 <<-EOF
		reservation add $flow4 rate 200kbit style ff service controlled-load confirm
		reservation add $flow6 rate 200kbit style ff service guaranteed confirm
	EOF
	wait_for reservations_are r3 up up
	wait_for senders_have r1 200000 200000
	expect link_has r2 to-r3 400000

	for v in 4 6; do
		send_unicast "$v" 30 5002:25:1000:0 5001:1:200:0 5000:1:200:30
		received r3 5000 -eq 30
		received r3 5001 -lt 15
	done
	expect meters_are r2 packets "30 30"
	expect meters_are r1 packets "30 30"
	capture_expect 1+ 'rsvp.path && ip.opt.ra == 0 && rsvp.session.port == 5000'
	capture_expect 1+ 'rsvp.resv && ip && rsvp.flowspec.token_bucket_rate == 25000'
	capture_expect 1+ 'rsvp.resv && ipv6 && rsvp.flowspec.service_header == 2'

	rsvp -n r2 queue del to-r3
	expect_not prints 'tbf|prio' tc -n r2 qdisc show dev to-r3
}

# The bucket holds ten packets, and would take minutes to gain another.
test_excess_goes_on_or_is_dropped()
{
	local flow size="rate 8bit bucket 2280"

	begin
	flow=$(unicast 4 5010)
	flows r1 <<<"sender add $flow rate 1mbit"
	flows r3 <<<"reservation add $flow $size"
	wait_for senders_have r1 8
	send_unicast 4 1 5010:30:200:30
	received r3 5010 -eq 30
	expect meters_are r2 packets 10
	expect meters_are r2 excess_packets 20

	defer rsvp -n r2 router set flow-excess default
	rsvp -n r2 router set flow-excess drop
	send_unicast 4 1 5010:5:200:0 5011:5:200:5
	received r3 5010 -eq 0
	received r3 5011 -eq 5
	expect counter_is r2 fwd_drop_flow_excess -eq 5

	# With tokens to spare, only a packet above the largest size is excess.
	# shellcheck disable=SC2086 # the keys are words
	rsvp -n r3 reservation set $flow rate 1mbit bucket default max-size 500
	wait_for senders_have r1 1e6
	send_unicast 4 1 5010:3:473:0
	send_unicast 4 1 5010:3:472:3
	received r3 5010 -eq 3
	expect meters_are r2 packets 13
	expect meters_are r2 excess_packets 28
}

# The stack hands the meter whole bursts, which are far above the largest size.
test_tcp_is_metered_by_its_segments()
{
	local flow="to ${R3[4]} proto tcp dport 5001"

	begin
	flows r1 <<<"sender add $flow from ${R1[4]} sport 0 rate 100mbit bucket 4000000"
	flows r3 <<<"reservation add $flow rate 100mbit bucket 4000000 style wf"
	wait_for senders_have r1 100e6
	expect prints '^bytes' traffic tcp r1 r3 "${R3[4]}" 500000
	expect meters_are r2 excess_packets 0
	expect test "$(field packets rsvp -j -n r2 session show)" -ge $((500000 / 1460))
}

test_refusal_names_the_router()
{
	local flow

	begin
	flow=$(unicast 4 5020)
	defer rsvp -n r2 interface set to-r3 bandwidth default
	rsvp -n r2 interface set to-r3 bandwidth 10mbit
	flows r3 <<<"reservation add $flow rate 20mbit"
	expect prints "no sender's Path" rsvp -n r3 reservation show
	flows r1 <<<"sender add $flow rate 20mbit"
	wait_for prints 'refused by 192.0.2.2: .*\(1/2\)' rsvp -n r3 reservation show
	expect prints 'udp 5020>5020' rsvp -n r2 session show dport 5020
	expect prints "reservation add $flow rate 20mbit" rsvp -n r3 config show
	expect_error 2 'no such sender' rsvp -n r1 sender del to "${R3[4]}" proto udp dport 1 \
		from "${R1[4]}" sport 1
}

mroute()
{
	smcroutectl -u "$TMP/smcroute.sock" "$@"
}

start_smcroute()
{
	local v

	command -v smcrouted >/dev/null || skip "smcroute is not installed"
	{
		printf 'phyint to-r%s enable\n' 1 3 4 5
		for v in 4 6; do
			echo "mroute from to-r1 source ${R1[v]} group ${GROUP[v]} to to-r3 to-r4"
			echo "mroute from to-r5 source ${R5[v]} group ${GROUP[v]} to to-r3 to-r4"
		done
	} >"$TMP/smcroute.conf"
	spawn r2 smcrouted -n -N -l err -f "$TMP/smcroute.conf" -u "$TMP/smcroute.sock" \
		-P "$TMP/smcroute.pid"
}

# group_senders N ADDRESS4 ADDRESS6: one for each family, and each style's port.
group_senders()
{
	local port lines=''

	for port in 6001 6002 6003; do
		lines+="sender add to ${GROUP[4]} proto udp dport $port from $2 sport $port rate 10mbit"
		lines+=$'\n'"sender add to ${GROUP[6]} proto udp dport $port from $3 sport $port"
		lines+=$' rate 10mbit\n'
	done
	flows "r$1" <<<"${lines%$'\n'}"
}

#            r3 asks            r4 asks     r1 gets   r5 gets
#   FF 6001  r1: 1, r5: 2       r1: 3       3         2
#   SE 6002  r1 and r5: 1       r1: 4       4         1
#   WF 6003  2                  5           5         5
test_multicast_merges_unlike_receivers()
{
	local v to

	begin
	capture_start r2 to-r1 'ip proto 46 or ip6 protochain 46'
	group_senders 1 "${R1[@]}"
	group_senders 5 "${R5[@]}"
	for v in 4 6; do
		to="reservation add to ${GROUP[v]} proto udp dport"
		flows r3 <<-EOF
			$to 6001 from ${R1[v]} sport 6001 rate 1mbit style ff
			$to 6001 from ${R5[v]} sport 6001 rate 2mbit style ff
			$to 6002 from ${R1[v]} sport 6002 from ${R5[v]} sport 6002 rate 1mbit style se
			$to 6003 rate 2mbit style wf
		EOF
		flows r4 <<-EOF
			$to 6001 from ${R1[v]} sport 6001 rate 3mbit style ff
			$to 6002 from ${R1[v]} sport 6002 rate 4mbit style se
			$to 6003 rate 5mbit style wf
		EOF
	done

	# Until there are routes the Paths end at r2.
	wait_for has_sessions r2 12
	expect has_sessions r3 0
	start_smcroute
	wait_for senders_have r1 {3,3,4,4,5,5}e6
	wait_for senders_have r5 {2,2,1,1,5,5}e6
	wait_for link_has r2 to-r3 12e6
	wait_for link_has r2 to-r4 24e6
	capture_expect 1+ 'rsvp.path && ip.dst == 232.1.1.1'
	capture_expect 1+ 'rsvp.path && ipv6.dst == ff3e::8000:1'
	capture_expect 2+ 'rsvp.style.style == 0x0a && rsvp.flowspec.token_bucket_rate == 375000'
	capture_expect 2+ 'rsvp.style.style == 0x12 && rsvp.flowspec.token_bucket_rate == 500000'
	capture_expect 2+ 'rsvp.style.style == 0x11 && rsvp.flowspec.token_bucket_rate == 625000'

	for v in 4 6; do
		OUTPUT=$(bursts 1 "${R1[v]}" "${GROUP[v]}" r{1,3,4}/to-r2 6002:7:200:7)
		received r3 6002 -eq 7
		received r4 6002 -eq 7
		expect meters_are r2 packets "7 7" from "${R1[v]}" dport 6002
		mroute remove to-r1 "${R1[v]}" "${GROUP[v]}" to-r4
	done

	# r4 has left the tree of r1, and keeps only its share of r5's wildcard.
	wait_for senders_have r1 {1,1,1,1,2,2}e6
	wait_for link_has r2 to-r4 10e6
	wait_for has_sessions r4 6
	expect senders_have r5 {2,2,1,1,5,5}e6
}

test_proxy_answers_for_its_prefix()
{
	begin
	flows r2 <<<"proxy add 10.2.3.0/24"
	flows r1 <<-EOF
		sender add $(unicast 4 5030) rate 3mbit
		sender add to 10.2.4.4 proto udp dport 5030 from ${R1[4]} sport 5030 rate 3mbit
	EOF
	wait_for has_sessions r4 1
	wait_for senders_have r1 3e6 0
	expect has_sessions r3 0
	expect link_has r2 to-r3 3e6
	send_unicast 4 1 5030:4:200:4
	expect meters_are r2 packets 4 to "${R3[4]}"
}

test_agent_applies_flows_and_judges_policy_data()
{
	local paid unpaid stranger

	begin
	paid=$(unicast 4 5040) unpaid=$(unicast 4 5041) stranger=$(unicast 4 5042)
	configure r2 "policy add 10 permit message path policy-data 0000002a" \
		"policy add 20 permit message resv policy-data cafe0001" "policy add 30 deny kind flow"
	start_agent r2
	capture_start r2 to-r1 ip proto 46
	configure r3 "reservation add $paid rate 1mbit policy-data cafe0001deadbeef" \
		"reservation add $unpaid rate 1mbit policy-data cafe0002" "proxy add 10.9.0.0/16"
	start_agent r3
	flows r1 <<-EOF
		sender add $paid rate 5mbit policy-data 0000002a
		sender add $unpaid rate 5mbit policy-data 0000002a
		sender add $stranger rate 5mbit
	EOF
	wait_for senders_have r1 1e6 0 0
	wait_for prints 'refused by 192.0.2.2: .*\(2/' rsvp -n r3 reservation show dport 5041
	wait_for prints 'refused by .*\(2/' rsvp -n r1 sender show dport 5042
	expect logs r2 'policy 30 denies a Resv for 10.1.2.1 to 10.2.3.3, proto 17 dport 5041'
	capture_expect 1+ 'rsvp.path && rsvp.policy'

	configure r3 "reservation add $paid rate 2mbit policy-data cafe0001deadbeef"
	reload_agent r3 '0 added, 1 changed, 2 removed'
	wait_for senders_have r1 2e6 0 0
	configure r3 ""
	reload_agent r3 '1 removed'
}

test_state_ends_with_its_program()
{
	begin
	flows r1 <<<"sender add $(unicast 6 5050) rate 5mbit"
	spawn r3 reserve "${R3[6]}" 5050 2000000 >"$TMP/reserve.log"
	wait_for file_has "$TMP/reserve.log" reserved
	wait_for senders_have r1 2e6
	expect_not prints 5050 rsvp -n r3 config show

	# Both ends make their state again, and it is still the program's.
	rsvp -n r3 router restart
	rsvp -n r1 router restart
	wait_for reservations_are r3 up
	wait_for senders_have r1 2e6
	stop_process $! KILL
	expect reservations_are r3
	wait_for senders_have r1 0
	expect link_has r2 to-r3 0
}

test_library()
{
	begin
	defer rsvp -n r2 interface set to-r3 bandwidth default
	rsvp -n r2 interface set to-r3 bandwidth 10mbit
	library_user
	expect senders_have r1
}

# It comes last, since r2 stays without RSVP.
test_router_without_rsvp_is_crossed()
{
	local ns flow

	flow=$(unicast 4 5060)
	printf 'interface del to-r%s\n' 1 3 | rsvp -n r2 -b -
	for ns in r1 r3; do
		printf 'interface %s to-r2\n' del add | rsvp -n "$ns" -b -
	done
	flows r1 <<<"sender add $flow rate 1mbit"
	flows r3 <<<"reservation add $flow rate 1mbit"
	wait_for senders_have r1 1e6
	expect prints '"broken": *true.*"non_rsvp_hop": *true' rsvp -j -n r3 session show
}

run_tests "$@"
