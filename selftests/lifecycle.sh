#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Links, devices, namespaces and the module come and go under a live LSP.
#
#   r1 ---- r2 ---- r3     t1 runs from r1 to r3, and carries the far addresses

# shellcheck source=selftests/lib/forwarding.sh
. "$(dirname "$0")/lib/forwarding.sh"

live_lsp()
{
	chain 3
	add_far_addresses r3
	far_lsp r1 to 192.0.2.3 "$@"
	expect pings r1 "$FAR4"
}

holds_nothing()
{
	prints '"sessions": *0,.*"labels": *0,' rsvp -j -n "$1" router show &&
		prints '^\[\]$' rsvp -j -n "$1" label show
}

lsp_fails()
{
	wait_for not tunnel_is_up r1 t1
	expect prints '^\[\]$' rsvp -j -n r2 label show
}

lsp_returns()
{
	wait_for tunnel_is_up r1 t1
	wait_for pings r1 "$FAR4"
	expect pings r1 "$FAR6"
	expect json_count_is 1 label_in rsvp -j -n r2 label show
}

# Brings r2's new or returned device towards r3 back into use.
restore_link()
{
	ip -n r2 -b - <<-EOF
		address add 10.2.3.2/24 dev to-r3
		address add 2001:db8:2:3::2/64 dev to-r3 nodad
		link set to-r3 up
	EOF
	expect_error 2 'not enabled' rsvp -n r2 interface show to-r3
	rsvp -n r2 interface add to-r3
	ip -n r2 route add 192.0.2.3 via 10.2.3.3
	ip -n r3 route replace default via 10.2.3.2
	ip -n r3 route replace default via 2001:db8:2:3::2
}

# A device that somebody still holds would keep "ip link del" from returning.
test_link_changes_f7()
{
	live_lsp path 10.1.2.2 10.2.3.3

	echo "down and up"
	ip -n r2 link set to-r3 down
	lsp_fails
	ip -n r2 link set to-r3 up
	ip -n r2 address add 2001:db8:2:3::2/64 dev to-r3 nodad
	lsp_returns

	echo "no carrier"
	ip -n r3 link set to-r2 down
	lsp_fails
	ip -n r3 -b - <<-EOF
		link set to-r2 up
		address add 2001:db8:2:3::3/64 dev to-r2 nodad
		route add default via 10.2.3.2
		route add default via 2001:db8:2:3::2
	EOF
	lsp_returns

	echo "moved to another namespace and back"
	add_namespaces away
	ip -n r2 link set to-r3 netns away
	lsp_fails
	ip -n away link set to-r3 netns r2
	restore_link
	lsp_returns

	echo "deleted and made again"
	ip -n r2 link del to-r3
	lsp_fails
	wait_for holds_nothing r3
	ip link add to-r3 index 200 netns r2 type veth peer to-r2 index 201 netns r3
	ip -n r3 -b - <<-EOF
		address add 10.2.3.3/24 dev to-r2
		address add 2001:db8:2:3::3/64 dev to-r2 nodad
		link set to-r2 up
	EOF
	rsvp -n r3 interface add to-r2
	restore_link
	lsp_returns

	# Nothing can come from the old address now: Hello clears up after it.
	echo "renumbered"
	rsvp -n r3 interface set to-r2 hello 1s
	ip -n r2 -b - <<-EOF
		address del 10.2.3.2/24 dev to-r3
		address add 10.2.3.22/24 dev to-r3
	EOF
	ip -n r3 route replace default via 10.2.3.22
	wait_for prints '"previous_hop": *"10.2.3.22"' rsvp -j -n r3 session show state up
	lsp_returns

	rsvp -n r1 lsp del t1
	wait_for holds_nothing r2
	wait_for holds_nothing r3
}

