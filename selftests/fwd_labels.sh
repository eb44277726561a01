#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Push, swap and pop, beside and around the stock MPLS stack.
#
#   r1 --- r2 --- r3 --- r4

TEST_MODULES="rsvp mpls_router mpls_iptunnel"
# shellcheck source=selftests/lib/forwarding.sh
. "$(dirname "$0")/lib/forwarding.sh"

# An echo request from 192.0.2.1 to $FAR4
ECHO=4500001c0000400040014eabc0000201c63364010800f7fd00010001

setup()
{
	chain 4
	add_far_addresses r4
}

# lsp_to_r4 MODE ENDPOINT: alone in the network, with that egress label.
lsp_to_r4()
{
	wait_for has_sessions r4 0
	router_set r4 egress-label "$1" implicit-null
	far_lsp r1 to "$2"
}

# Both payloads, to addresses behind the LSP and to the egress's own.
carries_everything()
{
	ip -n r1 -b - <<-EOF
		route add 192.0.2.4 dev t1
		route add 2001:db8::4 dev t1
	EOF
	capture_start r4 to-r3 -s 128 'icmp or icmp6 or mpls'
	capture_ignore tcp
	carries r1 r4 "$FAR4" "$FAR6" 192.0.2.4 2001:db8::4
}

check_implicit_null()
{
	lsp_to_r4 implicit-null "$1"
	carries_everything
	capture_expect 0 mpls
	capture_expect 2 'icmp.type == 8'
	capture_expect 2 'icmpv6.type == 128'
	expect counter_is r3 fwd_php -gt 0
}

check_explicit_null()
{
	lsp_to_r4 explicit-null "$1"
	carries_everything
	capture_expect 2 'mpls.label == 0 && icmp.type == 8'
	capture_expect 2 'mpls.label == 2 && icmpv6.type == 128'
}

test_implicit_null_f2_f3()
{
	check_implicit_null 192.0.2.4
}

test_implicit_null_signalled_over_ipv6_f2_f3()
{
	check_implicit_null 2001:db8::4
}

test_explicit_null_f2_f3()
{
	check_explicit_null 192.0.2.4
}

test_explicit_null_signalled_over_ipv6_f2_f3()
{
	check_explicit_null 2001:db8::4
}

test_real_egress_label_f2()
{
	lsp_to_r4 allocate 192.0.2.4
	carries_everything
	capture_expect 4 "mpls.label == $(label_in r4) && (icmp || icmpv6)"
}

test_one_hop_f2()
{
	local mode

	defer rsvp -n r4 router set egress-label implicit-null
	for mode in implicit-null explicit-null allocate; do
		rsvp -n r4 router set egress-label "$mode"
		far_lsp r3 to 192.0.2.4
		carries r3 r4 "$FAR4" "$FAR6"
		lsp_remove r3 t1
	done
}

# stock_mpls NS DEVICE: the kernel's own MPLS takes small labels there.
stock_mpls()
{
	sysctl_set "$1" net.mpls.platform_labels 1000 0
	sysctl_set "$1" "net.mpls.conf.$2.input" 1 0
}

test_vpn_label_beneath_f2()
{
	local mode

	stock_mpls r4 to-r3
	ip -n r4 -M route add 500 dev lo
	defer rsvp -n r4 router set egress-label implicit-null
	capture_start r4 to-r3 -s 128 mpls
	capture_ignore tcp
	for mode in implicit-null explicit-null allocate; do
		rsvp -n r4 router set egress-label "$mode"
		lsp_add r1 t1 to 192.0.2.4
		ip -n r1 route add "$FAR4" encap mpls 500 dev t1
		carries r1 r4 "$FAR4"
		lsp_remove r1 t1
	done
	capture_expect 1 'icmp && mpls.label == 500 && !(mpls.bottom == 0)'
	capture_expect 1 'icmp && mpls.label == 0 && mpls.label == 500'
	capture_expect 1 'icmp && mpls.label >= 100000 && mpls.label == 500'
}

test_static_labels_on_the_same_links_f10()
{
	lsp_to_r4 implicit-null 192.0.2.4
	stock_mpls r2 to-r1
	stock_mpls r3 to-r2
	ip -n r2 -M route add 200 as 300 via inet 10.2.3.3
	# Explicit null is ours at r4, whoever pushed it.
	ip -n r3 -M route add 300 as 0 via inet 10.3.4.4
	ip_add r1 route 192.0.2.4 encap mpls 200 via 10.1.2.2

	counts r2 fwd_swapped 0 counts r4 fwd_popped 1 pings r1 192.0.2.4
	counts r2 fwd_swapped 1 pings r1 "$FAR4"
	carries r1 r4 192.0.2.4 "$FAR4"
}

test_traffic_class_is_kept_f9()
{
	lsp_to_r4 explicit-null 192.0.2.4
	capture_start r4 to-r3 mpls

	# The class in the label counts, not the one in the IP header under it.
	counts r4 fwd_popped 1 frames r1 to-r2 r2 to-r1 "$(lse "$(label_in r2)" 5 1 64)$ECHO"
	capture_expect 1 'mpls.exp == 5 && ip.dsfield == 0 && mpls.ttl == 62'

	expect pings r1 "$FAR4" -Q 0x68
	expect pings r1 "$FAR6" -Q 0xc0
	capture_expect 1 'mpls.exp == 3 && ip.dsfield == 0x68'
	capture_expect 1 'mpls.exp == 6 && ipv6.tclass == 0xc0'
}

