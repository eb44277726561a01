#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Circuits across four switches, with rsvpd and rsvp-driver-vlan on each. All
# signalling crosses r9, a plain IP router.
#
#   h1 -- r1 ==== r2 ==== r3 ==== r4 -- h4
#          :      :       :       :
#          +......+.. r9 .+.......+
#
# Each ==== is four fibers: wdm and wdm6 (controlled over IPv6) for wavelengths,
# sdh for time slots, and dark to be switched whole.

TEST_MODULES="rsvp 8021q sch_ingress cls_matchall act_mirred"
# shellcheck source=selftests/lib/failure.sh
. "$(dirname "$0")/lib/failure.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"
# shellcheck source=selftests/lib/restart.sh
. "$TEST_DIR/lib/restart.sh"

SWITCHES=(r1 r2 r3 r4)
ROUTE="to 192.0.2.4 path 192.0.2.2 192.0.2.3 192.0.2.4"
# By the lower end of a fiber. Two wavelengths are on all of them.
GRIDS=('' 193.1THz-193.4THz 193.2THz-193.5THz 193.3THz-193.6THz)
# RFC 6205: the DWDM grid, 100 GHz apart, n = 2. The driver gives it VLAN 2050.
THZ_193_3=0x22000002

# fiber_lines SELF PEER
fiber_lines()
{
	local to="remote-router 192.0.2.$2" v4="control 192.0.2.$2"
	local lambdas="switching lsc channels ${GRIDS[$1 < $2 ? $1 : $2]}"

	cat <<-EOF
		interface add wdm-r$2 $to $v4 id 1$2 remote-id 1$1 $lambdas
		interface add wdm6-r$2 $to control 2001:db8::$2 id 2$2 remote-id 2$1 $lambdas
		interface add sdh-r$2 $to $v4 id 3$2 remote-id 3$1 switching tdm \
			channels 1,0,0,0,0-4,0,0,0,0
		interface add dark-r$2 $to $v4 id 4$2 remote-id 4$1 switching fsc channels 1
	EOF
}

# configure_switch NUMBER DRIVER
configure_switch()
{
	{
		echo "driver $2"
		echo "router set label-conversion off upcall-timeout 1min"
		echo "interface add to-r9"
		(($1 == 1)) || fiber_lines "$1" $(($1 - 1))
		(($1 == 4)) || fiber_lines "$1" $(($1 + 1))
		(($1 != 4)) || echo "tail add client from 192.0.2.1 lsp blue port to-h4"
		(($1 != 4)) || echo "tail add client6 from 2001:db8::1 port to-h4"
	} >"$TMP/r$1.conf"
}

# A driver that keeps what it is told, and refuses or ignores it.
write_mock_driver()
{
	cat >"$TMP/mock" <<-'EOF'
		#!/bin/bash
		while read -r verb id rest; do
			echo "$verb $id $rest" >>"$0.log"
			case $verb-$1 in
			hello-*) echo "hello 1" ;;
			connect-refuse) printf 'fail %s the mirror is \033[1mstuck\n' "$id" ;;
			esac
		done
	EOF
	# The real one, and the lines that the test writes to a pipe.
	cat >"$TMP/monitored" <<-'EOF'
		#!/bin/bash
		cat <>"$0.pipe" &
		exec rsvp-driver-vlan
	EOF
	chmod +x "$TMP/mock" "$TMP/monitored"
	mkfifo "$TMP/monitored.pipe"
}

# The agent and its driver get by with the capability that the systemd unit gives.
start_switch()
{
	start_agent "$1" setpriv --bounding-set -all,+net_admin
	wait_for logs "$1" 'driver: running'
}

setup()
{
	local kind n

	topology --no-rsvp 1-9 2-9 3-9 4-9
	for kind in wdm wdm6 sdh dark; do
		add_fibers $kind 1-2 2-3 3-4
	done
	add_client 1 1
	add_client 4 4
	write_mock_driver
	for n in 1 2 3 4; do
		configure_switch $n rsvp-driver-vlan
		start_switch r$n
	done
}

