#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# One router between two scripted neighbours that behave as other vendors do.
# r2 has no route beyond its links, and each case has a tunnel id of its own.
#
#   r1 (peer "up") - r2 - r3 (peer "down")

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"
# shellcheck source=selftests/lib/peer.sh
. "$TEST_DIR/lib/peer.sh"

setup()
{
	chain 3 --no-routes --no-rsvp
	enable_rsvp r2
	capture_start r2 any
	# What the peers send is often bad on purpose.
	capture_ignore 'sll.pkttype != 4'
	peer_start up r1 to-r2 10.1.2.1 10.1.2.2
	peer_start down r3 to-r2 10.2.3.3 10.2.3.2
	peer_start up6 r1 to-r2 2001:db8:1:2::1 2001:db8:1:2::2
	peer_start down6 r3 to-r2 2001:db8:2:3::3 2001:db8:2:3::2
}

# tunnel ID [ENDPOINT]: the functions below speak of this session from now on.
tunnel()
{
	ID=$1 END=${2:-192.0.2.3} UP=up DOWN=down
	HEAD=192.0.2.1 PHOP=10.1.2.1 NHOP=10.2.3.3 ERO=ero=10.1.2.2,10.2.3.3
	if [[ $END == *:* ]]; then
		UP=up6 DOWN=down6 HEAD=2001:db8::1 PHOP=2001:db8:1:2::1 NHOP=2001:db8:2:3::3
		ERO=ero=2001:db8:1:2::2,$NHOP
	fi
	SESSION=session=$END,$ID,$HEAD
	SENDER=sender=$HEAD,1 FILTER=filter=$HEAD,1
	TSPEC=tspec=1e6 TIME=time=600000 REQUEST=request
}

path_words()
{
	WORDS="path src=$HEAD dst=$END $SESSION hop=$PHOP,7 $TIME $ERO $REQUEST $SENDER $TSPEC $*"
}

send_path()
{
	path_words "$@"
	peer "$UP" send "$WORDS"
}

# send_resv [WORD...]: by default one sender, in the SE style.
send_resv()
{
	peer "$DOWN" send resv "$SESSION" "hop=$NHOP" "$TIME" "${@:-se flowspec=1e6 $FILTER label=16}"
}

# upstream|downstream TYPE PATTERN...: that neighbour gets such a message.
upstream()
{
	peer "$UP" expect "$SESSION" "$@"
}

downstream()
{
	peer "$DOWN" expect "$SESSION" "$@"
}

bring_up()
{
	send_path
	downstream path
	send_resv
	upstream resv
}

shown()
{
	rsvp -j -n r2 session show tunnel-id "$ID"
}

is_gone()
{
	prints '^\[\]$' shown
}

# path_is_refused CODE VALUE [WORD...]
path_is_refused()
{
	send_path "${@:3}"
	upstream patherr "error=192.0.2.2,0,$1,$2" "$SENDER"
	expect is_gone
}

test_optional_objects_may_be_absent_s1()
{
	tunnel 1 10.2.3.3
	ERO=
	send_path
	downstream path '!ero=*' '!attr=*' '!rro=*'
	send_resv
	upstream resv hop=10.1.2.2,7 "$FILTER" 'label=1?????' '!rro*'
	peer up send pathtear "dst=$END" "$SESSION" "hop=$PHOP,7"
	downstream pathtear "$SENDER" 'tspec=*' 'adspec=*'
	expect is_gone
}

# Also S3: the plain form of SESSION_ATTRIBUTE, unless there are affinities.
test_head_end_sends_optional_objects_s1_s13()
{
	rsvp -n r2 lsp add t1 to 192.0.2.3 nodev path 10.2.3.3
	peer down expect path ra=1 checksum=good attr=7,0,*,t1 ero=10.2.3.3 'adspec=*,1500' \
		rro=10.2.3.2
	rsvp -n r2 lsp del t1
	peer down expect pathtear ra=1 'sender=192.0.2.2,*' 'tspec=*' 'adspec=*'
	rsvp -n r2 lsp add t2 to 192.0.2.3 nodev path 10.2.3.3 exclude-any 0x10
	peer down expect path 'affinity-attr=16,0,0,7,0,*,t2'
	rsvp -n r2 lsp del t2
}

