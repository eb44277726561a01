# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The frame of every kselftest. A script sources this file, defines functions
# named test_*, and ends with: run_tests "$@"
#
# Each case runs in a subshell under "set -e". What it makes (namespaces, their
# processes, captures) is removed after it. An optional function "setup" runs
# once before the cases, and what that makes stays until the end. Arguments
# select cases by name.

KSFT_SKIP=4

if ((EUID)); then
	echo "1..0 # SKIP needs root"
	exit $KSFT_SKIP
fi

# With a /run/netns of its own, a script can use plain names such as r1, and
# its namespaces vanish with it.
if [[ ${RSVP_PRIVATE_NETNS-} != "$$" ]]; then
	RSVP_PRIVATE_NETNS=$$ exec unshare --mount bash "$0" "$@"
fi
mount --mkdir -t tmpfs netns /run/netns || exit

TEST_DIR=$(cd "${BASH_SOURCE[0]%/*}/.." && pwd)
TEST_NAME=${0##*/}
TEST_NAME=${TEST_NAME%.sh}
PATH=$TEST_DIR:$PATH:/usr/sbin:/sbin
# Scratch files of the script
TMP=$(mktemp -d)
# Files to keep
: "${RSVP_OUT:=$TMP}"
# The modules to load first
: "${TEST_MODULES=rsvp}"

# shellcheck source=selftests/lib/assert.sh
. "$TEST_DIR/lib/assert.sh"
# shellcheck source=selftests/lib/topology.sh
. "$TEST_DIR/lib/topology.sh"
# shellcheck source=selftests/lib/capture.sh
. "$TEST_DIR/lib/capture.sh"

skip()
{
	echo "$*" >"$TMP/skipped"
	exit $KSFT_SKIP
}

# defer COMMAND...: run it when the case ends; the last one deferred runs first.
defer()
{
	DEFERRED=("${*@Q}" "${DEFERRED[@]}")
}

# spawn NS COMMAND...: start it in the background. $! is its process id.
spawn()
{
	nsenter --net="/run/netns/$1" "${@:2}" &
	defer stop_process $! KILL
}

# stop_process PID [SIGNAL]
stop_process()
{
	{ kill -s "${2:-TERM}" "$1" && wait "$1"; } 2>/dev/null || true
}

# Removes all namespaces but those in $KEPT_NS, and the processes in them.
remove_namespaces()
{
	local path process batch=

	for path in /run/netns/*; do
		[[ -e $path && $KEPT_NS != *" $path "* ]] || continue
		for process in /proc/[0-9]*; do
			[[ ! $process/ns/net -ef $path ]] || stop_process "${process##*/}" KILL
		done
		batch+="netns del ${path##*/}"$'\n'
	done
	[[ ! $batch ]] || ip -force -b - <<<"$batch"
}

end_scope()
{
	local status=$? command

	trap - ERR
	set +e
	for command in "${DEFERRED[@]}"; do
		eval "$command"
	done
	remove_namespaces
	return $status
}

begin_scope()
{
	DEFERRED=()
	set -eE
	trap 'echo "status $? from: $BASH_COMMAND" >&2; backtrace' ERR
}

run_case()
{
	local number=$1 name=$2 start=$SECONDS status line

	(
		trap end_scope EXIT
		CASE=$name
		begin_scope
		"test_$name"
	) >"$TMP/log" 2>&1
	status=$?

	while IFS= read -r line || [[ $line ]]; do
		echo "# $line"
	done <"$TMP/log"
	if ((status == KSFT_SKIP)) && [[ -s $TMP/skipped ]]; then
		echo "ok $number $name # SKIP $(<"$TMP/skipped")"
		: >"$TMP/skipped"
	elif ((status)); then
		echo "not ok $number $name"
		return 1
	else
		echo "ok $number $name # $((SECONDS - start)) s"
	fi
}

# Prints the cases in the order of their definition.
list_cases()
{
	local line

	while IFS= read -r line; do
		[[ ! $line =~ ^test_([[:alnum:]_]+)\(\) ]] || echo "${BASH_REMATCH[1]}"
	done <"$0"
}

run_tests()
{
	local cases=("${@#test_}") number=0 failed=0 name module

	# shellcheck disable=SC2034 # capture.sh names its files for the case
	CASE=setup
	KEPT_NS=
	(($#)) || mapfile -t cases < <(list_cases)
	echo "TAP version 13"
	echo "1..${#cases[@]}"

	trap 'KEPT_NS=; end_scope; rm -rf "$TMP"' EXIT
	begin_scope
	for module in $TEST_MODULES; do
		[[ -d /sys/module/$module ]] || modprobe "$module"
	done
	if declare -F setup >/dev/null; then
		setup
	fi
	trap - ERR
	set +e
	printf -v KEPT_NS ' %s ' /run/netns/*

	# Not "run_case || ...": that would turn "set -e" off inside the case.
	for name in "${cases[@]}"; do
		run_case $((++number)) "$name"
		((failed |= $?))
	done
	exit $failed
}
