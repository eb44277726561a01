#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What hosts see of an LSP: its hops, its MTU, and bulk transfers.
#
#   r1 --- r2 === r3 === r4 === r5 --- r6
#   host   head                 tail   host

# shellcheck source=selftests/lib/forwarding.sh
. "$(dirname "$0")/lib/forwarding.sh"

setup()
{
	local ns

	chain 6 --no-rsvp
	for ns in r2 r3 r4 r5; do
		enable_rsvp "$ns"
		on "$ns" sysctl -qw net.ipv4.icmp_ratemask=0 net.ipv6.icmp.ratelimit=0
	done
	add_far_addresses r6
	far_routes r1 10.1.2.2 2001:db8:1:2::2
	far_routes r5 10.5.6.6 2001:db8:5:6::6
}

far_routes()
{
	ip -n "$1" -b - <<-EOF
		route add $FAR4 via $2
		route add $FAR6 via $3
	EOF
}

# expect_hops ADDRESS REGEX...: traceroute from r1 finds these hops, then the address.
expect_hops()
{
	local expected="${*:2} $1" hops=() hop

	on r1 traceroute -n -e -q 1 -N 1 -w 5 -m 7 "$1" >"$TMP/hops"
	OUTPUT=$(<"$TMP/hops")
	while read -r _ hop _; do
		hops+=("$hop")
	done <<<"$OUTPUT"
	[[ ${hops[*]:1} =~ ^$expected$ ]] || fail "expected the hops $expected"
}

expect_all_hops()
{
	expect_hops "$FAR6" 2001:db8:{1:2::2,2:3::3,3:4::4,4:5::5}
	# r5 may answer from either of its links.
	expect_hops "$FAR4" 10.{1.2.2,2.3.3,3.4.4,4.5.5}
}

test_traceroute_shows_transit_hops_f6()
{
	local label

	far_lsp r2 to 192.0.2.5
	label=$(label_in r3)
	capture_start r1 to-r2 'icmp or icmp6'
	counts r3 fwd_drop_ttl_expired 2 expect_all_hops
	expect file_has "$TMP/hops" "10.2.3.3 <MPLS:L=$label,E=0,S=1,T=1>"
	capture_expect 1 "ip.src == 10.2.3.3 && icmp.mpls.label == $label && icmp.length == 32"
	capture_expect 1 "icmpv6.type == 3 && ipv6.src == 2001:db8:2:3::3 && icmpv6.length == 16"
}

test_traceroute_with_a_label_to_the_end_f6()
{
	router_set r5 egress-label allocate implicit-null
	far_lsp r2 to 192.0.2.5
	expect_all_hops
}

test_traceroute_without_routes_back_f6()
{
	local ns

	far_lsp r2 to 192.0.2.5
	ip -n r2 link add back up type veth peer name back netns r5
	defer ip -n r2 link del back
	ip -n r2 -b - <<-EOF
		address add 10.2.5.2/24 dev back
		address add 2001:db8:2:5::2/64 dev back nodad
	EOF
	ip -n r5 -b - <<-EOF
		link set back up
		address add 10.2.5.5/24 dev back
		address add 2001:db8:2:5::5/64 dev back nodad
		route add 10.1.2.1 via 10.2.5.2
		route add 2001:db8:1:2::1 via 2001:db8:2:5::2
	EOF
	for ns in r3 r4; do
		ip_add "$ns" route unreachable 10.1.2.1
		ip_add "$ns" route unreachable 2001:db8:1:2::1
	done
	wait_for pings r1 "$FAR6"

	capture_start r5 to-r4 'icmp or icmp6'
	# r5 may answer from either of its links.
	expect_hops "$FAR4" 10.{1.2.2,2.3.3,3.4.4,..5.5}
	expect_hops "$FAR6" 2001:db8:{1:2::2,2:3::3,3:4::4,.:5::5}
	capture_expect 4 'icmp.type == 11 || icmpv6.type == 3'
}

test_pipe_model_hides_transit_hops_f6()
{
	local mode

	# The head-end decides: nobody raises a TTL to that of its label.
	router_set r2 ttl-propagate off on
	defer rsvp -n r5 router set egress-label implicit-null
	for mode in implicit-null explicit-null; do
		rsvp -n r5 router set egress-label "$mode"
		far_lsp r2 to 192.0.2.5
		expect_hops "$FAR4" 10.1.2.2 10.4.5.5
		expect_hops "$FAR6" 2001:db8:{1:2::2,4:5::5}
		lsp_remove r2 t1
	done
}

test_pipe_model_at_the_pop()
{
	far_lsp r2 to 192.0.2.5
	capture_start r6 to-r5 'icmp or icmp6'
	expect pings r1 "$FAR4" -t 20
	expect pings r1 "$FAR6" -t 20
	capture_expect 2 'ip.ttl == 16 || ipv6.hlim == 16'

	router_set r4 ttl-propagate off on
	expect pings r1 "$FAR4" -t 30
	expect pings r1 "$FAR6" -t 30
	capture_expect 2 'ip.ttl == 28 || ipv6.hlim == 28'
}

# set_mtu NS DEVICE MTU: until the case ends, with what hosts learn of it.
set_mtu()
{
	ip -n "$1" link set "$2" mtu "$3"
	defer ip -n "$1" link set "$2" mtu 1500
	defer forget_path_mtus
}

forget_path_mtus()
{
	local ns

	for ns in r1 r6; do
		ip -n "$ns" -4 route flush cache
		ip -n "$ns" -6 route flush cache
	done
}

