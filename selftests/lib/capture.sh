# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Captures go to $RSVP_OUT, where tools/check-captures reads them with tshark
# after the run. The functions below apply to the capture started last, or to
# the one whose $CAPTURE (its file's name) the caller has put back.

declare -A CAPTURE_PIDS=()

# capture_start NS DEVICE [PCAP FILTER]
capture_start()
{
	local log

	CAPTURE=$RSVP_OUT/$TEST_NAME-$CASE-$((${#CAPTURE_PIDS[@]} + 1))-$1-$2.pcap
	log=$TMP/${CAPTURE##*/}.log
	: >"$log"
	spawn "$1" tcpdump -Z root -npU --immediate-mode -s 9216 -B 8192 \
		-i "$2" -w "$CAPTURE" "${@:3}" 2>>"$log"
	CAPTURE_PIDS[$CAPTURE]=$!
	defer capture_stop "$CAPTURE"
	wait_for file_has "$log" 'listening on'
}

file_has()
{
	OUTPUT=$(<"$1")
	[[ $OUTPUT =~ $2 ]]
}

# tcpdump drops what it has not yet read when it is told to stop.
capture_drained()
{
	local counts='([0-9]+) packets? captured, ([0-9]+) packets? received by filter, ([0-9]+)'

	file_has "$2" "$counts" &&
		((BASH_REMATCH[1] + BASH_REMATCH[3] >= BASH_REMATCH[2])) && return
	: >"$2"
	! kill -USR1 "$1" 2>/dev/null
}

# capture_stop [FILE]: needed only to stop before the case ends.
capture_stop()
{
	local file=${1:-$CAPTURE} tries pid

	pid=${CAPTURE_PIDS[$file]}
	[[ $pid ]] || return 0
	for ((tries = 0; tries < 50; tries++)); do
		capture_drained "$pid" "$TMP/${file##*/}.log" && break
		pause 0.05
	done
	stop_process "$pid"
	CAPTURE_PIDS[$file]=
}

# capture_expect COUNT FILTER: so many packets match tshark's display filter.
# COUNT is N, N+ (at least N) or N-M.
capture_expect()
{
	echo "$1 ${2//$'\n'/ }" >>"${CAPTURE%.pcap}.expect"
}

# capture_ignore FILTER: these packets are the test's own, and bad on purpose.
capture_ignore()
{
	capture_expect ignore "$1"
}