test_recorded_routes_of_vendors_s2()
{
	local route labels='.[0].downstream_route | map(select(.label) | [.address, .label])'
	local -A wanted=(
		["192.0.2.3+0x20,L16,192.0.2.4+0x20,L3"]='[["192.0.2.3", 16], ["192.0.2.4", 3]]'
		["10.2.3.3,L16,192.0.2.3+0x20,L16,10.3.4.3,10.3.4.4,L3"]='[["10.2.3.3", 16],
			["192.0.2.3", 16], ["10.3.4.4", 3]]'
		["10.2.3.3,10.3.4.4"]='[]'
	)

	tunnel 2
	send_path attr=7,0,6 rro=10.1.2.1
	downstream path rro=10.2.3.2,10.1.2.1
	for route in "${!wanted[@]}"; do
		send_resv se flowspec=1e6 "$FILTER" label=16 "rro=$route"
		upstream resv "rro=10.1.2.2,L1?????,$route"
		expect json_is "($labels) == ${wanted[$route]}" shown
	done
}

test_both_session_attributes_are_relayed_s3()
{
	tunnel 3
	send_path attr=3,2,4,plain
	downstream path attr=3,2,4,plain
	send_path affinity-attr=5,0,0,3,2,4,other
	downstream path affinity-attr=5,0,0,3,2,4,other
	expect_eq "$(field name shown)" other
}

test_vendor_objects_s4()
{
	local objects=('obj=190,1,0badf00d' 'obj=250,1,deadbeef' 'obj=0,0,00000000')
	local passed=('obj=250,1,deadbeef' '!obj=190,*' '!obj=0,*')

	tunnel 4
	send_path "${objects[@]}"
	downstream path "${passed[@]}"
	send_resv "${objects[@]}" se flowspec=1e6 "$FILTER" label=16
	upstream resv "${passed[@]}"
	peer down send patherr "$SESSION" error=192.0.2.3,0,25,3 "${objects[@]}" "$SENDER" "$TSPEC"
	upstream patherr error=192.0.2.3,0,25,3 "${passed[@]}" 'adspec=*'
	peer down send resvtear "$SESSION" "hop=$NHOP" "${objects[@]}" se "$FILTER"
	upstream resvtear "${passed[@]}" "$FILTER" 'flowspec=*'
	expect_not prints '"label_out"' shown
}

# lives_for KEY LEAST MOST: in seconds, with a minute's grace for a slow machine.
lives_for()
{
	local seconds=$(($(field "$1" shown) / 1000))

	expect test "$seconds" -ge $(($2 - 60)) -a "$seconds" -le "$3"
}

# RFC 2205 3.7 gives 5.25 times the peer's period.
test_lifetime_follows_the_peer_s5()
{
	tunnel 5
	TIME=time=45000
	send_path
	downstream path time=30000
	TIME=time=1200000
	send_resv
	upstream resv time=30000
	lives_for path_lifetime 236 240
	lives_for resv_lifetime 6300 6400
}

test_late_refreshes_then_a_time_out_s5()
{
	local before

	tunnel 50
	TIME=time=800 path_words
	peer up repeat 1200 "$WORDS"
	downstream path
	send_resv
	upstream resv
	before=$(counter r2 rx_path)
	wait_for counter_is r2 rx_path -ge $((before + 4))
	peer down never pathtear "$SESSION"

	peer up stop
	downstream pathtear
	expect is_gone
	expect counter_is r2 path_timeouts -eq 1
}

