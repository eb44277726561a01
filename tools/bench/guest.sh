#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The benchmarks of the real modules. r2 is the router under test and has CPU 1
# to itself; rsvp-load plays r1 and r3 on CPU 0. A missed target is printed as
# such. Only a wrong result fails.

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/../../selftests/lib/lib.sh"
# shellcheck source=tools/bench/lib.sh
. "${0%/*}/lib.sh"

: "${RSVP_BENCH_RUNS:=5}" "${RSVP_BENCH_MOST:=1000000}"

# time_setup NAME LOAD_OPTION...: adds a rate to the array NAME.
time_setup()
{
	local -n rates=$1

	load_start -n 30000 "${@:2}"
	load setup
	rates+=($((30000 * 1000000 / R[us])))
	load teardown
	load_stop
}

test_setup_rate()
{
	local relay=() plain=() bundled=() run relay_pid

	network
	for ((run = 0; run < RSVP_BENCH_RUNS; run++)); do
		spawn r2 taskset -c 1 rsvp-relay 10.1.2.1 10.2.3.3
		relay_pid=$!
		wait_for prints ':002E ' on r2 cat /proc/net/raw
		load_start -n 30000
		load setup
		relay+=($((30000 * 1000000 / R[us])))
		load_stop
		stop_process "$relay_pid"

		router_on
		time_setup plain
		router_off
		router_on
		time_setup bundled -b
		router_off
	done
	figure "relay: Path and Resv pairs a second" "$(median "${relay[@]}")"
	compare "set-up without Bundle: LSPs a second" "$(median "${plain[@]}")" \
		"$(median "${relay[@]}")" ">=" 1
	compare "set-up with Bundle: LSPs a second" "$(median "${bundled[@]}")" \
		"$(median "${relay[@]}")" ">=" 3
}

# cpu_cost COMMAND STATES: the median of the router's nanoseconds a state.
cpu_cost()
{
	local costs=() run before

	for ((run = 0; run < 3; run++)); do
		before=$(router_cpu_us)
		load "$1"
		costs+=($((($(router_cpu_us) - before) * 1000 / $2)))
	done
	COST=$(median "${costs[@]}")
}

test_refresh_cost()
{
	local full

	network
	router_on refresh 20min
	load_start -n 50000 -b
	load setup
	cpu_cost "refresh 1" 100000
	full=$COST
	cpu_cost "srefresh 40" 4000000
	expect_eq "${R[nacks]} ${R[errors]}" "0 0"
	figure "refresh by Srefresh: ns of the router's CPU a state" "$COST"
	compare "refresh by a full message: ns" "$full" "$COST" ">=" 20
}

# measure_size COUNT: adds to $SETUP, $REFRESH and $DUMP, in ns an LSP.
measure_size()
{
	local count=$1 rounds=$((RSVP_BENCH_MOST / $1)) times=() run

	load_start -n "$count" -b
	for ((run = 0; run < (rounds > 1 ? 3 : 1); run++)); do
		((!run)) || load teardown
		load setup
		times+=($((R[us] * 1000 / count)))
	done
	SETUP+=("$(median "${times[@]}")")
	cpu_cost "srefresh $((2 * rounds))" $((2 * rounds * count))
	REFRESH+=("$COST")
	read_result "$(on r2 taskset -c 1 rsvp-dump $((rounds / 10 + 1)))"
	expect_eq "${R[sessions]}" $(((rounds / 10 + 1) * count))
	DUMP+=($((R[us] * 1000 / R[sessions])))
	load_stop
}

# spread WHAT FIGURE...
spread()
{
	local sorted

	mapfile -t sorted < <(printf '%s\n' "${@:2}" | sort -n)
	figure "$1: ns an LSP at each size" "${*:2}"
	compare "$1: dearest against cheapest" "${sorted[-1]}" "${sorted[0]}" "<=" 2
}

