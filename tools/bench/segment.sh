#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# How long an LSP from r1 to r6 is out of service when its 1+1 segment takes over.
#
#   r1 - r2 - r3 - r4 - r5 - r6
#              \        /
#               r7 -- r8

# shellcheck source=selftests/lib/failure.sh
. "${0%/*}/../../selftests/lib/failure.sh"
# shellcheck source=tools/bench/lib.sh
. "${0%/*}/lib.sh"

PATH=$TEST_DIR/../build/selftests:$PATH

: "${RSVP_BENCH_RUNS:=3}"
STREAM_RATE=1000
STREAM_WRAPPER="chrt -f 1"

setup()
{
	topology --late-carrier 1-2 2-3 3-4 4-5 5-6 3-7 7-8 5-8
	rsvp -n r3 router set wait-to-restore 100ms
	# shellcheck disable=SC2046 # a word for each hop
	rsvp -n r1 lsp add t1 to 192.0.2.6 path $(hops 1 2 3 4 5 6) \
		segment 1+1 192.0.2.3 $(hops 3 7 8 5) 192.0.2.5
	wait_for segment_is '1 ready'
	start_streams "t1,r1,r6,$FAR4"
}

segment_is()
{
	prints "$1" rsvp -n r1 lsp show t1
}

# measure WHAT A B: cuts that link.
measure()
{
	local gaps=()

	while ((${#gaps[@]} < RSVP_BENCH_RUNS)); do
		forget_losses
		cut_link "$2" "$3"
		wait_for segment_is '1 carrying'
		flowing
		tally t1
		gaps+=("$GAP_US")
		mend_link "$2" "$3"
		wait_for segment_is '1 ready'
	done
	compare "1+1 segment, cut $1: us" "$(median "${gaps[@]}")" 50000 "<=" 1
}

test_segment()
{
	measure "at the merge node" 5 4
	measure "at the branch node" 4 3
}

run_tests "$@"
