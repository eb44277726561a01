#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Signalling among our own routers, with tshark reading what they send.
#
#   r1 - r2 - r3 - r4
#          \      /
#           - r5 -

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"

PATH4=(10.1.2.2 10.2.3.3 10.3.4.4)
PATH6=(2001:db8:1:2::2 2001:db8:2:3::3 2001:db8:3:4::4)
# tshark's name for each address in an ERO or an RRO
HOP4=rsvp.ero_rro_subobjects.ipv4_hop
HOP6=rsvp.ero_rro_subobjects.ipv6_hop

setup()
{
	topology 1-2 2-3 3-4 2-5 5-4
}

# add_lsp NAME SETTING...: at r1, until the case ends.
add_lsp()
{
	rsvp -n r1 lsp add "$@"
	defer forget_lsp "$1"
}

forget_lsp()
{
	rsvp -n r1 lsp del "$1" 2>/dev/null
	wait_for has_sessions r4 0
}

# session NS KEY: print a field of the router's only session.
session()
{
	field "$2" rsvp -j -n "$1" session show
}

session_is()
{
	[[ $(session "$1" "$2") == "$3" ]]
}

# has_error NAME CODE VALUE NODE
has_error()
{
	prints "\"error\":\\{[^}]*\"code\":$2,\"value\":$3,\"node\":\"$4\"" \
		rsvp -j -n r1 lsp show "$1"
}

# set_up_and_tear_down ENDPOINT HOP...: leaves r3's label in $label.
set_up_and_tear_down()
{
	local ns

	capture_start r2 to-r3
	add_lsp t1 to "$1" bandwidth 10mbit priority 5 4 path "${@:2}"
	wait_for lsp_is r1 t1 up

	label=$(session r3 label_in)
	expect test "$label" -ge 100000
	expect session_is r1 label_out "$(session r2 label_in)"
	expect session_is r2 label_out "$label"
	expect session_is r3 label_out 3
	expect session_is r3 role transit
	expect session_is r4 role egress
	expect session_is r4 name t1
	ip -n r1 route add "$1" dev t1 metric 1
	expect pings r1 "$1"
	capture_expect 1 "mpls.label == $label"

	rsvp -n r1 lsp del t1
	for ns in r4 r3 r2 r1; do
		wait_for has_sessions "$ns" 0
	done
	expect prints '^\[\]$' rsvp -j -n r3 label show
}

test_ipv4()
{
	set_up_and_tear_down 192.0.2.4 "${PATH4[@]}"
	capture_expect 1+ "rsvp.path && ip.opt.ra == 0 && ip.src == 192.0.2.1 &&
		ip.dst == 192.0.2.4 && ip.ttl == rsvp.sending_ttl && rsvp.session.ip == 192.0.2.4 &&
		rsvp.hop.neighbor_address_ipv4 == 10.2.3.2 &&
		rsvp.label_request.l3pid == 0x0800 && rsvp.session_attribute.name == \"t1\" &&
		rsvp.session_attribute.setup_priority == 5 &&
		rsvp.session_attribute.hold_priority == 4 &&
		rsvp.tspec.token_bucket_rate == 1250000 && rsvp.adspec.uint == 1500 &&
		$HOP4 == 10.2.3.3 && $HOP4 == 10.3.4.4 && $HOP4 == 10.1.2.1 && !($HOP4 == 10.1.2.2)"
	capture_expect 1+ "rsvp.resv && ip.dst == 10.2.3.2 && rsvp.style.style == 0x12 &&
		rsvp.sender.ip == 192.0.2.1 && rsvp.flowspec.token_bucket_rate == 1250000 &&
		rsvp.label.label == $label && rsvp.ero_rro_subobjects.label == 3"
	capture_expect 1+ 'rsvp.ptear && rsvp.sender.ip == 192.0.2.1 && rsvp.tspec && rsvp.adspec'
}