# has_traffic PACKETS BYTES NS OBJECT
has_traffic()
{
	json_is ".[0] | .packets == $1 and .bytes == $2" rsvp -j -s -n "$3" "$4" show
}

test_counters()
{
	lsp_to_r4 allocate 192.0.2.4
	counts r1 fwd_pushed 10 counts r3 fwd_swapped 10 counts r4 fwd_popped 10 \
		expect prints 'lost 0 ' traffic udp r1 r4 "$FAR4" 10 1000 72
	expect has_traffic 10 1000 r1 lsp
	expect has_traffic 10 1040 r2 label
	expect has_traffic 10 1040 r4 label
	expect json_is '.[0].stats64.tx | .packets == 10 and .bytes == 1000' \
		ip -j -s -n r1 link show t1
}

# dropped_as REASON HEX...: r3, the penultimate hop, counts each frame so.
dropped_as()
{
	counts r3 "fwd_drop_$1" $(($# - 1)) frames r2 to-r3 r3 to-r2 "${@:2}"
}

test_bad_packets_are_counted()
{
	local label nulls='' i

	lsp_to_r4 implicit-null 192.0.2.4
	label=$(label_in r3)
	for ((i = 0; i < 20; i++)); do
		nulls+=$(lse 0 0 0 64)
	done

	dropped_as unknown_label "$(lse $((label ^ 1)) 0 1 64)$ECHO"
	dropped_as payload "$(lse "$label" 0 1 64)"{,"0${ECHO:1}"}
	dropped_as malformed 0001 "$(lse "$label" 0 0 64)" "$(lse "$label" 0 1 64)${ECHO:0:20}" \
		"$nulls$(lse 0 0 1 64)$ECHO"
	dropped_as ttl_expired "$(lse "$label" 0 1 0)$ECHO" "$(lse 0 0 1 0)$ECHO"
	expect pings r1 "$FAR4"
}

test_labels_only_on_enabled_interfaces()
{
	local frame

	lsp_to_r4 implicit-null 192.0.2.4
	frame=$(lse "$(label_in r2)" 0 1 64)$ECHO
	add_namespaces stranger
	ip -n stranger link add eth0 up type veth peer name side netns r2
	defer ip -n r2 link del side
	ip -n r2 link set side up
	wait_for prints 'state UP' ip -n stranger link show eth0

	counts r2 fwd_swapped 0 frames stranger eth0 r2 side "$frame"
	rsvp -n r2 interface add side
	counts r2 fwd_swapped 1 frames stranger eth0 r2 side "$frame"
	# A frame for some other host on the link
	counts r2 fwd_swapped 0 frames stranger eth0 r2 to-r3 "$frame"
	rsvp -n r2 interface del side
	counts r2 fwd_swapped 0 frames stranger eth0 r2 side "$frame"
}

# pktgen keeps a reference to what it feeds the stack, and sends it repeatedly.
test_shared_packets()
{
	local mac

	modprobe pktgen
	lsp_to_r4 allocate 192.0.2.4
	mac=$(field address ip -j -n r4 link show to-r3)
	cat >"$TMP/pktgen" <<-EOF
		cd /proc/net/pktgen
		echo add_device to-r3 >kpktgend_0
		for line in 'xmit_mode netif_receive' 'count 6' 'burst 3' 'dst_mac $mac' \\
			'src_min 192.0.2.1' 'dst $FAR4' 'mpls $(lse "$(label_in r4)" 0 0 64)'; do
			echo "\$line" >to-r3
		done
		echo start >pgctrl
		echo rem_device_all >kpktgend_0
	EOF
	NSTAT_HISTORY=$TMP/nstat on r4 nstat -n
	counts r4 fwd_popped 6 on r4 bash -e "$TMP/pktgen"
	NSTAT_HISTORY=$TMP/nstat wait_for prints 'UdpNoPorts +6 ' on r4 nstat -s UdpNoPorts
}

test_policing()
{
	local received lost ms

	# 100 of these datagrams a second, and a tenth of that as a burst
	far_lsp r1 to 192.0.2.4 bandwidth 800kbit police on
	expect prints 'received ([0-9]+) lost ([0-9]+) .* ms ([0-9]+)' \
		traffic udp r1 r4 "$FAR4" 1000 1000 972
	read -r received lost ms <<<"${BASH_REMATCH[*]:1}"
	expect test "$received" -le $((ms / 10 + 12)) -a "$received" -ge 50 -a "$lost" -gt 0
	expect counter_is r1 fwd_drop_policed -eq "$lost"

	expect prints 'lost 0 ' traffic udp r1 r4 "$FAR4" 10 50 972
	rsvp -n r1 lsp set t1 police off
	wait_for prints 'lost 0 ' traffic udp r1 r4 "$FAR4" 200 2000 972
}

run_tests "$@"
