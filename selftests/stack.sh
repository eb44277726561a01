#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The module's place in the IP stack: what it takes, what it leaves alone, and
# what can filter or watch its messages.
#
#   r1 ---- r2 ---- r3     only r2 runs RSVP

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"
# shellcheck source=selftests/lib/peer.sh
. "$TEST_DIR/lib/peer.sh"

setup()
{
	chain 3 --no-rsvp
}

enable_r2()
{
	enable_rsvp r2 hello off
	defer rsvp -n r2 interface del to-r1
	defer rsvp -n r2 interface del to-r3
}

# family 4|6: starts the peers "up" in r1 and "down" in r3.
family()
{
	if (($1 == 4)); then
		R1=10.1.2.1 R2=10.1.2.2 R3=10.2.3.3 R2_OUT=10.2.3.2
	else
		R1=2001:db8:1:2::1 R2=2001:db8:1:2::2 R3=2001:db8:2:3::3 R2_OUT=2001:db8:2:3::2
	fi
	UP=up$1 DOWN=down$1
	peer_start "$UP" r1 to-r2 "$R1" "$R2"
	peer_start "$DOWN" r3 to-r2 "$R3" "$R2_OUT"
}

# send_path DESTINATION TUNNEL-ID [WORD...]
send_path()
{
	peer "$UP" send path dst="$1" session="$1,$2,$R1" hop="$R1" time=30000 request \
		sender="$R1",1 tspec "${@:3}"
}

snmp()
{
	prints "$2 +([0-9]+)" on "$1" nstat -asz "$2"
	echo "${BASH_REMATCH[1]}"
}

snmp_is()
{
	(($(snmp "$1" "$2") == $3))
}

# absent_on_r2 4|6 SNMP-COUNTER
absent_on_r2()
{
	local errors

	family "$1"
	errors=$(snmp r1 "$2")

	# With Router Alert it is forwarded as it came; addressed to r2, refused.
	send_path "$R3" 1
	peer "$DOWN" expect path "hop=$R1,*"
	send_path "$R2" 2
	wait_for snmp_is r1 "$2" $((errors + 1))

	# A daemon's raw socket gets the packet, and no error is sent.
	spawn r2 rsvp_raw listen "$1" >"$TMP/heard"
	wait_for file_has "$TMP/heard" listening
	send_path "$R2" 3
	wait_for file_has "$TMP/heard" received
	expect pings r1 "$R2"
	expect snmp_is r1 "$2" $((errors + 1))
	stop_process $!
	expect counter_is r2 rx_packets -eq 0
}

test_idle_namespace_is_left_alone()
{
	absent_on_r2 4 IcmpInDestUnreachs
	absent_on_r2 6 Icmp6InParmProblems
}

test_other_interface_is_left_alone()
{
	rsvp -n r2 interface add to-r3
	defer rsvp -n r2 interface del to-r3
	test_idle_namespace_is_left_alone
}

# No route leads to the endpoint, nor does one lead back to the source.
test_fragments_without_a_route_s6_s8()
{
	local -A far=([4]=203.0.113.1 [6]=2001:db8:ffff::1)
	local -A source=([4]=203.0.113.2 [6]=2001:db8:ffff::2)
	local padding v

	printf -v padding '%08000d' 0
	on r2 sysctl -qw net.ipv4.conf.to-r1.rp_filter=2
	defer on r2 sysctl -qw net.ipv4.conf.to-r1.rp_filter=0
	enable_r2
	capture_start r3 to-r2
	for v in 4 6; do
		family "$v"
		send_path "${far[$v]}" 1 src="${source[$v]}" ero="$R2","$R3" mtu=1280 \
			obj="240,1,$padding"
		peer "$DOWN" expect path "hop=$R2_OUT,*" "obj=240,1,$padding" 'fragments=3'
	done
	capture_expect 3+ 'ip.opt.ra && ip.dsfield.dscp == 48 && ip.proto == 46'
	capture_expect 3+ 'ipv6.opt.router_alert == 1 && ipv6.tclass.dscp == 48'
}

nft_counted()
{
	prints 'packets [1-9]' on r2 nft list table inet rsvp
}

