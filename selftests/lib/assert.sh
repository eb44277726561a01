# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Conditions return a status and go with wait_for, expect and expect_not.
# Those, and the other expect_* functions, end the case when they fail.

# Seconds that wait_for allows. Only a failing test ever waits this long.
: "${WAIT_TIMEOUT:=${RSVP_WAIT_TIMEOUT:-30}}"

backtrace()
{
	local i

	for ((i = 1; i < ${#FUNCNAME[@]} - 1; i++)); do
		[[ ${FUNCNAME[i]} != run_* ]] || break
		echo "  in ${FUNCNAME[i]}, ${BASH_SOURCE[i]##*/}:${BASH_LINENO[i - 1]}" >&2
	done
}

fail()
{
	echo "$*" >&2
	[[ ! ${OUTPUT-} ]] || echo "last output: ${OUTPUT:0:4000}" >&2
	backtrace
	exit 1
}

# A sleep that starts no process, which is costly in an emulated guest.
exec {NEVER_READY}<> <(:)
pause()
{
	read -r -t "$1" -u "$NEVER_READY" || true
}

# wait_for [-t SECONDS] CONDITION...
wait_for()
{
	local deadline=$((SECONDS + WAIT_TIMEOUT))

	if [[ $1 == -t ]]; then
		deadline=$((SECONDS + $2))
		shift 2
	fi
	OUTPUT=
	until "$@"; do
		((SECONDS <= deadline)) || fail "timed out waiting for: $*"
		pause 0.1
	done
}

not()
{
	! "$@"
}

expect()
{
	OUTPUT=
	"$@" || fail "does not hold: $*"
}

# Use this, not "!", which "set -e" ignores.
expect_not()
{
	expect not "$@"
}

# expect_eq ACTUAL EXPECTED [WHAT]
expect_eq()
{
	OUTPUT=
	[[ $1 == "$2" ]] || fail "${3:-value} is '$1', expected '$2'"
}

# expect_error STATUS REGEX COMMAND...: it exits so, and says so.
expect_error()
{
	local status=0

	OUTPUT=$("${@:3}" 2>&1) || status=$?
	((status == $1)) || fail "status $status, expected $1, from: ${*:3}"
	[[ $OUTPUT =~ $2 ]] || fail "no '$2' from: ${*:3}"
}

# prints REGEX COMMAND...: it succeeds and its output, kept in $OUTPUT, matches.
prints()
{
	OUTPUT=$("${@:2}" 2>&1) && [[ $OUTPUT =~ $1 ]]
}

# json_is FILTER COMMAND...: the jq filter is true of the command's output.
json_is()
{
	OUTPUT=$("${@:2}") && [[ $OUTPUT ]] && jq -e "$1" <<<"$OUTPUT" >/dev/null
}

# field KEY COMMAND...: print the first number, word or string under that key
# in the command's JSON. Much cheaper than jq.
field()
{
	prints "\"$1\": *(\"([^\"]*)\"|([[:alnum:].-]+))" "${@:2}" || return
	echo "${BASH_REMATCH[2]}${BASH_REMATCH[3]}"
}

# lsp_is NS NAME STATE
lsp_is()
{
	prints '"state": *"([a-z]+)"' rsvp -j -n "$1" lsp show "$2" &&
		[[ ${BASH_REMATCH[1]} == "$3" ]]
}

# has_sessions NS COUNT
has_sessions()
{
	local rest

	OUTPUT=$(rsvp -j -n "$1" session show) || return
	rest=${OUTPUT//\"role\"/\"rol\"}
	((${#OUTPUT} - ${#rest} == $2))
}

# counter NS NAME: print one value of "rsvp stats".
counter()
{
	field "$2" rsvp -j -n "$1" stats || fail "no counter '$2' in $1"
}

# counter_is NS NAME OPERATOR VALUE, with an operator of test(1) such as -ge
counter_is()
{
	OUTPUT=$(counter "$1" "$2") || exit
	test "$OUTPUT" "$3" "$4"
}

# pings NS ADDRESS [OPTION...]: one echo request is answered.
pings()
{
	OUTPUT=$(on "$1" ping -n -c 1 -W 5 "${@:3}" "$2" 2>&1)
}
