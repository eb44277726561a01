#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Paths that rsvpd computes from topology lines. The numbers are metrics.
#
#        10      10
#   r1 ----- r2 ----- r4
#    |       | 15     |
#    +------ r3 ------+
#        20      20

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"

UPPER=(10.1.2.2 10.2.4.4)
LOWER=(10.1.3.3 10.3.4.4)
TO_R4="to 192.0.2.4 path dynamic"

setup()
{
	topology 1-2 2-4 1-3 3-4 2-3
}

network()
{
	echo "topology node add 192.0.2.2 name upper address 2001:db8::2"
	link_line 1-2 metric 10 bandwidth 100mbit
	link_line 2-4 metric 10 bandwidth 100mbit srlg 7
	link_line 1-3 metric 20 bandwidth 100mbit
	link_line 3-4 metric 20 bandwidth 100mbit
	link_line 2-3 metric 15 bandwidth 100mbit
}

# begin NS [LINE...]: an agent that knows the network.
begin()
{
	defer delete_lsps r1 r2
	configure "$1" "$(network)" "${@:2}"
	start_agent "$1"
}

# until_the_end NS DEV SETTING VALUE
until_the_end()
{
	defer rsvp -n "$1" interface set "$2" "$3" default
	rsvp -n "$1" interface set "${@:2}"
}

test_shortest_path_carries_traffic()
{
	begin r1 "lsp add t1 $TO_R4" "route add 192.0.2.4/32 dev t1" \
		"topology node add 192.0.2.3 address 2001:db8::3" \
		"topology link add 2001:db8:1:2::1 2001:db8:1:2::2 from 192.0.2.1 to 192.0.2.2" \
		"topology link add 2001:db8:2:3::2 2001:db8:2:3::3 from 192.0.2.2 to 192.0.2.3" \
		"lsp add t6 to 2001:db8::3 path dynamic"
	wait_for runs_over r1 t1 "${UPPER[@]}"
	wait_for runs_over r1 t6 2001:db8:1:2::2 2001:db8:2:3::3
	wait_for prints 'dev t1' ip -n r1 route get 192.0.2.4

	stop_agent r1
	expect pings r1 192.0.2.4
	expect runs_over r1 t1 "${UPPER[@]}"
}

test_each_constraint_steers()
{
	until_the_end r1 to-r3 admin-group 2
	until_the_end r3 to-r4 admin-group 2
	begin r1 "topology link set 10.1.3.1 10.1.3.3 admin-group 2" \
		"topology link set 10.3.4.3 10.3.4.4 admin-group 2" \
		"topology link set 10.2.4.2 10.2.4.4 admin-group 1"
	rsvp -n r1 -b - <<-EOF
		lsp add node $TO_R4 exclude-node 192.0.2.2
		lsp add link $TO_R4 exclude-link 10.2.4.4 10.1.3.1
		lsp add not1 $TO_R4 exclude-any 1
		lsp add any2 $TO_R4 include-any 6
		lsp add all3 $TO_R4 include-all 3
		lsp add short $TO_R4 exclude-link 10.2.4.4 10.1.3.1 hop-limit 2
		lsp add huge $TO_R4 bandwidth 1gbit
		lsp add lost to 192.0.2.9 path dynamic
	EOF
	wait_for runs_over r1 node "${LOWER[@]}"
	wait_for runs_over r1 link 10.1.2.2 10.2.3.3 10.3.4.4
	wait_for runs_over r1 not1 "${LOWER[@]}"
	wait_for runs_over r1 any2 "${LOWER[@]}"
	wait_for fails_with r1 all3 affinities
	wait_for fails_with r1 short 'hop-limit.* 2 hops'
	wait_for fails_with r1 huge 'needs 1gbit at priority 7, the widest path has 100mbit'
	wait_for fails_with r1 lost '192.0.2.9 is not in the TE database'
}