test_filter_chains_apply()
{
	local hook id=10 before

	enable_r2
	family 4
	for hook in prerouting input output; do
		before=$(counter r2 rx_path)
		on r2 nft "table inet rsvp { chain c { type filter hook $hook priority 0;
			meta l4proto 46 counter drop; }; }"
		send_path "$R3" $((++id))
		wait_for nft_counted
		[[ $hook == output ]] || expect counter_is r2 rx_path -eq "$before"
		peer "$DOWN" never path "session=$R3,$id,*"
		on r2 nft delete table inet rsvp
	done
	send_path "$R3" 20
	peer "$DOWN" expect path "session=$R3,20,*"
}

test_ipsec_policy_applies()
{
	local dir dropped=0 errors

	enable_r2
	family 4
	defer ip -n r2 xfrm policy flush
	for dir in in fwd; do
		ip -n r2 xfrm policy add dir "$dir" src "$R1" proto 46 tmpl proto esp
		send_path "$R3" 30
		wait_for counter_is r2 drop_ipsec_policy -eq $((++dropped))
		ip -n r2 xfrm policy flush
	done

	errors=$(counter r2 tx_errors)
	ip -n r2 xfrm policy add dir out dst "$R3" proto 46 action block
	send_path "$R3" 31
	wait_for counter_is r2 tx_errors -gt "$errors"
	peer "$DOWN" never path
}

test_messages_cross_ipsec()
{
	local ns key=0x000102030405060708090a0b0c0d0e0f

	enable_r2
	for ns in r1 r2; do
		defer ip -n "$ns" xfrm policy flush
		defer ip -n "$ns" xfrm state flush
		ip -n "$ns" -b - <<-EOF
			xfrm state add src 10.1.2.1 dst 10.1.2.2 proto esp spi 1 enc aes $key
			xfrm state add src 10.1.2.2 dst 10.1.2.1 proto esp spi 2 enc aes $key
			xfrm policy add dir in dst 10.1.2.${ns#r} proto 46 tmpl proto esp
			xfrm policy add dir out dst 10.1.2.$((3 - ${ns#r})) proto 46 tmpl proto esp
		EOF
	done
	capture_start r2 to-r1
	on r1 sysctl -qw "${ROUTER_SYSCTLS[@]}"
	rsvp -n r1 interface add to-r2
	defer rsvp -n r1 interface del to-r2
	rsvp -n r1 lsp add secret to 10.1.2.2 from 10.1.2.1 nodev
	defer rsvp -n r1 lsp del secret
	wait_for lsp_is r1 secret up
	capture_expect 2+ esp
	capture_expect 0 'ip.proto == 46'
}

traced()
{
	file_has "$TRACE/trace" "$1"
}

test_tracepoints()
{
	local tracefs=/sys/kernel/tracing netns

	[[ -d $tracefs/instances ]] || mount -t tracefs tracefs "$tracefs"
	TRACE=$tracefs/instances/rsvp-$$
	mkdir "$TRACE"
	defer rmdir "$TRACE"
	echo 1 >"$TRACE"/events/rsvp/enable
	netns=$(stat -c %i /run/netns/r2)

	enable_r2
	family 4
	rsvp -n r2 lsp add traced to "$R3" nodev
	defer rsvp -n r2 lsp del traced
	send_path "$R2" 40 checksum=1
	send_path "$R2" 41
	peer "$UP" expect resv

	expect traced "rsvp_interface: netns=$netns new ifindex=101 up=1"
	expect traced "rsvp_lsp: netns=$netns [a-z]+ name=traced state=signalling"
	expect traced "rsvp_drop: netns=$netns reason=drop_checksum"
	expect traced "rsvp_receive: netns=$netns ifindex=101 type=path src=::ffff:$R1"
	expect traced "rsvp_neighbor: netns=$netns new ifindex=101 address=::ffff:$R1"
	expect traced "rsvp_session: [^#]* tunnel_id=41 [^#]* role=egress state=up label_in=3"
	expect traced "rsvp_send: netns=$netns ifindex=101 type=resv src=::ffff:$R2"
}

run_tests "$@"
