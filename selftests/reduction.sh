#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Refresh reduction, Hello and the long refresh: RFC 2961, 3209, 4558 and 8370.
#
#   r1 - r2      r1 is a router, or a scripted peer

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/peer.sh
. "${0%/*}/lib/peer.sh"
# shellcheck source=selftests/lib/neighbor.sh
. "${0%/*}/lib/neighbor.sh"

# routers [INTERFACE SETTING...]
routers()
{
	chain 2 --no-rsvp
	enable_rsvp r1 "$@"
	enable_rsvp r2 "$@"
}

# peer_and_router [INTERFACE SETTING...]
peer_and_router()
{
	chain 2 --no-rsvp
	enable_rsvp r2 "$@"
	peer_start p r1 to-r2 10.1.2.1 10.1.2.2
}

# path VERB TUNNEL WORD...: a Path that ends at r2.
path()
{
	peer p "$1" path "${@:3}" session=192.0.2.2,"$2",192.0.2.1 hop=10.1.2.1 time=30000 \
		request sender=192.0.2.1,1 tspec=0
}

test_bundles_and_summaries()
{
	chain 2 --no-rsvp
	enable_rsvp r1 refresh 2s window 64
	capture_start r2 to-r1 ip proto 46
	# They wait for the window until r2 answers.
	add_lsps r1 600 to 192.0.2.2
	enable_rsvp r2 refresh 2s
	wait_for neighbor_has r1 10.1.2.2 rx_states 600
	await_more r2 rx_srefresh_ids 1800
	expect neighbor_has r2 10.1.2.1 rx_states 600
	expect neighbor_has r1 10.1.2.2 reliable true
	expect counter_is r2 path_timeouts -eq 0
	rsvp -n r1 interface del to-r2
	wait_for has_sessions r2 0

	capture_expect 1+ 'rsvp.bundle && rsvp.path && !ip.opt.ra && ip.len > 1300'
	capture_expect 3+ 'rsvp.srefresh && ip.src == 10.1.2.1 && ip.dst == 10.1.2.2'
	capture_expect 1+ 'rsvp.resv && rsvp.message_id.flags == 1'
	capture_expect 1+ 'ip.src == 10.1.2.2 && rsvp.ctype.message_id_ack == 1'
	capture_expect 0 'rsvp.flags == 0 || ip.flags.mf == 1'
}

test_retransmission_and_nack()
{
	local id

	peer_and_router refresh 1s retransmit-interval 100ms
	capture_start r2 to-r1 ip proto 46
	path send 1 flags=1 id=1,7,42
	# On a slow machine the ack does not wait for the Resv.
	peer p expect ack=7,42
	peer p expect resv 'id=1,*'
	id=$(heard id)
	peer p expect resv "id=$id"
	peer p send ack-message flags=1 "ack=${id#1,}"
	peer p expect srefresh "ids=${id#1,}"

	peer p flush
	peer p send ack-message flags=1 "nack=${id#1,}"
	peer p expect resv 'label=*'
	peer p send srefresh flags=1 ids=7,42,43
	peer p expect nack=7,43 '!nack=7,42'
	expect neighbor_has r2 10.1.2.1 epoch 7
	capture_expect 1 'ip.src == 10.1.2.2 && rsvp.ctype.message_id_ack == 2 &&
		rsvp.message_id_ack.epoch == 7 && rsvp.message_id_ack.message_id == 43'
}

test_fragmented_bundle_and_srefresh_s6()
{
	local i ids=7

	peer_and_router
	for ((i = 1; i <= 40; i++)); do
		path hold "$i" flags=1 "id=1,7,$i"
	done
	peer p send bundle flags=1 mtu=1500
	wait_for has_sessions r2 40

	for ((i = 1; i <= 1020; i++)); do
		ids+=,$i
	done
	capture_start r2 to-r1 ip proto 46
	peer p send srefresh flags=1 mtu=1500 "ids=$ids"
	peer p expect nack=7,1020
	expect counter_is r2 tx_nacks -eq 980
	capture_expect 2 'ip.src == 10.1.2.1 && ip.flags.mf == 1'
	capture_expect 0 'ip.src == 10.1.2.2 && ip.flags.mf == 1'
}

test_peer_without_ids_or_hello_s12()
{
	local i

	peer_and_router refresh 300ms hello 10ms
	rsvp -n r2 lsp add t1 to 192.0.2.1 path 10.1.2.1
	peer p expect path 'id=1,*'
	peer p send resv "session=$(heard session)" hop=10.1.2.1,12345 time=30000 se flowspec=0 \
		"filter=$(heard sender)" label=3
	wait_for lsp_is r2 t1 up
	peer p flush
	for ((i = 0; i < 5; i++)); do
		peer p expect path '!id=*' time=300
	done
	peer p never srefresh
	expect lsp_is r2 t1 up
	expect neighbor_has r2 10.1.2.1 hello_state init
}

# A busy machine may rightly lose a 10 ms session, so flaps are not counted.
test_fast_hello_finds_a_silent_neighbor()
{
	routers hello 10ms
	rsvp -n r1 lsp add t1 to 2001:db8::2 path 2001:db8:1:2::2
	capture_start r2 to-r1 -c 400 ip6 proto 46
	wait_for lsp_is r1 t1 up
	wait_for neighbor_has r2 2001:db8:1:2::1 hello_state up
	await_more r2 rx_hello 100

	tc -n r1 qdisc add dev to-r2 root netem loss 100%
	wait_for has_sessions r2 0
	wait_for not lsp_is r1 t1 up
	expect neighbor_has r2 2001:db8:1:2::1 hello_state down
	expect counter_is r2 hello_timeouts -ge 1
	tc -n r1 qdisc del dev to-r2 root
	wait_for lsp_is r1 t1 up
	capture_expect 50+ 'rsvp.hello && ipv6.hlim == 1 && frame.time_delta < 0.02'
}

test_node_id_hello_and_long_refresh()
{
	routers hello 3s hello-node-id on
	capture_start r2 to-r1 ip proto 46
	rsvp -n r1 lsp add t1 to 192.0.2.2
	wait_for neighbor_has r1 10.1.2.2 ri_rsvp true
	wait_for neighbor_has r1 10.1.2.2 node_id 192.0.2.2
	wait_for neighbor_has r1 10.1.2.2 refresh 1200000
	rsvp -n r1 lsp add t2 to 192.0.2.2
	wait_for lsp_is r1 t2 up
	# CAPABILITY: RFC 8370's two bits, and RFC 5063's for sending RecoveryPath
	capture_expect 1+ 'rsvp.hello && ip.src == 192.0.2.1 && ip.dst == 192.0.2.2 &&
		rsvp contains 00:08:86:01:00:00:00:1c'
	capture_expect 1+ 'rsvp.path && rsvp.refresh_interval == 1200000'
}

run_tests "$@"