test_ipv6()
{
	set_up_and_tear_down 2001:db8::4 "${PATH6[@]}"
	capture_expect 1+ "rsvp.path && ipv6.opt.router_alert == 1 && ipv6.src == 2001:db8::1 &&
		ipv6.dst == 2001:db8::4 && rsvp.neighbor_address_ipv6 == 2001:db8:2:3::2 &&
		$HOP6 == 2001:db8:3:4::4 && $HOP6 == 2001:db8:1:2::1"
	capture_expect 1+ "rsvp.resv && ipv6.dst == 2001:db8:2:3::2 && rsvp.label.label == $label"
	capture_expect 1+ rsvp.ptear
}

test_fixed_filter_with_confirmation()
{
	capture_start r2 to-r3
	rsvp -n r4 router set resv-confirm on
	defer rsvp -n r4 router set resv-confirm off
	add_lsp t1 to 192.0.2.4 nodev style ff path "${PATH4[@]}"
	wait_for session_is r4 confirmed true
	expect session_is r1 style ff
	capture_expect 1+ 'rsvp.resv && rsvp.style.style == 0x0a && rsvp.confirm'
	capture_expect 1+ 'rsvp.resvconf && rsvp.confirm.receiver_address_ipv4 == 192.0.2.4 &&
		rsvp.error.error_code == 0 && rsvp.error.error_node_ipv4 == 192.0.2.1'
}

test_refusal_reaches_the_head_end()
{
	capture_start r1 to-r2
	add_lsp t1 to 192.0.2.4 nodev path 10.1.2.2 10.2.3.3 10.9.9.9
	add_lsp t2 to 2001:db8::4 nodev path 2001:db8:1:2::2 2001:db8:2:3::3 loose 2001:db8:9::9
	wait_for has_error t1 24 2 192.0.2.3
	wait_for has_error t2 24 3 2001:db8::3
	expect prints 'bad strict node.*192\.0\.2\.3|192\.0\.2\.3.*bad strict node' \
		rsvp -d -n r1 lsp show t1
	capture_expect 1+ 'rsvp.perr && rsvp.error.error_node_ipv4 == 192.0.2.3 &&
		rsvp.error.error_code == 24 && rsvp.error_value == 2 && rsvp.adspec'
	capture_expect 1+ 'rsvp.perr && rsvp.error.error_node_ipv6 == 2001:db8::3'
}

# follows_route ENDPOINT R5-ADDRESS SETTING...
follows_route()
{
	add_lsp t1 to "$1" nodev "${@:3}"
	wait_for lsp_is r1 t1 up
	expect session_is r2 ifname_out to-r3

	ip -n r2 route add "$1" via "$2" metric 1
	defer ip -n r2 route del "$1" metric 1
	wait_for session_is r5 state up
	wait_for session_is r2 label_out "$(session r5 label_in)"
	wait_for has_sessions r3 0
	expect session_is r4 ifname_in to-r5
	wait_for lsp_is r1 t1 up
}

test_hop_by_hop_follows_a_route_change()
{
	follows_route 192.0.2.4 10.2.5.5
}

test_loose_hop_follows_a_route_change()
{
	follows_route 2001:db8::4 2001:db8:2:5::5 path 2001:db8:1:2::2 loose 2001:db8::4
}

test_prefix_hops()
{
	add_lsp t1 to 192.0.2.4 nodev path 10.1.2.2 loose 192.0.2.5 10.4.5.4/31 192.0.2.4
	wait_for lsp_is r1 t1 up
	expect session_is r4 ifname_in to-r5
}

test_lsp_returns_with_its_link()
{
	add_lsp t1 to 192.0.2.4 nodev path 10.1.2.2 10.2.5.5 10.4.5.4
	wait_for lsp_is r1 t1 up
	ip -n r4 link set to-r5 down
	wait_for not lsp_is r1 t1 up
	wait_for has_sessions r4 0
	ip -n r4 link set to-r5 up
	wait_for lsp_is r1 t1 up
}

test_lsp_ids_are_distinct_s10()
{
	local name

	for name in t1 t2 t3; do
		echo "lsp add $name to 192.0.2.4 nodev"
	done | rsvp -n r1 -b -
	wait_for has_sessions r4 3
	expect json_is 'map(.lsp_id) | unique | length == 3' rsvp -j -n r4 session show
	printf 'lsp del %s\n' t1 t2 t3 | rsvp -n r1 -b -
	wait_for has_sessions r4 0
}

run_tests "$@"
