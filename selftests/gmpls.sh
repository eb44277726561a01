#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Generalized packet LSPs: both directions, chosen labels, refusals and TE links.
#
#   r1 - r2 - r3
#     \      /
#      - r4 -

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"

VIA_R2=(path 10.1.2.2 10.2.3.3)
LABEL=rsvp.label.generalized_label
SUBOBJECT=rsvp.ero_rro_subobjects

setup()
{
	topology 1-2 2-3 1-4 4-3
}

# add_lsp SETTING...: t1 at r1, until the case ends.
add_lsp()
{
	rsvp -n r1 lsp add t1 "$@"
	defer forget_lsp
}

forget_lsp()
{
	rsvp -n r1 lsp del t1 2>/dev/null
	wait_for has_sessions r2 0
	wait_for has_sessions r3 0
}

# add_tail NS HEAD-END
add_tail()
{
	rsvp -n "$1" tail add back from "$2" lsp t1
	defer forget_tail "$1"
}

forget_tail()
{
	rsvp -n "$1" tail del back 2>/dev/null || true
}

# shows REGEX NS WORD...: "rsvp -d" prints that.
shows()
{
	prints "$1" rsvp -d -n "${@:2}"
}

# route_both_ways NS HEAD-END TAIL-END: once t1 has its tail in that router.
route_both_ways()
{
	wait_for lsp_is r1 t1 up
	wait_for shows '^name +back.*'$'\n''state +up' "$1" tail
	ip -n r1 route add "$3" dev t1 src "$2" metric 1
	ip -n "$1" route add "$2" dev back metric 1
}

# sent NS OBJECT: print how many packets its one LSP or tail has sent.
sent()
{
	field packets rsvp -j -n "$1" "$2" show
}

# round_trip NS ADDRESS: a ping leaves by t1, and is answered by that router's tail.
round_trip()
{
	local out back

	out=$(sent r1 lsp) back=$(sent "$1" tail)
	expect pings r1 "$2"
	expect test "$(sent r1 lsp)" -gt "$out" -a "$(sent "$1" tail)" -gt "$back"
}

# both_ways HEAD-END TAIL-END HOP...
both_ways()
{
	local reverse

	capture_start r2 to-r3
	add_tail r3 "$1"
	add_lsp to "$2" bandwidth 10mbit bidirectional path "${@:3}"
	route_both_ways r3 "$1" "$2"
	round_trip r3 "$2"

	expect shows 'reverse +ifname-in to-r3 label-in ([0-9]+) ifname-out to-r1 ' r2 session
	reverse=${BASH_REMATCH[1]}
	expect shows "label-in +$reverse.*to-r1.*packets +[1-9]" r2 label show "$reverse"
	expect shows 'request +switching psc encoding packet' r1 lsp
	capture_expect 1+ "rsvp.path && rsvp.upstream_label && $LABEL == $reverse &&
		rsvp.label_request.switching_type == 1 && rsvp.label_request.lsp_encoding_type == 1"
	capture_expect 1+ "rsvp.resv && $LABEL == 3"
	capture_expect 1 "mpls.label == $reverse && (icmp.type == 0 || icmpv6.type == 129)"
}

test_both_ways_ipv4()
{
	both_ways 192.0.2.1 192.0.2.3 10.1.2.2 10.2.3.3
}

test_both_ways_ipv6()
{
	both_ways 2001:db8::1 2001:db8::3 2001:db8:1:2::2 2001:db8:2:3::3
}

test_only_a_tail_makes_a_device()
{
	add_lsp to 192.0.2.3 bidirectional "${VIA_R2[@]}"
	wait_for lsp_is r1 t1 up
	expect prints '^$' ip -n r3 link show type rsvp

	rsvp -n r3 -b - <<-EOF
		tail add stranger from 192.0.2.4
		tail add other from 192.0.2.1 lsp t2
		tail add back from 192.0.2.1
	EOF
	wait_for shows 'tail +back' r3 session
	expect prints 'stranger.*NO-CARRIER.*other.*NO-CARRIER.*back' ip -n r3 link show type rsvp
	expect_error 2 'tail of that name exists' rsvp -n r3 tail add back from 192.0.2.4
	expect_error 2 'tail add to-r2: ' rsvp -n r3 tail add to-r2 from 192.0.2.4

	ip -n r3 link del back
	expect prints '^\[\]$' rsvp -j -n r3 -b - <<-EOF
		tail del stranger
		tail del other
		tail show
	EOF
	expect prints '^$' ip -n r3 link show type rsvp
	expect lsp_is r1 t1 up
}

