#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Forwarding and its surroundings: kinds of link, system settings, neighbour
# entries, routing loops, and changes under traffic.

# shellcheck source=selftests/lib/forwarding.sh
. "$(dirname "$0")/lib/forwarding.sh"

test_settings_in_the_way_are_named_f1()
{
	chain 2 --no-rsvp
	on r2 sysctl -qw net.ipv4.conf.to-r1.rp_filter=1
	expect prints rp_filter rsvp -n r2 interface add to-r1
	on r1 sysctl -qw net.ipv4.ip_forward=0
	expect prints forward rsvp -n r1 interface add to-r2
}

# Nothing of the stock MPLS stack is set up, and rp_filter is as systemd sets it.
test_no_other_setting_is_needed_f1()
{
	chain 3
	add_far_addresses r3
	on r3 sysctl -qw net.ipv4.conf.all.rp_filter=2
	rsvp -n r3 router set egress-label allocate
	far_lsp r1 to 192.0.2.3
	carries r1 r3 "$FAR4" "$FAR6"
}

# check_link_kind COMMAND: it prints the "ip" lines that make the device "over"
# from a router's number, its peer's, and the veth to that. An LSP then crosses
# that device with a label.
check_link_kind()
{
	local n

	chain 3 --no-rsvp
	add_far_addresses r3
	for n in 1 2; do
		{
			"$1" "$n" $((3 - n)) to-r$((3 - n))
			echo "address add 10.9.9.$n/24 dev over"
			echo "link set over up"
		} | ip -n "r$n" -b -
	done
	ip -n r2 route replace 192.0.2.1 via 10.9.9.1
	rsvp -n r1 interface add over
	rsvp -n r2 -b - <<<$'interface add over\ninterface add to-r3'
	enable_rsvp r3

	far_lsp r1 to 192.0.2.3 path 10.9.9.2 10.2.3.3
	carries r1 r3 "$FAR4"
	expect counter_is r2 fwd_php -gt 100
}

make_vlan()
{
	echo "link add over link $3 type vlan id 7"
}

make_master()
{
	echo "address flush dev $3"
	echo "link set $3 down"
	echo "link add over type $KIND"
	echo "link set $3 master over"
	echo "link set $3 up"
}

make_gre()
{
	echo "link add over type gre local 10.1.2.$1 remote 10.1.2.$2 ttl 64"
}

make_ip6gre()
{
	echo "link add over type ip6gre local 2001:db8:1:2::$1 remote 2001:db8:1:2::$2"
}

test_vlan_f8()
{
	local frame mac

	check_link_kind make_vlan

	# With its parent enabled too, a VLAN that is not enabled stays closed.
	rsvp -n r2 interface add to-r1
	mac=$(field address ip -j -n r2 link show to-r1)
	frame=8847$(lse 99 0 0 64)
	rsvp -n r2 router set labels 99-1048575
	counts r2 fwd_drop_unknown_label 1 traffic frames r1 to-r2 \
		"${mac//:/}0200000000018100000"{7,8}"$frame"
}

test_bond_f8()
{
	KIND=bond check_link_kind make_master
	expect_error 2 'enable its master' rsvp -n r2 interface add to-r1
}

test_bridge_f8()
{
	KIND=bridge check_link_kind make_master
	expect_error 2 'enable its master' rsvp -n r2 interface add to-r1
}

test_gre_f8()
{
	check_link_kind make_gre

	# The link's own packets now lead into the LSP that runs over it.
	ip -n r1 route add 10.1.2.2 dev t1
	unanswered r1 "$FAR4"
	expect counter_is r1 fwd_drop_loop -ge 1
	ip -n r1 route del 10.1.2.2 dev t1
	expect pings r1 "$FAR4"
}

test_ip6gre_f8()
{
	check_link_kind make_ip6gre
}

test_unfit_devices_are_refused_f8()
{
	add_namespaces r1
	ip -n r1 -b - <<-EOF
		link add wg0 type wireguard
		link add blue type vrf table 10
		link add member master blue type dummy
	EOF
	expect_error 2 'cannot carry MPLS' rsvp -n r1 interface add wg0
	expect_error 2 VRF rsvp -n r1 interface add member
	expect_error 2 VRF rsvp -n r1 interface add blue
	expect_error 2 loopback rsvp -n r1 interface add lo
}

test_endpoint_routed_into_its_tunnel_f11()
{
	local ns refreshes

	chain 3 --no-rsvp
	for ns in r1 r2 r3; do
		enable_rsvp "$ns" refresh 1s refresh-reduction off hello off
	done
	lsp_add r1 t1 to 192.0.2.3
	ip -n r1 route add 192.0.2.3 dev t1

	refreshes=$(counter r2 rx_path)
	wait_for counter_is r2 rx_path -ge $((refreshes + 2))
	expect counter_is r1 fwd_pushed -eq 0
	counts r1 fwd_pushed 1 pings r1 192.0.2.3
}