# They are asked for together, before any link has a reservation.
test_own_lsps_fill_the_links()
{
	local id

	begin r1 "lsp add "{a,b,c}" $TO_R4 bandwidth 60mbit priority 5 5"
	wait_for runs_over r1 a "${UPPER[@]}"
	wait_for runs_over r1 b "${LOWER[@]}"
	wait_for fails_with r1 c 'widest path has 40mbit'
	expect prints 10.2.4.4 rsvp -n r1 path get to 192.0.2.4 bandwidth 100mbit priority 4

	# The old reservation is shared, so the whole link is there to grow into.
	rsvp -n r1 lsp set a bandwidth 100mbit
	wait_for reserves r1 a 100000000
	expect runs_over r1 a "${UPPER[@]}"

	# A new agent learns from the kernel what is taken, and disturbs nothing.
	id=$(active r1 b lsp_id)
	stop_agent r1
	start_agent r1
	expect_error 2 'widest path has 40mbit' rsvp -n r1 path get to 192.0.2.4 bandwidth 41mbit
	rsvp -n r1 lsp del a
	wait_for runs_over r1 c "${UPPER[@]}"
	expect_eq "$(active r1 b lsp_id)" "$id"
}

test_a_link_that_refuses_is_avoided()
{
	until_the_end r2 to-r4 bandwidth 10mbit
	begin r1 "lsp add t1 $TO_R4 bandwidth 50mbit"
	wait_for runs_over r1 t1 "${LOWER[@]}"
	expect prints 'path-error' rsvp -j -n r1 lsp show t1

	# A command to reoptimise does not wait for the avoid-time.
	rsvp -n r2 interface set to-r4 bandwidth 100mbit
	rsvp -n r1 lsp reoptimize t1
	wait_for runs_over r1 t1 "${UPPER[@]}"
}

test_the_only_way_is_tried_again()
{
	until_the_end r2 to-r4 bandwidth 10mbit
	begin r1 "lsp add t1 $TO_R4 bandwidth 50mbit exclude-node 192.0.2.3"
	wait_for fails_with r1 t1 path-error
	rsvp -n r2 interface set to-r4 bandwidth 100mbit
	wait_for runs_over r1 t1 "${UPPER[@]}"
}

test_a_failed_link_is_left()
{
	begin r1 "lsp add t1 $TO_R4"
	wait_for runs_over r1 t1 "${UPPER[@]}"
	defer rsvp -n r2 interface add to-r4
	rsvp -n r2 interface del to-r4
	wait_for runs_over r1 t1 "${LOWER[@]}"
}

test_the_timer_reoptimises_only_for_a_gain()
{
	local id

	begin r1 "topology link set 10.2.4.2 10.2.4.4 metric 99" \
		"lsp add timed $TO_R4 reoptimize 300ms" "lsp add tied $TO_R4" "lsp add still $TO_R4"
	wait_for runs_over r1 timed "${LOWER[@]}"
	wait_for runs_over r1 tied "${LOWER[@]}"
	id=$(active r1 tied lsp_id)
	rsvp -n r1 -b - <<-EOF
		topology link set 10.2.4.2 10.2.4.4 metric 30
		lsp reoptimize tied
		lsp add after $TO_R4
	EOF
	wait_for lsp_is r1 after up
	expect_eq "$(active r1 tied lsp_id)" "$id"

	rsvp -n r1 topology link set 10.2.4.2 10.2.4.4 metric 10
	wait_for runs_over r1 timed "${UPPER[@]}"
	expect runs_over r1 still "${LOWER[@]}"
}

test_drain_moves_an_lsp()
{
	begin r1 "lsp add t1 $TO_R4"
	wait_for runs_over r1 t1 "${UPPER[@]}"
	until_the_end r2 to-r4 drain on
	wait_for runs_over r1 t1 "${LOWER[@]}"

	rsvp -n r2 interface set to-r4 drain off
	defer rsvp -n r3 router set drain off
	rsvp -n r1 lsp reoptimize t1
	wait_for runs_over r1 t1 "${UPPER[@]}"
	rsvp -n r1 interface set to-r2 drain on
	wait_for runs_over r1 t1 "${LOWER[@]}"

	rsvp -n r1 interface set to-r2 drain off
	rsvp -n r3 router set drain on
	wait_for runs_over r1 t1 "${UPPER[@]}"
	expect_not prints 'path-error|resv-tear' rsvp -j -n r1 lsp show t1
}