# use_driver NUMBER DRIVER
use_driver()
{
	configure_switch "$@"
	reload_agent "r$1"
	wait_for logs "r$1" 'driver: running'
}

# has_channels NS COUNT: VLAN devices that the driver made.
has_channels()
{
	local rest

	OUTPUT=$(ip -n "$1" -br link show type vlan) || return
	rest=${OUTPUT//@/}
	((${#OUTPUT} - ${#rest} == $2))
}

# Index and name only: the kernel sets a new device's state up to a second later.
channel_devices()
{
	ip -n "$1" -o link show type vlan | cut -d: -f1,2
}

clear_circuits()
{
	local ns

	delete_lsps r1
	for ns in "${SWITCHES[@]}"; do
		wait_for has_sessions "$ns" 0
		wait_for has_channels "$ns" 0
	done
}

# circuit NAME SETTING...: from r1 to r4, until the case ends.
circuit()
{
	[[ ${DEFERRED[*]} == *clear_circuits* ]] || defer clear_circuits
	rsvp -n r1 -b - <<<"lsp add $*"
}

# light_up SETTING...: the circuit "blue" joins the two hosts.
light_up()
{
	circuit blue bidirectional port to-h1 "$@"
	wait_for lsp_is r1 blue up
	ip -n h1 neighbor flush dev eth0
	expect pings h1 198.51.100.4 -s 1472 -M "do"
}

is_dark()
{
	not pings h1 198.51.100.4 -W 0.3
}

# has_failed NAME CODE VALUE NODE
has_failed()
{
	fails_with r1 "$1" "\"code\": *$2,[^}]*\"value\": *$3,[^}]*\"node\": *\"$4\""
}

test_wavelength_path()
{
	local path="rsvp.msg == 1 && ip.src == 192.0.2.2 && ip.dst == 192.0.2.3"

	capture_start r9 to-r3
	capture_expect 1+ "$path && rsvp.label_request.switching_type == 150 &&
		rsvp.label_request.lsp_encoding_type == 8 && rsvp.upstream_label &&
		rsvp.label_set && rsvp.ifid_tlv.interface_id == 13"
	capture_expect 1+ "rsvp.msg == 2 && ip.src == 192.0.2.3 &&
		rsvp.label.generalized_label == $THZ_193_3"
	capture_expect 1+ "rsvp.msg == 3 && rsvp.error.error_code == 24 && rsvp.error_value == 11"
	capture_expect 0 "icmp.type == 8 || (rsvp && ip.opt.ra)"
	capture_start r2 wdm-r3
	capture_expect 1+ "vlan.id == 2050 && icmp.type == 8"
	capture_expect 1+ "vlan.id == 2050 && icmp.type == 0"
	capture_expect 0 "rsvp || (icmp && !(vlan.id == 2050))"

	expect is_dark
	light_up switching lsc "$ROUTE"
	expect prints '193\.3THz' rsvp -n r2 -d session show
	expect pings h4 198.51.100.1

	circuit green switching lsc bidirectional "$ROUTE"
	wait_for lsp_is r1 green up
	expect prints '193\.4THz' rsvp -n r3 -d session show name green
	expect has_channels r3 4
	circuit red switching lsc bidirectional "$ROUTE"
	wait_for has_failed red 24 11 192.0.2.3
	expect_not lsp_is r1 red up
	expect pings h1 198.51.100.4
}

test_graceful_deletion()
{
	light_up switching lsc "$ROUTE"
	capture_start r9 to-r4
	capture_expect 1+ "rsvp.msg == 1 && rsvp.admin_status.delete == 1 &&
		rsvp.admin_status.reflect == 1"
	capture_expect 1+ "rsvp.msg == 2 && rsvp.admin_status.delete == 1"
	capture_expect 1+ "rsvp.msg == 5"
	capture_expect 0 "rsvp.msg == 3"
	# Well before the fall-back of 30 s would do it.
	rsvp -n r1 lsp del blue
	wait_for -t 20 has_sessions r4 0
	clear_circuits
	expect is_dark
	expect prints '^$' tc -n r1 filter show dev to-h1 ingress
}

test_fiber_cut()
{
	light_up switching lsc "$ROUTE"
	capture_start r9 to-r1
	capture_expect 1+ "rsvp.msg == 3 && rsvp.ifid_tlv.interface_id == 13"
	defer ip -n r3 link set wdm-r2 up
	ip -n r3 link set wdm-r2 down
	wait_for logs r2 'loss of signal on wdm-r3'
	wait_for prints '"signal_lost": *true' rsvp -j -n r2 interface show wdm-r3
	wait_for not lsp_is r1 blue up
	wait_for has_sessions r4 0
	expect pings r2 192.0.2.3

	ip -n r3 link set wdm-r2 up
	wait_for lsp_is r1 blue up
	expect pings h1 198.51.100.4
}

test_driver_fails()
{
	local asked="connect [0-9]+ switching=lsc encoding=8 [^:]* direction=reverse in=wdm-r3"

	defer use_driver 2 rsvp-driver-vlan
	use_driver 2 "$TMP/mock refuse"
	circuit "a;\$b" switching lsc bidirectional "$ROUTE"
	wait_for has_failed "a;\$b" 24 9 192.0.2.2
	expect logs r2 'failed: the mirror is \\x1b\[1mstuck'
	expect counter_is r2 connect_failures -ge 1
	expect file_has "$TMP/mock.log" "$asked in-label=0x22[0-9a-f]{6} out=wdm-r1 .* name=a%3B%24b"
	clear_circuits

	use_driver 2 "$TMP/mock ignore"
	: >"$TMP/mock.log"
	rsvp -n r2 router set upcall-timeout 200ms
	circuit blue switching lsc bidirectional "$ROUTE"
	wait_for has_failed blue 24 9 192.0.2.2
	expect counter_is r2 connect_timeouts -ge 1
	wait_for file_has "$TMP/mock.log" 'disconnect [0-9]+ switching=lsc'
	expect has_sessions r3 0
}

test_channel_goes_dark()
{
	local green

	defer use_driver 3 rsvp-driver-vlan
	use_driver 3 "$TMP/monitored"
	light_up switching lsc "$ROUTE"
	circuit green switching lsc "$ROUTE"
	wait_for lsp_is r1 green up
	green=$(active r1 green lsp_id)

	printf '%s\n' "signal lost" "signal lost wdm-r2 $THZ_193_3" >"$TMP/monitored.pipe"
	wait_for prints '"history".*"node": *"192.0.2.3"' rsvp -j -n r1 lsp show blue
	expect logs r3 'ignoring a bad line.*loss of signal on wdm-r2, channel'
	expect_eq "$(active r1 green lsp_id)" "$green" "the other circuit's LSP id"
}

test_time_slots()
{
	capture_start r9 to-r3
	capture_expect 1+ "rsvp.msg == 1 && rsvp.label_request.switching_type == 100 &&
		rsvp.tspec.signal_type == 6 && rsvp.tspec.multiplier == 1"
	capture_expect 1+ "rsvp.msg == 2 && rsvp.flowspec.signal_type == 6 &&
		rsvp.label.generalized_label == 0x10000"
	light_up switching tdm signal vc-4 "$ROUTE"
	expect prints '@sdh-r3' ip -n r2 -br link show type vlan
}

# The channels are VLANs 1 and 2 at the hosts, however the fibers between have them.
test_mirrored_waveband()
{
	local n

	for n in 1 4; do
		defer ip -n "h$n" link del second
		ip -n "h$n" -b - <<-EOF
			link add second link eth0 up type vlan id 2
			address add 203.0.113.$n/24 dev second
		EOF
	done
	defer rsvp -n r2 interface set wdm-r1 mirror off
	rsvp -n r2 interface set wdm-r1 mirror on
	circuit blue switching lsc bidirectional waveband width 2 port to-h1 "$ROUTE"
	wait_for lsp_is r1 blue up
	capture_start r2 wdm-r1
	capture_expect 1 "vlan.id == 2050 && icmp.type == 8"
	capture_start r2 wdm-r3
	capture_expect 1 "vlan.id == 2051 && icmp.type == 8"
	expect pings h1 203.0.113.4
}

test_whole_fiber()
{
	light_up switching fsc "$ROUTE"
	expect has_channels r2 0
	clear_circuits
	wait_for prints '^$' tc -n r2 filter show dev dark-r1 ingress
}

test_ipv6_control_network()
{
	capture_start r9 to-r3
	capture_expect 1+ "rsvp.msg == 1 && ipv6.src == 2001:db8::2 && ipv6.dst == 2001:db8::3 &&
		rsvp.ifid_tlv.interface_id == 23"
	light_up switching lsc to 2001:db8::4 path 2001:db8::2 2001:db8::3 2001:db8::4
	expect prints '@wdm6-r3' ip -n r2 -br link show type vlan
}

# The last case, as r2's new agent ends with it.
test_restarts_under_traffic()
{
	local before ping agent=${AGENTS[r2]}

	light_up switching lsc "$ROUTE"
	before=$(channel_devices r2)
	circuit green switching lsc "$ROUTE"
	wait_for lsp_is r1 green up
	spawn h1 ping -n -i 0.05 198.51.100.4 >"$TMP/ping"
	ping=$!
	wait_for file_has "$TMP/ping" 'bytes from'

	: >"$TMP/r2.log"
	kill -KILL "$(pgrep -P "$agent")"
	wait_for logs r2 'ended with signal 9.*running, with 3 cross-connects'

	kill -KILL "$agent"
	wait_for prints 'not running' rsvp -n r2 router show
	rsvp -n r1 lsp del green
	wait_for has_sessions r2 1
	expect has_channels r2 4
	start_switch r2
	wait_for has_channels r2 2
	expect_eq "$(channel_devices r2)" "$before" "the channels"

	stop_process "$ping" INT
	expect file_has "$TMP/ping" '([0-9]+) packets transmitted, ([0-9]+) received'
	# The last one may have been on its way.
	expect test $((BASH_REMATCH[1] - BASH_REMATCH[2])) -le 1
	clear_circuits
}

# The driver's devices are the cross-connects: the same ones must stay.
test_graceful_restart()
{
	local ns devices

	# The case before this one kills it.
	[[ -d /proc/${AGENTS[r2]} ]] || start_switch r2
	for ns in "${SWITCHES[@]}"; do
		echo "router set $GRACEFUL" >>"$TMP/$ns.conf"
		sed -i "s/^interface add wdm-r. /&hello $HELLO /" "$TMP/$ns.conf"
		reload_agent "$ns"
	done
	light_up switching lsc "$ROUTE"
	# The IPv6 controllers of an earlier case may be there too.
	wait_for json_is 'map(select((.address | startswith("192.0.2.")) and .hello_state == "up" and
		.restart_phase == "normal")) | length == 2' rsvp -j -n r2 neighbor show
	devices=$(channel_devices r2)
	start_streams light,h1,h4,198.51.100.4,eth0

	rsvp -n r2 router restart
	recovered r2
	survived 0 0
	rmmod rsvp
	defer modprobe rsvp
	wait_for logs r2 'has been unloaded'
	flowing
	modprobe rsvp
	recovered "${SWITCHES[@]}"
	survived 0 0
	expect lsp_is r1 blue up
	expect_eq "$(channel_devices r2)" "$devices" "the cross-connects"
}

run_tests "$@"