# Every setting goes in and comes back. The guest checks what the namespace leaves.
test_settings_and_namespace_exit()
{
	local lines

	add_namespaces a
	ip -n a link add d0 type veth peer name d1
	lines=$(grep -E '^(interface add d1|lsp add (both|band|slots)|tail)' \
		"$TEST_DIR/data/settings.conf")
	rsvp -n a -b - <<<"$lines"
	rsvp -n a interface set d1 mirror on
	expect_eq "$(rsvp -n a config show)" "$lines"
	expect_not prints band ip -n a link

	expect_error 2 'no such channel' rsvp -n a interface signal d1 lost channel 5
	expect prints 'signal-lost +yes' rsvp -d -n a -b - <<-EOF
		interface signal d1 lost channel 193.2THz
		interface signal d1 lost
		interface show d1
	EOF
	expect prints $'\nlsp add both to 192.0.2.9\n' rsvp -n a -b - <<-EOF
		lsp set both path none bidirectional off switching default encoding default \
			gpid default link-protection none label-set none suggested-label default
		config show
	EOF
	ip netns del a
}

answered()
{
	file_has "$TMP/pings" "icmp_seq=$1 "
}

test_make_before_break_loses_nothing()
{
	local pinger last

	add_tail r3 192.0.2.1
	add_lsp to 192.0.2.3 bidirectional "${VIA_R2[@]}"
	route_both_ways r3 192.0.2.1 192.0.2.3
	round_trip r3 192.0.2.3
	spawn r1 ping -n -i 0.01 192.0.2.3 >"$TMP/pings"
	pinger=$!
	wait_for answered 5

	rsvp -n r1 lsp set t1 path 10.1.4.4 10.3.4.3
	wait_for has_sessions r2 0
	wait_for has_sessions r3 1
	last=$(($(wc -l <"$TMP/pings") + 20))
	wait_for answered $((last + 20))
	stop_process "$pinger"
	expect_eq "$(awk -F '[= ]' -v last="$last" '/bytes from/ && $6 <= last' "$TMP/pings" |
		     wc -l)" "$last" answers
	expect shows 'reverse +ifname-in to-r3 .* packets [1-9]' r4 session
}

test_explicit_labels()
{
	capture_start r1 to-r2
	add_tail r3 192.0.2.1
	add_lsp to 192.0.2.3 bidirectional path 10.1.2.2 label 200001 upstream-label 200002 \
		10.2.3.3 label 200003 upstream-label 200004
	route_both_ways r3 192.0.2.1 192.0.2.3
	round_trip r3 192.0.2.3
	expect shows '10.1.2.2 label 200001 upstream-label 200002
 *10.2.3.3 label 200003 upstream-label 200004' r1 lsp
	capture_expect 1+ "rsvp.path && rsvp.label_set.subchannel == 200001 && $LABEL == 200002 &&
		$SUBOBJECT.label == 200003 && $SUBOBJECT.label == 200004"
	capture_expect 1 'mpls.label == 200001 && icmp.type == 8'
	capture_expect 1 'mpls.label == 200002 && icmp.type == 0'
}

test_label_set_and_suggestion()
{
	capture_start r1 to-r2
	add_lsp to 192.0.2.3 "${VIA_R2[@]}" label-set 300000-300009 exclude 300000-300001
	wait_for shows 'label-out +300002' r1 lsp
	expect shows 'label-set-in +300000-300009 exclude 300000-300001' r2 session
	rsvp -n r1 lsp set t1 suggested-label 300007 bandwidth 1mbit
	rsvp -n r1 lsp reoptimize t1
	wait_for shows 'label-out +300007' r1 lsp
	rsvp -n r1 lsp set t1 label-set 16-99 suggested-label default
	wait_for shows 'by [0-9.]+: no label of the label set can be used \(24/11\)' r1 lsp

	capture_expect 1+ 'rsvp.path && rsvp.label_set.action == 2 && rsvp.label_set.action == 3'
	capture_expect 1+ "rsvp.path && rsvp.suggested_label && $LABEL == 300007"
	capture_expect 1+ 'rsvp.perr && rsvp.error_value == 11 && rsvp.acceptable_label_set'
}

# refused VALUE WORDS: r2 answers t1 with that routing problem.
refused()
{
	wait_for shows "why +refused by [0-9.]+: $2 \\(24/$1\\).*advice" r1 lsp
	capture_expect 1+ "rsvp.perr && rsvp.error.error_code == 24 && rsvp.error_value == $1"
}

