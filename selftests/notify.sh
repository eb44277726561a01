#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Notify, administrative status, graceful deletion, and the loss of a control
# channel: RFC 3473 4.3, 7 and 8.
#
#   r1 - r2 - r3 - r4      r5 - r6   a TE link,
#                           \   /
#                            r7      and its control network

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"

ADMIN=rsvp.admin_status

setup()
{
	topology 1-2 2-3 3-4 5-6 5-7 6-7
	(umask 077 && printf %s end-to-end >"$TMP/secret")
}

# signal ENDPOINT [SETTING...]: t1, from r1 until the case ends.
signal()
{
	rsvp -n r1 lsp add t1 notify on to "$@"
	defer forget_lsp
	wait_for lsp_is r1 t1 up
}

forget_lsp()
{
	rsvp -n r1 lsp del t1 2>/dev/null
	wait_for has_sessions r4 0
}

# has_carrier NS DEVICE
has_carrier()
{
	prints LOWER_UP ip -n "$1" link show "$2"
}

has_labels()
{
	prints label_in rsvp -j -n "$1" label show
}

# r3 fails the LSP, and r1 hears of it by Notify alone. The rules use no set,
# since making one draws a warning from nf_tables under CONFIG_PROVE_RCU_LIST.
fail_at_r3()
{
	on r1 nft -f - <<-EOF
		table inet filter {
			chain in {
				type filter hook input priority 0
				meta l4proto 46 @th,8,8 3 drop
				meta l4proto 46 @th,8,8 6 drop
				meta l4proto 46 @th,8,8 12 drop
			}
		}
	EOF
	defer on r1 nft delete table inet filter
	rsvp -n r3 interface del to-r4
	defer rsvp -n r3 interface add to-r4
	wait_for prints "\"error\":\\{[^}]*\"code\":24,\"value\":5,\"node\":\"$1\"" \
		rsvp -j -n r1 lsp show t1
}

test_notify_is_acknowledged()
{
	capture_start r1 to-r2
	signal 2001:db8::4
	fail_at_r3 2001:db8::3
	wait_for prints '"reliable":true' rsvp -j -n r3 neighbor show 2001:db8::1

	capture_expect 1+ 'rsvp.msg == 1 && rsvp.notify_request.notify_node_address_ipv6 == 2001:db8::1'
	capture_expect 1+ 'rsvp.msg == 21 && ipv6.src == 2001:db8::3 && ipv6.dst == 2001:db8::1 &&
		!ipv6.hopopts && rsvp.error.error_code == 24 && rsvp.session && rsvp.sender'
	capture_expect 1+ 'rsvp.msgid_ack && ipv6.src == 2001:db8::1 && ipv6.dst == 2001:db8::3'
}

test_notify_is_signed()
{
	rsvp -n r1 key add 7 dev to-r2 neighbor 192.0.2.3 algo hmac-sha256 secret-file "$TMP/secret"
	defer rsvp -n r1 key del 7 dev to-r2 neighbor 192.0.2.3
	rsvp -n r3 key add 7 dev to-r2 neighbor 192.0.2.1 algo hmac-sha256 secret-file "$TMP/secret"
	defer rsvp -n r3 key del 7 dev to-r2 neighbor 192.0.2.1
	capture_start r1 to-r2 ip proto 46
	signal 192.0.2.4
	fail_at_r3 192.0.2.3
	wait_for prints '"reliable":true.*"authenticated":true' \
		rsvp -j -n r3 neighbor show 192.0.2.1

	capture_stop "$CAPTURE"
	expect prints '^[1-9][0-9]*$' check_digests "$CAPTURE" 192.0.2.3 sha256 "$TMP/secret"
	capture_expect 1+ 'rsvp.msg == 21 && rsvp.integrity && ip.src == 192.0.2.3'
	capture_expect 0 'rsvp.msg == 21 && !rsvp.integrity'
}

