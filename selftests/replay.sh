#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Real routers' packets from $RSVP_CAPTURES, replayed at r2, which takes the
# addresses of the router that received them. They never leave the namespaces.
#
#   r1 (peer "up") - r2 - r3 (peer "down")

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"
# shellcheck source=selftests/lib/peer.sh
. "$TEST_DIR/lib/peer.sh"

# stand_in PREVIOUS-HOP INBOUND OUTBOUND NEXT-HOP
stand_in()
{
	[[ ${RSVP_CAPTURES-} ]] || skip "RSVP_CAPTURES is not set"
	chain 3 --no-routes --no-rsvp
	ip -n r1 address replace "$1/24" dev to-r2
	ip -n r3 address replace "$4/24" dev to-r2
	printf 'address replace %s/24 dev %s\n' "$2" to-r1 "$3" to-r3 | ip -n r2 -b -
	enable_rsvp r2
	capture_start r2 any
	peer_start up r1 to-r2 "$1" "$2"
	peer_start down r3 to-r2 "$4" "$3"
}

# replay PEER FILE FRAME
replay()
{
	peer "$1" replay "$RSVP_CAPTURES/$2" "$3"
}

# Answers the Path that "down" heard last, from that address.
answer_path()
{
	local session sender rate

	session=$(heard session) sender=$(heard sender) rate=$(heard tspec)
	peer down send resv "session=$session" "hop=$1" time=30000 se \
		"flowspec=${rate%%,*}" "filter=$sender" label=16
	peer up expect resv "session=$session" se "filter=$sender" 'label=1?????' \
		"flowspec=${rate%%,*},*"
}

test_path_and_resv()
{
	stand_in 192.168.12.1 192.168.12.2 192.168.23.2 192.168.23.3
	replay up nl-mpls-te-rsvp-te-path-message-pe1-pe2.pcap 1
	peer down expect path ra=1 src=1.1.1.1 dst=3.3.3.3 session=3.3.3.3,1,1.1.1.1 \
		'hop=192.168.23.2,*' ero=192.168.23.3,3.3.3.3 attr=7,7,4,PE1_t1 sender=1.1.1.1,20 \
		tspec=750000,1000,750000,0,2147483647 adspec=2,1000000000,0,1500
	replay down nl-mpls-te-rsvp-te-resv-message-pe2-p1.pcap 1
	peer up expect resv dst=192.168.12.1 hop=192.168.12.2,150995976 se filter=1.1.1.1,20 \
		'flowspec=750000,1000,750000,0,*' 'label=1?????'
	expect_eq "$(field label_out rsvp -j -n r2 session show)" 0
	peer up send pathtear session=3.3.3.3,1,1.1.1.1 hop=192.168.12.1,150995976
	wait_for has_sessions r2 0

	# Once more, at the tunnel's end.
	ip -n r2 address add 3.3.3.3/32 dev lo
	replay up nl-mpls-te-rsvp-te-path-message-pe1-pe2.pcap 1
	peer up expect resv se filter=1.1.1.1,20 'flowspec=750000,*' label=3
}

test_link_protection_desired()
{
	stand_in 192.168.23.2 192.168.23.3 192.168.34.3 192.168.34.4
	replay up nl-mpls-te-frr-rsvp-link-protection-desired.pcap 1
	peer down expect path attr=7,7,7,PE1_t1 \
		ero=192.168.34.4,192.168.46.4,192.168.46.6,192.168.67.6,192.168.67.7,7.7.7.7
	answer_path 192.168.34.4
}

test_tear_down_and_reroute()
{
	local file=wireshark-mpls-te.cap

	stand_in 210.0.0.1 210.0.0.2 204.0.0.2 204.0.0.1
	replay up "$file" 3
	peer down expect path sender=17.3.3.3,1 tspec=5000000,1000,5000000,0,0 \
		ero=204.0.0.1,207.0.0.1,202.0.0.1,201.0.0.1,200.0.0.1,16.2.2.2
	answer_path 204.0.0.1
	replay up "$file" 98
	peer down expect pathtear sender=17.3.3.3,1
	expect has_sessions r2 0
	replay up "$file" 101
	peer down expect path sender=17.3.3.3,10001 'ero=204.0.0.1,203.0.0.1,*'
	answer_path 204.0.0.1
}

