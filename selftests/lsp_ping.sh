#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# LSP ping and traceroute (RFC 8029), answered by the agents of r2 to r4.
#
#   r1 --- r2 --- r3 --- r4      t4 and t6 go from r1 to r4

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"

PATIENT=(timeout 20s)
REQUEST='mpls_echo.msg_type == 1'
ANSWER='mpls_echo.msg_type == 2'

setup()
{
	local ns

	chain 4 --no-rsvp
	for ns in r1 r2 r3 r4; do
		enable_rsvp $ns hello off refresh 20min
	done
	for ns in r2 r3 r4; do
		configure $ns 'echo set rate 1000'
		start_agent $ns
	done
	rsvp -n r1 -b - <<-EOF
		lsp add t4 to 192.0.2.4
		lsp add t6 to 2001:db8::4 nodev
	EOF
	wait_for lsp_is r1 t4 up
	wait_for lsp_is r1 t6 up
}

# traces LSP FILTER [OPTION...]: jq's filter is true of the hops.
traces()
{
	json_is ".reached and (.hops | $2)" rsvp -j -n r1 traceroute "$1" "${PATIENT[@]}" "${@:3}"
}

test_ping_reaches_the_egress()
{
	capture_start r2 to-r3
	expect prints 'bytes from 192.0.2.4: seq=2 time=.*2 requests transmitted, 2 received, 0% loss' \
		rsvp -n r1 ping t4 count 2 interval 0ms "${PATIENT[@]}"
	echo "$OUTPUT"
	expect json_is '.received == 1 and .probes[0].from == "2001:db8::4" and .rtt_max_us > 0' \
		rsvp -j -n r1 ping t6 count 1 size 1496 traffic-class 5 "${PATIENT[@]}"
	expect_error 2 'too big' rsvp -n r1 ping t4 size 1500
	expect_error 2 'no LSP "t9"' rsvp -n r1 ping t9

	capture_expect 2 "$REQUEST && mpls.ttl == 254 && ip.ttl == 1 && ip.opt.ra == 0 &&
		ip.dst == 127.0.0.0/8 && mpls_echo.tlv.fec.rsvp_ipv4_ep == 192.0.2.4 &&
		mpls_echo.tlv.fec.rsvp_ipv4_sender == 192.0.2.1"
	capture_expect 1 "$REQUEST && mpls.exp == 5 && frame.len == 1514 && ipv6.hlim == 1 &&
		ipv6.opt.router_alert == 69 && mpls_echo.tlv.fec.rsvp_ipv6_ep == 2001:db8::4"
	capture_expect 3 "$ANSWER && udp.srcport == 3503 && mpls_echo.return_code == 3 &&
		mpls_echo.return_subcode == 1 && (ip.ttl == 254 || ipv6.hlim == 254)"
}

test_traceroute_follows_the_label_tables()
{
	local label

	label=$(field label_in rsvp -j -n r3 session show name t4)
	capture_start r1 to-r2
	expect prints " 1  192.0.2.2 .* switched to 10.2.3.3 label $label mtu 1500
 2  192.0.2.3 .* label implicit-null mtu 1500
 3  192.0.2.4 .* egress" rsvp -n r1 traceroute t4 "${PATIENT[@]}"
	echo "$OUTPUT"
	expect traces t6 'map(.code) == [8, 8, 3] and .[1].downstream.address == "2001:db8:3:4::4"'
	expect traces t4 ".[0].downstream.labels == [$label]" mapping legacy

	capture_expect 1 "$ANSWER && mpls_echo.tlv.dd_map.ds_ip == 10.2.3.3 &&
		string(mpls_echo.subtlv.label) == \"$label\" && mpls_echo.return_code == 8"
	capture_expect 1 "$ANSWER && mpls_echo.tlv.dd_map.int_ipv6 == 2001:db8:3:4::4"
	capture_expect 1 "$ANSWER && mpls_echo.tlv.ds_map.ds_ip == 10.2.3.3 &&
		mpls_echo.tlv.ds_map.mp_label == $label && mpls_echo.tlv.ds_map.mp_proto == 4"
	capture_expect 3 "$REQUEST && mpls.ttl == 2"
}

test_an_egress_with_a_label_answers_in_the_pipe_model()
{
	local kind

	rsvp -n r1 router set ttl-propagate off
	for kind in explicit-null allocate; do
		rsvp -n r4 router set egress-label "$kind"
		rsvp -n r1 lsp add "$kind" to 192.0.2.4 nodev
		wait_for lsp_is r1 "$kind" up
		expect traces "$kind" 'length == 3 and .[1].downstream.labels != [3]'
		expect rsvp -n r1 ping "$kind" count 1 "${PATIENT[@]}"
	done
}

test_the_agent_answers_only_so_many_and_whom_it_may()
{
	defer rsvp -n r4 echo set rate 1000
	rsvp -n r4 echo set allow 198.51.100.0/24 2001:db8::/32
	expect rsvp -n r1 ping t6 count 1 "${PATIENT[@]}"
	expect_error 2 '100% loss' rsvp -n r1 ping t4 count 1 timeout 200ms
	wait_for prints '"refused": *1\b' rsvp -j -n r4 echo show

	rsvp -n r4 echo set allow none
	expect rsvp -n r1 ping t4 count 1 "${PATIENT[@]}"

	rsvp -n r4 echo set rate 1
	rsvp -n r1 ping t6 count 40 interval 0ms timeout 1ms >/dev/null 2>&1 || true
	expect counter_is r4 fwd_drop_echo_rate -ge 1
}

test_traceroute_passes_a_silent_router()
{
	defer rsvp -n r2 echo set rate 1000
	rsvp -n r2 echo set rate off
	wait_for json_is '[.hops[].code] == [null, 8, 3]' rsvp -j -n r1 traceroute t4 timeout 1s
}

# r3 drops the LSP and its label, and nobody hears of it.
test_traceroute_names_the_router_whose_entry_is_broken()
{
	on r3 nft -f - <<-EOF
		table inet mute {
			chain out {
				type filter hook output priority 0
				meta l4proto 46 drop
			}
		}
	EOF
	rsvp -n r3 session del name t4
	expect lsp_is r1 t4 up

	capture_start r1 to-r2
	expect_error 2 'no reply: seq=1' rsvp -n r1 ping t4 count 1 timeout 200ms
	expect_error 2 't4 is broken at 192.0.2.3: no entry for the label' \
		rsvp -n r1 traceroute t4 "${PATIENT[@]}"
	echo "$OUTPUT"
	expect_error 2 '"broken_at": *"192.0.2.3"' rsvp -j -n r1 traceroute t4 "${PATIENT[@]}"
	capture_expect 2 "$ANSWER && ip.src == 192.0.2.3 && mpls_echo.return_code == 11"
}

run_tests "$@"