test_reservation_times_out()
{
	tunnel 51
	send_path
	downstream path
	TIME=time=200
	send_resv
	upstream resv
	upstream resvtear se "$FILTER" 'flowspec=*'
	expect counter_is r2 resv_timeouts -eq 1
	expect_not is_gone
}

# long_path PREFIX: in fragments on the way in, and whole on the way out.
long_path()
{
	local hops

	printf -v hops ",~$1%s" {101..140}
	ERO+=$hops
	send_path mtu=200
	downstream path fragments=1 "ero=$NHOP$hops"
}

test_path_in_fragments_s6()
{
	tunnel 6
	long_path 198.51.100.
	tunnel 6 2001:db8::3
	long_path 2001:db8:99::
}

# Also S8: r2 has a route to neither end of the tunnel.
test_router_named_twice_s7_s8()
{
	tunnel 7
	ERO=ero=10.1.2.2,10.2.3.2,10.2.3.3,192.0.2.3
	send_path
	downstream path ra=1 src=192.0.2.1 dst=192.0.2.3 ero=10.2.3.3,192.0.2.3
	send_resv
	upstream resv

	tunnel 70 192.0.2.2
	ERO=ero=10.1.2.2,192.0.2.2
	send_path
	upstream resv label=3

	tunnel 8 2001:db8::3
	bring_up
}

test_legal_oddities_s9()
{
	tunnel 9
	TSPEC=tspec=0,0,inf,0,0
	send_path checksum=0
	downstream path checksum=good tspec=0,0,inf,0,0
	send_resv checksum=0 se flowspec=0,0,inf,0,1500 "$FILTER" label=16
	upstream resv 'flowspec=0,0,inf,0,*'
}

test_bad_messages_are_counted_s9()
{
	local name

	tunnel 90
	bring_up
	peer up send 99 "$SESSION"
	for name in checksum=1 version=2 length=8 raw=00060000; do
		peer up send pathtear "$SESSION" "hop=$PHOP,7" "$SENDER" "$name"
	done
	peer up send pathtear "$SESSION" "$SENDER"
	for name in missing_object unknown_type checksum version truncated malformed; do
		wait_for counter_is r2 "drop_$name" -eq 1
	done
	expect_eq "$(field state shown)" up
}

test_liberties_of_a_small_router_s11()
{
	tunnel 0
	ERO=ero=10.1.2.2,10.2.3.3,~10.2.3.3
	send_path rro
	downstream path ero=10.2.3.3,~10.2.3.3 rro=10.2.3.2
	send_resv ra=1 se flowspec=1e6 "$FILTER" label=16 rro
	upstream resv rro=10.1.2.2

	tunnel 11 10.1.2.2
	ERO=ero=10.1.2.2,~10.1.2.2
	send_path rro
	upstream resv label=3
}

test_adspec_is_composed_s13()
{
	tunnel 13
	send_path adspec=4,2e6,0,9000
	downstream path adspec=5,2000000,0,1500
	send_resv se flowspec=1e6,1000,inf,20,1400 "$FILTER" label=16
	upstream resv 'flowspec=1000000,1000,inf,20,1[34]??'
}

# two_senders STYLE DESCRIPTORS
two_senders()
{
	send_path
	downstream path "$SENDER"
	SENDER=sender=$HEAD,2 send_path
	downstream path "sender=$HEAD,2"
	send_resv "$1" "$2"
	upstream resv "$1" "$FILTER" "filter=$HEAD,2"
	expect json_is 'sort_by(.lsp_id) | map(.label_out) == [16, 17] and
		.[0].label_in != .[1].label_in' shown
}

test_several_senders_in_one_resv()
{
	tunnel 20
	two_senders se "flowspec=1e6 $FILTER label=16 filter=$HEAD,2 label=17"
	tunnel 21
	two_senders ff "flowspec=1e6 $FILTER label=16 flowspec=5e5 filter=$HEAD,2 label=17"
	capture_expect 1+ 'sll.pkttype == 4 && rsvp.style.style == 0x12 &&
		count(rsvp.label.label) == 2 && count(rsvp.flowspec) == 1'
	capture_expect 1+ 'sll.pkttype == 4 && rsvp.style.style == 0x0a &&
		rsvp.flowspec.token_bucket_rate == 125000 && rsvp.flowspec.token_bucket_rate == 62500'
}

