#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# An upgrade of a transit router, as its neighbours see it from another kernel.
# Both guests of "tools/vm/run --pair" run this script.
#
#   r1 -------- r2 -------- r3
#   guest 1   guest 2   guest 1

TEST_MODULES="rsvp virtio_net"
# shellcheck source=selftests/lib/failure.sh
. "$(dirname "$0")/../lib/failure.sh"
# shellcheck source=selftests/lib/restart.sh
. "$TEST_DIR/lib/restart.sh"

PEERS=([1]=2 [2]="1 3" [3]=2)
STREAM_RATE=50
# The second guest's $RSVP_OUT, which the first sees too.
NOTES=$RSVP_OUT
((RSVP_GUEST == 2)) || NOTES+=/peer

reach()
{
	: >"$NOTES/$1.step"
}

await()
{
	wait_for -t $((4 * WAIT_TIMEOUT)) test -e "$NOTES/$1.step"
}

# make_router NUMBER CARD...: one card for each of its neighbours.
make_router()
{
	local self=$1 peer

	add_namespaces "r$self"
	for peer in ${PEERS[self]}; do
		shift
		ip link set "$1" netns "r$self" name "to-r$peer"
	done
	{ address_commands "$self" && route_commands "$self"; } | ip -n "r$self" -b -
	graceful "r$self"
	enable_rsvp "r$self" hello "$HELLO" refresh 1s long-refresh off refresh-reduction off
}

transit()
{
	local labels

	make_router 2 eth0 eth1
	reach ready
	await flowing
	labels=$(labels_of r2)
	rmmod rsvp
	await waiting
	insmod "$(modinfo -n rsvp)"
	recovered r2
	expect_eq "$(labels_of r2)" "$labels" "the label table"
	expect counter_is r2 fwd_drop_unattended -gt 0
	reach recovered
	await finished
}

neighbors()
{
	local name

	defer reach finished
	make_router 1 eth0
	make_router 3 eth1
	await ready
	rsvp -n r3 tail add back from 192.0.2.1 lsp both
	rsvp -n r1 -b - <<-EOF
		lsp add t6 to 2001:db8::3
		lsp add both to 192.0.2.3 bidirectional
	EOF
	wait_for tunnel_is_up r1 t6
	wait_for tunnel_is_up r1 both
	wait_for tunnel_is_up r3 back
	start_streams t6,r1,r3,2001:db8:100::3 both,r1,r3,198.51.100.3 back,r3,r1,198.51.100.1
	for name in r1 r3; do
		wait_for neighbors_are "$name" 2 up normal
	done

	capture_start r1 to-r2 "ip proto 46 or icmp"
	capture_expect 1+ "ip.src == 10.1.2.1 && rsvp.hello.destination_instance == 0"
	capture_expect 1+ "rsvp.msg == 1 && rsvp.recovery_label"
	capture_expect 0 "icmp || rsvp.msg in {4, 5, 6}"
	capture_start r3 to-r2 "ip proto 46 or icmp"
	capture_expect 1+ "rsvp.msg == 30"
	# What r2 forwarded as plain IP would still name r1.
	capture_expect 0 "icmp || rsvp.msg in {5, 6} || rsvp.hop.neighbor_address_ipv4 == 10.1.2.1"
	reach flowing
	for name in r1 r3; do
		wait_for neighbors_are "$name" 2 "[a-z]+" waiting
	done
	flowing
	reach waiting

	await recovered
	for name in r1 r3; do
		wait_for neighbors_are "$name" 2 up normal
		expect counter_is "$name" neighbor_restarts -eq 2
	done
	survived 0 0
	expect lsp_is r1 both up
}

test_reload_of_a_transit_router()
{
	if ((RSVP_GUEST == 2)); then
		transit
	else
		neighbors
	fi
}

run_tests "$@"
