# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Scripted neighbours. rsvp_peer.c lists the commands, and peer_words.c the
# words for objects.

declare -A PEER_COMMANDS=() PEER_ANSWERS=()

# peer_start NAME NS DEVICE OWN-ADDRESS ROUTER-ADDRESS
# NS stops forwarding, so that what the peer hears goes no further.
peer_start()
{
	local fifo=$TMP/$CASE-peer-$1 commands answers

	mkfifo "$fifo.in" "$fifo.out"
	# shellcheck disable=SC2016 # for the inner shell
	spawn "$2" sh -c 'echo 0 >/proc/sys/net/ipv4/ip_forward
		echo 0 >/proc/sys/net/ipv6/conf/all/forwarding
		exec rsvp_peer "$@" <"$0.in" >"$0.out"' "$fifo" "${@:3}"
	exec {commands}>"$fifo.in" {answers}<"$fifo.out"
	PEER_COMMANDS[$1]=$commands
	PEER_ANSWERS[$1]=$answers
	peer "$1" timeout "$WAIT_TIMEOUT"
}

# peer NAME COMMAND...: ends the case if it fails. After "expect", $HEARD is the
# message. Quote patterns that the shell would expand.
peer()
{
	local answer command=${*:2}

	echo "${command//$'\n'/ }" >&"${PEER_COMMANDS[$1]}"
	read -r -u "${PEER_ANSWERS[$1]}" answer || answer="it has exited"
	[[ $answer == ok* ]] || OUTPUT='' fail "peer $1, ${command:0:500}: $answer"
	[[ $2 != expect ]] || HEARD=${answer#ok }
}

# heard NAME: print the values of the first such word in $HEARD.
heard()
{
	[[ " $HEARD " =~ \ $1=([^ ]*) ]] || fail "no $1 in: $HEARD"
	echo "${BASH_REMATCH[1]}"
}
