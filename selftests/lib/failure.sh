# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Links and routers that fail under numbered traffic. Routers are given by their
# numbers. Make the topology with --late-carrier. Sources the frame too.

# shellcheck source=selftests/lib/forwarding.sh
. "${BASH_SOURCE[0]%/*}/forwarding.sh"

# Datagrams a second in each stream, at the most
: "${STREAM_RATE:=100}"

# route_streams NAME,FROM_NS,TO_NS,ADDRESS[,DEVICE]...: give TO_NS the address,
# and route it in FROM_NS over the tunnel DEVICE, or else NAME, and nowhere else.
route_streams()
{
	local -A commands=()
	local stream name from to address device ns

	for stream; do
		IFS=, read -r name from to address device <<<"$stream"
		commands[$to]+="address replace $address dev lo"$'\n'
		commands[$from]+="route replace $address dev ${device:-$name}"$'\n'
	done
	for ns in "${!commands[@]}"; do
		ip -n "$ns" -b - <<<"${commands[$ns]}"
	done
}

# start_streams STREAM...: routes them, and returns once all flow. They run
# until the case ends, or "setup" and with it the script.
start_streams()
{
	local stream name from to address specs=() pipe=$TMP/streams.$BASHPID.$RANDOM

	route_streams "$@"
	STREAMS=()
	for stream; do
		IFS=, read -r name from to address _ <<<"$stream"
		STREAMS+=("$name")
		specs+=("$name,$from,$to,$address")
	done
	mkfifo "$pipe".{in,out}
	# shellcheck disable=SC2086 # it may be a command with options, or nothing
	${STREAM_WRAPPER-} streams "$STREAM_RATE" "$WAIT_TIMEOUT" "${specs[@]}" \
		<"$pipe.in" >"$pipe.out" &
	defer stop_process $! KILL
	exec {STREAMS_IN}>"$pipe.in" {STREAMS_OUT}<"$pipe.out"
	forget_losses
}

ask_streams()
{
	echo "$*" >&"$STREAMS_IN"
	read -r OUTPUT <&"$STREAMS_OUT" || fail "the streams have ended"
}

# flowing [NAME...]: wait until new datagrams arrive on these streams, or on all.
flowing()
{
	ask_streams flowing "$@"
	[[ $OUTPUT == ok ]] || fail "stream ${OUTPUT#* } does not flow"
}

# stopped [NAME...]: wait until none do.
stopped()
{
	ask_streams stopped "$@"
	[[ $OUTPUT == ok ]] || fail "stream ${OUTPUT#* } still flows"
}

# tally NAME: sets $RECEIVED, $LOST, $DOUBLED and $GAP_US (the longest outage),
# and starts the count anew. A loss counts once the stream flows again.
tally()
{
	ask_streams count "$1"
	# shellcheck disable=SC2034 # for the caller
	read -r _ RECEIVED _ LOST _ DOUBLED _ GAP_US <<<"$OUTPUT"
}

# forget_losses [NAME...]: wait until they flow, and count from there.
# shellcheck disable=SC2120
forget_losses()
{
	local name

	(($#)) || set -- "${STREAMS[@]}"
	flowing "$@"
	for name; do
		tally "$name"
	done
}

# survived LOST DOUBLED [NAME...]: they flow, and since the last count each has
# lost and doubled at most so many. LOST may be "any": what waits for a timer or
# for signalling loses more on a slower machine. Prints the counts.
survived()
{
	local lost=$1 doubled=$2 name

	shift 2
	(($#)) || set -- "${STREAMS[@]}"
	flowing "$@"
	for name; do
		tally "$name"
		((!LOST && !DOUBLED)) ||
			echo "$name: lost $LOST in $((GAP_US / 1000)) ms, doubled $DOUBLED"
		[[ $lost == any ]] || ((LOST <= lost)) || fail "$name lost more than $lost"
		((DOUBLED <= doubled)) || fail "$name doubled more than $doubled"
	done
}

# cut_link A B [DEVICE]: set it down at rB, so that rA only loses its carrier.
# DEVICE is rB's end, to-rA by default. It is mended when the case ends.
cut_link()
{
	ip -n "r$2" link set "${3:-to-r$1}" down
	defer mend_link "$@"
}

# mend_link A B [DEVICE]: with the addresses and routes that rB lost.
mend_link()
{
	{
		echo "link set ${3:-to-r$1} up"
		address_commands "$2"
		route_commands "$2"
	} >"$TMP/mend"
	ip -n "r$2" -force -b "$TMP/mend" 2>/dev/null || true
}

# kill_router N: it falls silent with its carriers up, so that only Hellos tell.
# It is revived when the case ends.
kill_router()
{
	local peer batch=

	for peer in ${PEERS[$1]}; do
		batch+="qdisc replace dev to-r$peer root pfifo limit 0"$'\n'
	done
	tc -n "r$1" -b - <<<"$batch"
	defer revive_router "$1"
}

revive_router()
{
	local peer batch=

	for peer in ${PEERS[$1]}; do
		batch+="qdisc del dev to-r$peer root"$'\n'
	done
	tc -n "r$1" -force -b - <<<"$batch" 2>/dev/null || true
}

# hops N...: print the strict hops of a route over these routers, after the first.
hops()
{
	local from=$1 to net4 net6 list=()

	for to in "${@:2}"; do
		link_prefixes "$from" "$to"
		list+=("$net4$to")
		from=$to
	done
	echo "${list[*]}"
}