test_down_and_testing_stop_traffic()
{
	local id

	rsvp -n r4 tail add back from 192.0.2.1
	defer rsvp -n r4 tail del back
	capture_start r2 to-r3 ip proto 46
	signal 192.0.2.4 bidirectional
	id=$(field lsp_id rsvp -j -n r4 session show)
	ip -n r4 address add 198.51.100.4/32 dev lo
	ip -n r1 route add 198.51.100.4/32 dev t1 src 192.0.2.1
	expect pings r1 198.51.100.4

	rsvp -n r1 lsp set t1 admin-status down
	wait_for not has_carrier r4 back
	expect_not has_labels r2
	expect_not pings r1 198.51.100.4 -W 0.3
	expect prints 'administratively down' rsvp -n r1 lsp show

	rsvp -n r1 lsp set t1 admin-status up
	rsvp -n r3 session set name t1 admin-status testing
	wait_for prints '"admin_flags":\["testing"' rsvp -j -n r4 session show
	expect has_labels r2
	expect_not pings r1 198.51.100.4 -W 0.3

	rsvp -n r1 lsp set t1 admin-status up
	wait_for has_carrier r4 back
	expect pings r1 198.51.100.4
	expect_eq "$(field lsp_id rsvp -j -n r4 session show)" "$id" "the LSP id"

	capture_expect 1+ "rsvp.msg == 1 && $ADMIN.reflect == 1 && $ADMIN.down == 1"
	capture_expect 1+ "rsvp.msg == 2 && $ADMIN.reflect == 0 && $ADMIN.down == 1"
	capture_expect 1+ "rsvp.msg == 21 && $ADMIN.reflect == 0 && $ADMIN.testing == 1"
}

test_the_ingress_deletes_gracefully()
{
	capture_start r2 to-r3 ip proto 46
	signal 192.0.2.4
	rsvp -n r1 lsp del t1 graceful
	wait_for has_sessions r4 0
	expect counter_is r1 deletion_timeouts -eq 0

	capture_expect 1+ "rsvp.msg == 1 && $ADMIN.reflect == 1 && $ADMIN.delete == 1"
	capture_expect 1+ "rsvp.msg == 2 && $ADMIN.reflect == 0 && $ADMIN.delete == 1"
	capture_expect 1+ 'rsvp.msg == 5'
}

# deleted_by N
deleted_by()
{
	rsvp -n "r$1" session del name t1
	wait_for has_sessions r4 0
	expect prints "down.*deleted by 192.0.2.$1" rsvp -n r1 lsp show
}

test_the_egress_and_a_transit_router_delete_gracefully()
{
	capture_start r1 to-r2 ip proto 46
	signal 192.0.2.4
	expect_error 2 'starts here' rsvp -n r1 session del name t1
	expect_error 2 'No sender matches' rsvp -n r3 session del name t2
	deleted_by 4
	rsvp -n r1 lsp set t1 shutdown off
	wait_for lsp_is r1 t1 up
	deleted_by 3

	capture_expect 1+ "rsvp.msg == 2 && $ADMIN.reflect == 1 && $ADMIN.delete == 1"
	capture_expect 1+ "rsvp.msg == 21 && $ADMIN.reflect == 0 && $ADMIN.delete == 1"
	capture_expect 1+ "rsvp.msg == 1 && $ADMIN.reflect == 1 && $ADMIN.delete == 1"
}

# te_end N PEER
te_end()
{
	rsvp -n "r$1" interface set "to-r$2" control "192.0.2.$2" \
		address "10.5.6.$1" remote-address "10.5.6.$2"
	route_control "$@"
}

route_control()
{
	ip -n "r$1" route replace "192.0.2.$2/32" via "10.$1.7.7" metric 2000
}

test_traffic_outlasts_the_control_channel()
{
	te_end 5 6
	te_end 6 5
	capture_start r6 to-r7 ip proto 46
	rsvp -n r5 lsp add t1 to 192.0.2.6 path 10.5.6.6
	wait_for lsp_is r5 t1 up
	ip -n r6 address add 198.51.100.6/32 dev lo
	ip -n r5 route add 198.51.100.6/32 dev t1

	ip -n r5 link set to-r7 down
	wait_for prints '"up":false' rsvp -j -n r5 interface show to-r7
	rsvp -n r5 lsp add t2 to 192.0.2.6 path 10.5.6.6
	expect prints ' 0% packet loss' on r5 ping -c 10 -i 0.05 -I 10.5.6.5 198.51.100.6
	expect_not lsp_is r5 t2 up

	ip -n r5 link set to-r7 up
	route_control 5 6
	wait_for lsp_is r5 t2 up
	expect pings r5 198.51.100.6 -I 10.5.6.5
	capture_expect 2+ 'rsvp.msg == 1 && rsvp.hop.neighbor_address_ipv4 == 192.0.2.5'
	capture_expect 0 'rsvp.msg == 5'
}

run_tests "$@"