test_soft_preemption_moves_an_lsp()
{
	until_the_end r2 to-r4 bandwidth 100mbit
	begin r1 "lsp add weak $TO_R4 bandwidth 60mbit priority 7 7 soft-preemption on"
	wait_for runs_over r1 weak "${UPPER[@]}"
	rsvp -n r2 lsp add strong to 192.0.2.4 bandwidth 60mbit priority 0 0 path 10.2.4.4
	wait_for runs_over r1 weak "${LOWER[@]}"
	expect prints 'reroute-request.*moved' rsvp -j -n r1 lsp show weak
	expect_not prints 'path-error|resv-tear' rsvp -j -n r1 lsp show weak
	expect lsp_is r2 strong up
}

# IP routing would take r2's direct link.
test_a_transit_router_expands_a_loose_hop()
{
	local loose="path 10.1.2.2 loose 192.0.2.4"

	until_the_end r2 to-r3 bandwidth 100mbit
	begin r2 "topology link set 10.2.4.2 10.2.4.4 bandwidth 1mbit"
	capture_start r2 to-r3
	rsvp -n r1 -b - <<-EOF
		lsp add wide to 192.0.2.4 bandwidth 60mbit $loose
		lsp add huge to 192.0.2.4 bandwidth 1gbit $loose
		lsp add unknown to 2001:db8::4 path 2001:db8:1:2::2 loose 2001:db8::4
	EOF
	wait_for runs_over r1 wide 10.1.2.2 10.2.3.3 10.3.4.4
	wait_for fails_with r1 huge '"code": *24, *"value": *3'
	expect logs r2 'loose hop 192.0.2.4 .*bandwidth: needs 1gbit'
	wait_for runs_over r1 unknown 2001:db8:1:2::2 2001:db8:2:4::4

	rsvp -n r1 lsp set wide bandwidth 90mbit
	wait_for reserves r1 wide 90000000
	capture_expect 1+ 'rsvp.path && rsvp.ero_rro_subobjects.ipv4_hop == 10.3.4.4'
}

test_dry_runs_and_drawings()
{
	local get=(rsvp -n r1 path get to 192.0.2.4)

	expect_error 2 'rsvpd is not running' "${get[@]}"
	begin r1 "lsp add 'a\"b' $TO_R4 bandwidth 25mbit nodev"
	wait_for lsp_is r1 'a"b' up
	expect_error 2 'rsvpd is not running' rsvp -n r2 topology show

	expect prints '20 +75mbit +192.0.2.1.upper.192.0.2.4 +10.1.2.2.10.2.4.4' "${get[@]}"
	expect json_is '[.[].hops] == [["10.1.2.2", "10.2.4.4"], ["10.1.3.3", "10.3.4.4"]]' \
		rsvp -j -n r1 path get to 192.0.2.4 disjoint node-srlg
	expect_error 2 'no path: exclude-node' "${get[@]}" exclude-node 192.0.2.2 192.0.2.3
	rsvp -n r1 topology link set 10.3.4.3 10.3.4.4 srlg 7
	expect_error 2 'share a link or an SRLG' "${get[@]}" disjoint srlg

	expect json_is 'length == 10 and (map(select(.reserved == 25000000).local) | sort) ==
		["10.1.2.1", "10.2.4.2"]' rsvp -j -n r1 topology show
	expect prints '25mbit of 100mbit \(25%\).*label="a\\"b"' rsvp -n r1 topology show graphviz
	! type -P dot >/dev/null || dot -Tcanon -o /dev/null <<<"$OUTPUT"
	expect prints '192.0.2.2 +upper +3' rsvp -n r1 topology node show 2001:db8::2
}

test_auto_bandwidth_follows_the_traffic()
{
	local limits="auto-bandwidth 100kbit-400kbit auto-bandwidth-interval 1s" ping

	begin r1 "lsp add t1 $TO_R4 bandwidth 200kbit $limits auto-bandwidth-threshold 10%" \
		"lsp add calm $TO_R4 bandwidth 110kbit $limits auto-bandwidth-threshold 10%" \
		"route add 192.0.2.4/32 dev t1"
	wait_for reserves r1 t1 100000

	spawn r1 ping -q -i 0.02 -s 8000 192.0.2.4 >/dev/null
	ping=$!
	wait_for reserves r1 t1 400000
	reload_agent r1 '0 added, 0 changed, 0 removed'

	stop_process "$ping"
	wait_for reserves r1 t1 100000
	expect reserves r1 calm 110000
}

run_tests "$@"