test_two_level()
{
	stand_in 10.1.2.1 10.1.2.2 10.2.3.2 10.2.3.3
	replay up wireshark-mpls-twolevel.cap 3
	peer down expect path dst=10.33.0.1 ero=10.2.3.3,10.33.0.1 'attr=7,7,4,tagsw7206-31_t4*'
	answer_path 10.2.3.3
}

INTSERV=wireshark-rsvp-PATH-RESV.pcap
INTSERV_KEYS=(to 10.1.12.1 proto udp dport 16388 from 10.1.24.4 sport 16388)
INTSERV_SESSION=ip-session=10.1.12.1,17,0,16388
INTSERV_FLOW=(confirm=10.1.12.1 ff "ip-filter=10.1.24.4,16388")

# The capture has the receiver's link: a Path, its Resv, and the ResvConf.
test_intserv_as_receiver()
{
	stand_in 10.1.12.2 10.1.12.1 10.2.3.2 10.2.3.3
	rsvp -n r2 reservation add "${INTSERV_KEYS[@]}" rate 48kbit bucket 6000 peak-rate 48kbit confirm
	replay up "$INTSERV" 1
	peer up expect resv src=10.1.12.1 dst=10.1.12.2 "$INTSERV_SESSION" hop=10.1.12.1,134218755 \
		"${INTSERV_FLOW[@]}" 'flowspec=48000,6000,48000,*'
	expect prints 'waiting for the confirmation' rsvp -n r2 reservation show
	replay up "$INTSERV" 8
	wait_for prints '"state": *"up".*"confirmed": *true' rsvp -j -n r2 reservation show
}

test_intserv_as_router_and_as_sender()
{
	local sender=("ip-sender=10.1.24.4,16388" "tspec=48000,6000,48000,0,2147483647")

	stand_in 10.1.24.4 10.1.24.2 10.1.12.2 10.1.12.1
	peer up send path dst=10.1.12.1 ra=1 "$INTSERV_SESSION" hop=10.1.24.4,1 time=30000 \
		"${sender[@]}" adspec=1,1e7,0,1500
	peer down expect path ra=1 src=10.1.24.4 dst=10.1.12.1 "$INTSERV_SESSION" 'hop=10.1.12.2,*' \
		"${sender[@]}" adspec=2,10000000,0,1500
	replay down "$INTSERV" 7
	peer up expect resv dst=10.1.24.4 hop=10.1.24.2,1 "${INTSERV_FLOW[@]}" \
		'flowspec=48000,6000,48000,*'
	expect_eq "$(field reserved rsvp -j -n r2 interface show to-r3)" 48000
	peer up send resvconf dst=10.1.12.1 ra=1 "$INTSERV_SESSION" error=10.1.24.4,0,0,0 \
		confirm=10.1.12.1 ff flowspec=48000,6000,48000,0,0 ip-filter=10.1.24.4,16388
	peer down expect resvconf dst=10.1.12.1 error=10.1.24.4,0,0,0 "${INTSERV_FLOW[@]}"
	peer up send pathtear dst=10.1.12.1 ra=1 "$INTSERV_SESSION" hop=10.1.24.4,1 "${sender[@]}"
	peer down expect pathtear "$INTSERV_SESSION"

	ip -n r2 address add 10.1.24.4/32 dev lo
	rsvp -n r2 sender add "${INTSERV_KEYS[@]}" rate 48kbit bucket 6000 peak-rate 48kbit
	peer down expect path ra=1 src=10.1.24.4 "${sender[0]}" 'tspec=48000,6000,48000,*'
	replay down "$INTSERV" 7
	peer down expect resvconf ra=1 dst=10.1.12.1 'error=*,0,0,0' "${INTSERV_FLOW[@]}"
	expect_eq "$(field reserved rsvp -j -n r2 sender show)" 48000
}

run_tests "$@"