# too_big ADDRESS FROM MTU: a full-sized packet from r1 draws that error.
too_big()
{
	expect_error 1 "From $2 .*mtu ?= ?$3" on r1 ping -n -c 1 -W 5 -M 'do' -s 1440 "$1"
}

test_path_mtu_f4()
{
	set_mtu r3 to-r4 1400
	set_mtu r4 to-r3 1400
	far_lsp r2 to 192.0.2.5
	wait_for prints 'mtu 1396 ' ip -n r2 link show t1

	too_big "$FAR4" 10.1.2.2 1396
	too_big "$FAR6" 2001:db8:1:2::2 1396
	expect pings r1 "$FAR4" -M 'do' -s $((1396 - 28))
	expect pings r1 "$FAR6" -M 'do' -s $((1396 - 48))
	expect pings r1 "$FAR4" -M dont -s 3000
	forget_path_mtus
	carries r1 r6 "$FAR4" "$FAR6"
}

test_tunnel_mtu_follows_the_path_f4()
{
	far_lsp r2 to 192.0.2.5
	wait_for prints 'mtu 1496 ' ip -n r2 link show t1
	set_mtu r3 to-r4 1400
	wait_for prints 'mtu 1396 ' ip -n r2 link show t1
	ip -n r3 link set to-r4 mtu 1500
	wait_for prints 'mtu 1496 ' ip -n r2 link show t1
}

test_tunnel_enforces_the_path_mtu_f4()
{
	set_mtu r3 to-r4 1400
	far_lsp r2 to 192.0.2.5
	wait_for prints 'mtu 1396 ' ip -n r2 link show t1
	ip -n r2 link set t1 mtu 1500
	counts r2 fwd_drop_too_big 1 too_big "$FAR4" '[0-9.]+' 1396
	counts r2 fwd_drop_too_big 1 too_big "$FAR6" '[0-9a-f:]+' 1396
}

# As from a head-end that knows no path MTU: r2 pushes r3's label by itself.
test_transit_reports_too_big_f4()
{
	local label

	modprobe mpls_iptunnel
	set_mtu r3 to-r4 1400
	lsp_add r2 t1 to 192.0.2.5
	label=$(label_in r3)
	ip_add r2 route "$FAR4" encap mpls "$label" via 10.2.3.3
	ip_add r2 route "$FAR6" encap mpls "$label" via 2001:db8:2:3::3

	capture_start r1 to-r2 'icmp or icmp6'
	counts r3 fwd_drop_too_big 1 too_big "$FAR4" 10.2.3.3 1396
	counts r3 fwd_icmp_sent 1 too_big "$FAR6" 2001:db8:2:3::3 1396
	capture_stop "$CAPTURE"
	capture_expect 2 'icmp.mtu == 1396 || icmpv6.mtu == 1396'
	forget_path_mtus
	carries r1 r6 "$FAR4" "$FAR6"
}

test_errors_are_rate_limited()
{
	local frame burst=() i start

	lsp_add r2 t1 to 192.0.2.5
	# A UDP datagram from r1, and then an ICMP error from it
	frame=$(lse "$(label_in r3)" 0 1 1)4500001c00004000011100000a010201c6336401
	counts r3 fwd_icmp_sent 1 frames r2 to-r3 r3 to-r2 "${frame}0001000100080000"
	counts r3 fwd_icmp_sent 0 frames r2 to-r3 r3 to-r2 "${frame/0111/0101}0b00f4ff00000000"

	for ((i = 0; i < 1000; i++)); do
		burst+=("${frame}0001000100080000")
	done
	start=${EPOCHREALTIME/./}
	frames r2 to-r3 r3 to-r2 "${burst[@]}"
	counter_is r3 fwd_icmp_limited -eq 0 || return 0
	((${EPOCHREALTIME/./} - start >= 950000)) || fail "1000 errors were sent within a second"
	skip "this kernel is too slow to exceed the limit"
}

bulk_tcp()
{
	expect prints '^bytes' traffic tcp r1 r6 "$FAR4" 2000000
	expect prints '^bytes' traffic tcp r1 r6 "$FAR6" 2000000
}

test_gso_packets_stay_whole_f5()
{
	router_set r5 egress-label explicit-null implicit-null
	far_lsp r2 to 192.0.2.5
	capture_start r5 to-r4 -s 128 'mpls and greater 3000'
	capture_ignore tcp
	bulk_tcp
	capture_expect 1+ 'mpls.label == 0 && frame.len > 10000'
	capture_expect 1+ 'mpls.label == 2 && frame.len > 10000'
	# Counters go by segments.
	expect test "$(field packets rsvp -j -s -n r2 lsp show t1)" -ge $((4000000 / 1496))
}

# offloads NS DEVICE on|off
offloads()
{
	OUTPUT=$(on "$1" ethtool -K "$2" tx "$3" tso "$3" gso "$3" sg "$3" 2>&1)
}

# Each step moves the segmenting and summing one router nearer to the source.
test_bulk_tcp_without_offloads_f5()
{
	local place

	far_lsp r2 to 192.0.2.5
	on r5 ethtool -K to-r4 rx off
	defer on r5 ethtool -K to-r4 rx on
	for place in r4:to-r5 r3:to-r4 r2:to-r3 r2:t1; do
		offloads "${place%:*}" "${place#*:}" off
		defer offloads "${place%:*}" "${place#*:}" on
		bulk_tcp
	done
}

run_tests "$@"
