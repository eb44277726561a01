#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# How long LSPs from r1 to r3 are out of service when r2 repairs them over a bypass.
#
#     r1 -- r2 ---- r3
#             \    /
#               r4

# shellcheck source=selftests/lib/failure.sh
. "${0%/*}/../../selftests/lib/failure.sh"
# shellcheck source=tools/bench/lib.sh
. "${0%/*}/lib.sh"

PATH=$TEST_DIR/../build/selftests:$PATH
: "${RSVP_BENCH_REPAIRED:=100000}"
WAIT_TIMEOUT=300
STREAM_RATE=2000
# The streams must not wait for a CPU behind the signalling that they measure.
STREAM_WRAPPER="chrt -f 1"

# repair COUNT: sets $OUTAGE, in microseconds, of the LSP that was signalled last.
repair()
{
	local settings="to 192.0.2.3 path 10.1.2.2 10.2.3.3 fast-reroute link" i

	rsvp -n r3 router set egress-label allocate
	{
		for ((i = 1; i < $1; i++)); do
			echo "lsp add n$i nodev $settings"
		done
		echo "lsp add last $settings"
	} >"$TMP/lsps"
	rsvp -n r1 -b "$TMP/lsps"
	wait_for prints "\"bypass_users\": *$1\\b" rsvp -j -n r2 lsp show round
	wait_for tunnel_is_up r1 last
	start_streams "last,r1,r3,$FAR4"

	cut_link 2 3
	wait_for counter_is r2 local_repairs -ge "$1"
	flowing
	tally last
	((!DOUBLED))
	echo "$1 LSPs: $LOST datagrams lost"
	# With no loss, it was shorter than the time between two datagrams.
	OUTAGE=$((LOST ? GAP_US : 1000000 / STREAM_RATE))
}

network()
{
	topology --late-carrier 1-2 2-3 2-4 3-4
	ip -n r3 route add 192.0.2.2 via 10.3.4.4 metric 3000
	lsp_add r2 round to 192.0.2.3 path 10.2.4.4 10.3.4.3 bypass to-r3
}

test_one_lsp()
{
	network
	repair 1
	echo "$OUTAGE" >"$RSVP_OUT/one-lsp"
	compare "1 LSP repaired: us" "$OUTAGE" 10000 "<=" 1
}

test_many_lsps()
{
	network
	repair "$RSVP_BENCH_REPAIRED"
	compare "the last of $RSVP_BENCH_REPAIRED LSPs repaired: us" "$OUTAGE" 10000 "<=" 1
	compare "and against 1 LSP: us" "$OUTAGE" "$(<"$RSVP_OUT/one-lsp")" "<=" 2
}

# mpls_routes VERB LABELS GATEWAY: a batch with a route for each LSP.
mpls_routes()
{
	seq -f "route $1 %.0f as $2 via inet $3" 16 $((RSVP_BENCH_REPAIRED + 15)) >"$TMP/routes"
}

test_af_mpls()
{
	local start

	modprobe mpls_router
	topology --no-rsvp 2-3 2-4
	on r2 sysctl -qw net.mpls.platform_labels=$((RSVP_BENCH_REPAIRED + 16))
	mpls_routes add 2000 10.2.3.3
	ip -n r2 -M -b "$TMP/routes"
	mpls_routes replace 3000/2000 10.2.4.4
	start=${EPOCHREALTIME/./}
	ip -n r2 -M -b "$TMP/routes"
	figure "af_mpls, $RSVP_BENCH_REPAIRED routes replaced: us" $((${EPOCHREALTIME/./} - start))
}

run_tests "$@"
