#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# How long 1+1 LSPs from r1 to r4 are out of service when a link is cut.
#
#        r2 -- r3
#       /        \
#     r1 -- r5 -- r4

# shellcheck source=selftests/lib/failure.sh
. "${0%/*}/../../selftests/lib/failure.sh"
# shellcheck source=tools/bench/lib.sh
. "${0%/*}/lib.sh"

PATH=$TEST_DIR/../build/selftests:$PATH

: "${RSVP_BENCH_RUNS:=3}" "${RSVP_BENCH_PROTECTED:=10000}"
WAIT_TIMEOUT=120
STREAM_RATE=2000
# The streams must not wait for a CPU behind the signalling that they measure.
STREAM_WRAPPER="chrt -f 1"

setup()
{
	topology --late-carrier 1-2 2-3 3-4 1-5 4-5
	rsvp -n r1 router set wait-to-restore 100ms
}

# protect COUNT: so many LSPs. The first and the last have a device and a stream.
protect()
{
	local settings i streams=("last,r1,r4,$FAR4")

	COUNT=$1
	settings="to 192.0.2.4 path $(hops 1 2 3 4) recovery 1+1 backup $(hops 1 5 4)"
	{
		((COUNT == 1)) || echo "lsp add first $settings"
		for ((i = 2; i < COUNT; i++)); do
			echo "lsp add n$i nodev $settings"
		done
		echo "lsp add last $settings"
	} >"$TMP/lsps"
	rsvp -n r1 -b "$TMP/lsps"
	at_rest
	((COUNT == 1)) || streams+=("first,r1,r4,198.51.100.2")
	start_streams "${streams[@]}"
}

all_are_ready()
{
	(($(rsvp -n r1 lsp show | grep -c 'on working path .* ready') == COUNT))
}

at_rest()
{
	wait_for prints 'on working path .* ready' rsvp -n r1 lsp show last
	wait_for all_are_ready
}

# outage A B: cuts that link. Sets $OUTAGE, the longest of any stream in microseconds.
outage()
{
	local name

	forget_losses
	cut_link "$1" "$2"
	wait_for prints 'working path.* (down|signalling)' rsvp -n r1 lsp show last
	flowing
	OUTAGE=0
	for name in "${STREAMS[@]}"; do
		tally "$name"
		OUTAGE=$((GAP_US > OUTAGE ? GAP_US : OUTAGE))
	done
}

# median_outage A B
median_outage()
{
	local outages=() run

	for ((run = 0; run < RSVP_BENCH_RUNS; run++)); do
		outage "$1" "$2"
		outages+=("$OUTAGE")
		mend_link "$1" "$2"
		at_rest
	done
	OUTAGE=$(median "${outages[@]}")
}

test_one_lsp()
{
	defer rsvp -n r1 lsp del last
	protect 1
	median_outage 4 3
	compare "1 LSP, cut at the selecting router: us" "$OUTAGE" 10000 "<=" 1
	median_outage 3 2
	compare "1 LSP, cut a router away: us" "$OUTAGE" 50000 "<=" 1
}

test_many_lsps()
{
	local before

	protect "$RSVP_BENCH_PROTECTED"
	outage 4 3
	compare "$COUNT LSPs, cut at the selecting router: us" "$OUTAGE" 10000 "<=" 1
	mend_link 4 3
	at_rest

	before=$(counter r3 tx_notify)
	outage 3 2
	figure "$COUNT LSPs, cut a router away: us" "$OUTAGE"
	figure "Notify messages that told the selecting router" \
		$(($(counter r3 tx_notify) - before))
}

run_tests "$@"