# r2 and r4 send one address to each other. Whatever the TTL model, that ends.
test_tunnels_routed_into_each_other_f11()
{
	chain 4
	far_lsp r2 to 192.0.2.4
	far_lsp r4 to 192.0.2.2
	ip -n r1 route add "$FAR4" via 10.1.2.2

	counts r3 fwd_drop_ttl_expired 1 counts r3 fwd_php 4 \
		expect_error 1 'exceeded' on r1 ping -n -c 1 -W 5 -t 10 "$FAR4"
	rsvp -n r2 router set ttl-propagate off
	rsvp -n r4 router set ttl-propagate off
	counts r3 fwd_php 9 expect_error 1 'exceeded' on r1 ping -n -c 1 -W 5 -t 10 "$FAR4"
}

is_resolved()
{
	prints 'lladdr .*(REACHABLE|DELAY|PROBE)' ip -n "$1" neighbour show "$2"
}

test_next_hops_stay_resolved_s14()
{
	local ns

	# Signalling is silent for the rest of the case, so it resolves nothing.
	chain 3 --no-rsvp
	add_far_addresses r3
	for ns in r1 r2 r3; do
		enable_rsvp "$ns" refresh 20min hello off
	done
	far_lsp r1 to 192.0.2.3
	lsp_add r1 t6 to 2001:db8::3
	ip -n r1 route replace "$FAR6" dev t6

	ip -n r1 neighbour flush all
	ip -n r2 neighbour flush all
	wait_for is_resolved r1 10.1.2.2
	wait_for is_resolved r2 10.2.3.3
	wait_for is_resolved r1 2001:db8:1:2::2
	wait_for is_resolved r2 2001:db8:2:3::3
	expect prints 'lost 0 ' traffic udp r1 r3 "$FAR4" 1 1 100
	expect prints 'lost 0 ' traffic udp r1 r3 "$FAR6" 1 1 100
}

test_routes_yield_while_the_lsp_is_down()
{
	chain 2
	lsp_add r1 t1 to 192.0.2.2
	ip -n r1 -b - <<-EOF
		route add 192.0.2.2 dev t1
		route add 2001:db8::2 dev t1
	EOF
	expect prints 'dev t1' ip -n r1 route get 2001:db8::2

	rsvp -n r1 lsp set t1 shutdown on
	wait_for prints 'dev to-r2' ip -n r1 route get 192.0.2.2
	wait_for prints 'dev to-r2' ip -n r1 route get 2001:db8::2
	rsvp -n r1 lsp set t1 shutdown off
	wait_for prints 'dev t1' ip -n r1 route get 192.0.2.2
	wait_for prints 'dev t1' ip -n r1 route get 2001:db8::2

	expect_error 2 . ip -n r1 link set t1 netns r2
	expect_error 2 'not supported' ip -n r1 link add t2 type rsvp
}

# flows_through NS: packets reach its only label entry.
flows_through()
{
	json_count_is 1 label_in rsvp -j -s -n "$1" label show &&
		[[ $OUTPUT =~ \"packets\":\ *[1-9] ]]
}

start_traffic()
{
	traffic udp r1 "$1" "$FAR4" 0 1000 100 >"$TMP/traffic" &
	TRAFFIC=$!
	defer stop_process "$TRAFFIC" KILL
}

#   r1 --- r2 --- r3 --- r5
#           \           /
#            +--- r4 --+
test_make_before_break_loses_nothing()
{
	local label

	topology 1-2 2-3 3-5 2-4 4-5
	add_far_addresses r5
	rsvp -n r5 router set egress-label allocate
	far_lsp r1 to 192.0.2.5 bandwidth 1mbit path 10.1.2.2 10.2.3.3 10.3.5.5
	start_traffic r5
	wait_for flows_through r3

	rsvp -n r1 lsp set t1 path 10.1.2.2 10.2.4.4 10.4.5.5
	wait_for flows_through r4
	wait_for has_sessions r3 0

	label=$(label_in r4)
	rsvp -n r1 lsp set t1 bandwidth 2mbit
	wait_for not prints "\"label_in\": *$label" rsvp -j -n r4 label show
	wait_for flows_through r4

	stop_process "$TRAFFIC"
	expect file_has "$TMP/traffic" 'received [1-9][0-9]+ lost 0 duplicates 0'
}

test_devices_vanish_under_traffic()
{
	chain 4
	add_far_addresses r4
	far_lsp r1 to 192.0.2.4
	lsp_add r1 t2 to 192.0.2.2
	start_traffic r4
	wait_for flows_through r3

	# A device reference that was left would hang each of these.
	ip -n r3 link set to-r4 netns r1
	ip -n r2 link del to-r3
	wait_for not tunnel_is_up r1 t1
	ip -n r1 route replace "$FAR4" dev t2
	wait_for prints '"packets": *[1-9]' rsvp -j -s -n r1 lsp show t2
	ip -n r1 link del t2
	wait_for has_sessions r2 0
}

run_tests "$@"