test_device_and_lsp_are_one()
{
	live_lsp
	ip -n r1 link set t1 down
	expect_error 2 busy ip -n r1 link set t1 name other
	expect prints '"name": *"t1"' rsvp -j -n r1 lsp show
	ip -n r1 link add br0 type bridge
	expect_error 2 'RSVP is enabled' ip -n r1 link set to-r2 master br0

	ip -n r1 link del t1
	expect prints '^\[\]$' rsvp -j -n r1 lsp show
	wait_for holds_nothing r2

	expect_error 2 'device of that name' rsvp -n r1 lsp add br0 to 192.0.2.3
	rsvp -n r1 lsp add br0 to 192.0.2.3 nodev
	wait_for lsp_is r1 br0 up
	ip -n r1 link del br0
	expect lsp_is r1 br0 up

	rsvp -n r1 lsp add t2 to 192.0.2.3
	rsvp -n r1 lsp del t2
	expect_error 1 'does not exist' ip -n r1 link show t2
}

# The links run through a switch, so only the tears can tell the neighbours.
test_deleted_namespace_tears_down()
{
	local ns

	add_namespaces switch r1 r2
	ip -n switch link add br0 up type bridge
	for ns in 1 2; do
		ip -n switch link add p"$ns" up master br0 type veth peer eth0 netns r"$ns"
		ip -n r"$ns" -b - <<-EOF
			link set lo up
			link set eth0 up
			address add 192.0.2.$ns/32 dev lo
			address add 10.1.2.$ns/24 dev eth0
		EOF
		rsvp -n r"$ns" interface add eth0
	done
	rsvp -n r2 router set egress-label allocate
	lsp_add r1 t1 to 192.0.2.2 path 10.1.2.2
	expect_not holds_nothing r2

	ip netns del r1
	wait_for holds_nothing r2
	expect counter_is r2 rx_path_tear -eq 1
}

test_routing_policy_is_followed()
{
	topology 1-2 2-3 1-3
	ip -n r1 -b - <<-EOF
		nexthop add id 1 via 10.1.2.2 dev to-r2
		route add 192.0.2.3 nhid 1 table 7
	EOF
	on r1 sysctl -qw net.ipv4.nexthop_compat_mode=0
	lsp_add r1 t1 to 192.0.2.3
	expect prints 10.1.3.3 rsvp -n r1 -d lsp show t1

	ip -n r1 rule add ipproto rsvp table 7
	wait_for prints '"transit"' rsvp -j -n r2 session show state up
	ip -n r1 nexthop replace id 1 via 10.1.3.3 dev to-r3
	wait_for holds_nothing r2
	wait_for lsp_is r1 t1 up
}

test_router_id_follows_the_loopback()
{
	add_namespaces r1
	rsvp -n r1 router set max-states 1000
	ip -n r1 -b - <<-EOF
		link set lo up
		address add 192.0.2.1/32 dev lo
		address add 192.0.2.9/32 dev lo
		address add 2001:db8::1/128 dev lo
		address add 2001:db8::9/128 dev lo
	EOF
	wait_for prints '"192.0.2.1".*"2001:db8::1"' rsvp -j -n r1 router show
	ip -n r1 address del 192.0.2.1/32 dev lo
	ip -n r1 address del 2001:db8::1/128 dev lo
	wait_for prints '"192.0.2.9".*"2001:db8::9"' rsvp -j -n r1 router show
}

test_unload_under_traffic()
{
	local ns

	live_lsp
	spawn r1 ping -q -i 0.01 "$FAR4" >/dev/null 2>&1
	rmmod rsvp
	defer modprobe rsvp
	expect_error 1 'does not exist' ip -n r1 link show t1
	expect pings r1 192.0.2.3

	# With rsvp_fwd still loaded, anything left in it would show now.
	modprobe rsvp
	for ns in r1 r2 r3; do
		expect prints '^\[\]$' rsvp -j -n "$ns" interface show
		enable_rsvp "$ns"
	done
	expect holds_nothing r2
	far_lsp r1 to 192.0.2.3
	lsp_returns
}

run_tests "$@"