test_scaling()
{
	local count sizes=($((RSVP_BENCH_MOST / 100)) $((RSVP_BENCH_MOST / 10)) "$RSVP_BENCH_MOST")

	SETUP=() REFRESH=() DUMP=()
	network
	for count in "${sizes[@]}"; do
		router_on refresh 20min
		measure_size "$count"
		router_off
	done
	figure "sizes: LSPs" "${sizes[*]}"
	spread set-up "${SETUP[@]}"
	spread refresh "${REFRESH[@]}"
	spread dump "${DUMP[@]}"
}

# measure_memory WHAT COUNT LOAD_OPTION...: leaves the LSPs up.
measure_memory()
{
	local before

	load_start -n "$2" -b "${@:3}"
	before=$(free_bytes)
	load setup
	compare "$1: bytes each" $(((before - $(free_bytes)) / $2)) 768 "<=" 1
}

test_hold()
{
	network
	router_on hello 1s refresh 15s
	measure_memory "$RSVP_BENCH_MOST transit LSPs on one route" "$RSVP_BENCH_MOST" -r 15000
	# Six periods, since a state that got no refresh at all would outlast three.
	load hold 90
	figure "held for six refresh periods: LSPs" "${R[up]}"
	figure "longest time between Hellos, sent each second: ms" "${R[hello_gap_ms]}"
	expect_eq "${R[up]}" "$RSVP_BENCH_MOST"
	expect_eq "${R[errors]} ${R[tears]} ${R[timeouts]} ${R[nacks]} ${R[hello_restarts]}" "0 0 0 0 0"
	expect counter_is r2 path_timeouts -eq 0
	expect counter_is r2 resv_timeouts -eq 0
	expect json_is 'all(.flaps == 0)' rsvp -n r2 -j neighbor show
	compare "Srefresh on the wire: bytes for 1000 states" \
		$((R[srefresh_bytes] * 1000 / R[srefresh_ids])) 4200 "<=" 1
}

test_memory_unshared()
{
	network
	router_on bandwidth 100tbit
	measure_memory "transit LSPs, each with another bandwidth" $((RSVP_BENCH_MOST / 4)) -d
}

# swap_rate NAME LABEL: adds to the array NAME the packets a second that r2 swaps.
swap_rate()
{
	local -n swap_rates=$1
	local packets=200000 before mac

	mac=$(field address ip -n r2 -j link show to-r1)
	before=$(sent_packets r2 to-r3)
	# pktgen would randomise a label with the bottom-of-stack bit set.
	on r1 bash -e <<-END
		echo rem_device_all >/proc/net/pktgen/kpktgend_1
		echo add_device to-r2 >/proc/net/pktgen/kpktgend_1
		for setting in "count $packets" "pkt_size 64" "dst 10.2.3.3" "dst_mac $mac" \
			"mpls $(printf %08x $(($2 << 12 | 64)))"; do
			echo "\$setting" >/proc/net/pktgen/to-r2
		done
		echo start >/proc/net/pktgen/pgctrl
	END
	(($(sent_packets r2 to-r3) - before >= packets))
	[[ $(on r1 cat /proc/net/pktgen/to-r2) =~ ([0-9]+)pps ]]
	swap_rates+=("${BASH_REMATCH[1]}")
}

test_swap_rate()
{
	local ours=() stock=() run

	modprobe -a pktgen mpls_router
	chain 3 --no-rsvp
	on r2 sysctl -qw net.mpls.platform_labels=16384 net.mpls.conf.to-r1.input=1
	ip -n r2 -M route add 1000 as 2000 via inet 10.2.3.3
	pings r2 10.2.3.3
	for ((run = 0; run < RSVP_BENCH_RUNS; run++)); do
		swap_rate stock 1000
		enable_rsvp r2
		load_start -n 1
		load setup
		swap_rate ours "${R[label]}"
		load_stop
		router_off
	done
	figure "af_mpls: packets swapped a second" "$(median "${stock[@]}")"
	compare "rsvp_fwd: packets swapped a second" "$(median "${ours[@]}")" \
		"$(median "${stock[@]}")" ">=" 1
}

run_tests "$@"