test_links_refuse_what_they_lack()
{
	capture_start r1 to-r2
	defer rsvp -n r2 interface set to-r3 switching none encoding none link-protection default
	defer rsvp -n r1 interface set to-r2 link-protection default
	rsvp -n r1 interface set to-r2 link-protection 1+1
	rsvp -n r2 interface set to-r3 switching l2sc
	add_lsp to 192.0.2.3 "${VIA_R2[@]}" link-protection 1+1 1:1
	refused 14 'unsupported encoding'
	rsvp -n r2 interface set to-r3 encoding packet
	rsvp -n r1 lsp reoptimize t1
	refused 12 'unsupported switching type'
	rsvp -n r2 interface set to-r3 switching l2sc psc
	rsvp -n r1 lsp reoptimize t1
	refused 15 'unsupported link protection'
	rsvp -n r2 interface set to-r3 link-protection 1:1
	rsvp -n r1 lsp reoptimize t1
	wait_for lsp_is r1 t1 up
	capture_expect 1+ 'rsvp.path && rsvp.protection_info.link_flags == 0x18'
}

test_a_circuit_needs_a_driver()
{
	defer rsvp -n r1 interface set to-r2 switching none channels none
	rsvp -n r1 interface set to-r2 switching lsc channels 193.1THz-193.5THz
	add_lsp to 192.0.2.2 switching lsc bidirectional path 10.1.2.2
	wait_for shows 'why +it is a circuit, and no agent.*advice +start rsvpd' r1 lsp
}

# data_link DEV NS INDEX: joins r1 to that router, with no address.
data_link()
{
	ip link add "$1" index "$3" netns r1 up type veth peer name "$1" index $(($3 + 1)) netns "$2"
	defer ip -n r1 link del "$1"
	ip -n "$2" link set "$1" up
}

# The control network is routed, through r2, and its addresses are the router ids.
test_unnumbered_link()
{
	data_link te r3 200
	expect prints '^$' rsvp -n r1 interface add te control 192.0.2.3 \
		remote-router 192.0.2.3 id 11 remote-id 33
	rsvp -n r3 interface add te control 192.0.2.1 remote-router 192.0.2.1 id 33 remote-id 12
	capture_start r3 te ip or mpls
	capture_expect 0 rsvp
	capture_expect 1 'mpls && icmp.type == 0'
	capture_expect 1 'icmp.type == 8'
	capture_start r1 to-r2

	add_tail r3 192.0.2.1
	add_lsp to 192.0.2.3 bidirectional path 192.0.2.3 interface 33
	wait_for shows '\(24/16\) on link 192.0.2.1 interface 11' r1 lsp
	rsvp -n r3 interface set te remote-id 11
	rsvp -n r1 lsp reoptimize t1
	route_both_ways r3 192.0.2.1 192.0.2.3
	round_trip r3 192.0.2.3
	expect shows 'recorded-route[[:space:]]+192.0.2.3 interface 33' r1 lsp
	expect has_sessions r2 0
	capture_expect 1+ "rsvp.path && ip.dst == 192.0.2.3 && !ip.opt.ra &&
		rsvp.ifid_tlv.interface_id == 11 && $SUBOBJECT.interface_id == 33"

	rsvp -n r1 interface signal te lost
	wait_for not lsp_is r1 t1 up
	rsvp -n r1 interface signal te present
	wait_for lsp_is r1 t1 up
}

# Only the second component has the bandwidth.
test_bundled_link()
{
	local r1='control 10.1.2.2 remote-router 192.0.2.2 id 10 remote-id 20'
	local r2='control 10.1.2.1 remote-router 192.0.2.1 id 20 remote-id 10'

	data_link thin r2 210
	data_link thick r2 220
	rsvp -n r1 -b - <<-EOF
		interface add thin $r1 component 11 remote-component 21 bandwidth 1mbit
		interface add thick $r1 component 12 remote-component 22
	EOF
	rsvp -n r2 -b - <<-EOF
		interface add thin $r2 component 21 remote-component 11 bandwidth 1mbit
		interface add thick $r2 component 22 remote-component 12
	EOF
	capture_start r2 thick ip or mpls
	capture_expect 2 'mpls && icmp'
	capture_start r1 to-r2

	add_tail r3 192.0.2.1
	add_lsp to 192.0.2.3 bandwidth 10mbit bidirectional path 192.0.2.2 interface 20 10.2.3.3
	route_both_ways r3 192.0.2.1 192.0.2.3
	round_trip r3 192.0.2.3
	expect shows 'ifname-in +thick.*reverse .* ifname-out thick' r2 session
	capture_expect 1+ 'rsvp.path && rsvp.ifid_tlv.interface_id == 10 &&
		rsvp.ifid_tlv.interface_id == 12'
	capture_expect 0 'mpls || icmp'
}

run_tests "$@"