test_path_refusals()
{
	tunnel 30
	path_is_refused 13 $((100 << 8 | 1)) obj=100,1,00000000
	path_is_refused 14 $((207 << 8 | 9)) obj=207,9,00000000
	path_is_refused 24 7 rro=10.1.2.1,10.2.3.2
	TSPEC=tspec=nan path_is_refused 21 4
	ERO=ero=10.1.2.2,x45040000 path_is_refused 24 1
	ERO=ero=10.1.2.2,10.9.9.9 path_is_refused 24 2
	ERO=ero=10.1.2.2,~10.9.9.9 path_is_refused 24 3
	ERO=ero=10.2.3.3 path_is_refused 24 4
	ERO='' path_is_refused 24 5
	peer down never "$SESSION"

	tunnel 31 192.0.2.2
	ERO='' REQUEST=request=0x1234 path_is_refused 24 10
}

test_resv_refusals()
{
	tunnel 32
	send_resv
	downstream resverr error=192.0.2.2,0,3,0
	send_path
	downstream path
	send_resv se flowspec=1e6 "filter=$HEAD,2" label=16
	downstream resverr error=192.0.2.2,0,4,0 "filter=$HEAD,2"
	send_resv obj=8,1,00000007 flowspec=1e6 "$FILTER" label=16
	downstream resverr error=192.0.2.2,0,6,0
	send_resv se flowspec=-1 "$FILTER" label=16
	downstream resverr error=192.0.2.2,0,21,3
	send_resv se flowspec=1e6 "$FILTER" label=0x100000
	downstream resverr error=192.0.2.2,0,24,6
	peer up never resv "$SESSION"
	capture_expect 1+ 'sll.pkttype == 4 && rsvp.rerr && rsvp.error.error_code == 24 &&
		rsvp.error_value == 6 && rsvp.hop.neighbor_address_ipv4 == 10.2.3.2'
}

relay_each_type()
{
	local flow="se flowspec=1e6 $FILTER"

	send_path
	downstream path
	send_resv "confirm=$END" "$flow" label=16
	upstream resv "confirm=$END"
	peer "$UP" send resvconf "dst=$END" "$SESSION" "error=$HEAD" "confirm=$END" "$flow"
	downstream resvconf ra=1 "dst=$END" "error=$HEAD,0,0,0" "$FILTER"
	peer "$UP" send resverr "$SESSION" "hop=$PHOP,7" "error=$HEAD,0,1,2" "$flow"
	downstream resverr "dst=$NHOP" "error=$HEAD,0,1,2" "$FILTER"
	peer "$DOWN" send patherr "$SESSION" "error=$END,0,25,3" "$SENDER"
	upstream patherr "dst=$PHOP" "error=$END,0,25,3" 'adspec=*'
	peer "$DOWN" send resvtear "$SESSION" "hop=$NHOP" "$flow"
	upstream resvtear "dst=$PHOP" 'flowspec=*' "$FILTER"
	peer "$UP" send pathtear "dst=$END" "$SESSION" "hop=$PHOP,7" "$SENDER"
	downstream pathtear ra=1 "dst=$END"
	expect is_gone
}

test_each_type_is_relayed()
{
	local type

	tunnel 40
	relay_each_type
	tunnel 40 2001:db8::3
	relay_each_type
	for type in resvconf rerr rtear; do
		capture_expect 1+ "sll.pkttype == 4 && ipv6 && rsvp.$type"
	done
	capture_expect 0 'sll.pkttype == 4 && rsvp.message_checksum == 0'
}

run_tests "$@"
