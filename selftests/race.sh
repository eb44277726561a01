#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Everything at once: signalling, dumps, events, traffic, link flaps, namespace
# deletion and module reloads. A debug kernel judges the races; this script
# checks that each kind of work did get done, and that all works afterwards.
#
#   r1 ---- r2 ---- r3
#           |
#         guest            a namespace that comes and goes

# shellcheck source=selftests/lib/forwarding.sh
. "$(dirname "$0")/lib/forwarding.sh"

# It runs this long at least, and until each worker has had so many successes.
: "${RSVP_RACE_SECONDS:=10}" "${RSVP_RACE_ROUNDS:=3}"

WORKERS=(signal dump send flap visit reload)
FLOW='to 192.0.2.3 proto udp dport 9'

configure()
{
	local ns

	for ns in r1 r2 r3; do
		enable_rsvp "$ns" refresh 1s long-refresh off hello 1s
	done
}

signal()
{
	local i batch=

	for i in {1..20}; do
		batch+="lsp del n$i"$'\n'
		batch+="lsp add n$i to 192.0.2.3 path 10.1.2.2 10.2.3.3 nodev"$'\n'
	done
	rsvp -n r1 -force -b - <<-EOF
		$batch
		lsp add t1 to 192.0.2.3 path 10.1.2.2 10.2.3.3
		lsp set t1 bandwidth $((RANDOM))kbit
		lsp add t6 to 2001:db8::3 path 2001:db8:1:2::2 2001:db8:2:3::3
		lsp add gone to 192.0.2.3
		lsp del both
		lsp add both to 192.0.2.3 path 10.1.2.2 10.2.3.3 recovery 1+1 backup 10.1.2.2 10.2.3.3
		sender add $FLOW from 192.0.2.1 sport 9 rate 1mbit
	EOF
	rsvp -n r3 -force -b - <<-EOF
		reservation del $FLOW
		reservation add $FLOW style wf service controlled-load rate 1mbit
	EOF
	ip -n r1 -force -b - <<-EOF
		route replace $FAR4 dev t1
		route replace $FAR6 dev t6
		link del gone
	EOF
	prints transit rsvp -n r2 session show state up
}

dump()
{
	printf '%s show\n' session label neighbor interface lsp stats |
		rsvp -n r$((RANDOM % 2 + 1)) -d -b -
}

send()
{
	local far=("$FAR4" "$FAR6")

	on r1 ping -q -i 0.002 -c 50 -W 0.2 "${far[RANDOM % 2]}"
}

# stopped_or_past BYTES: whether the LSPs have carried traffic since then.
stopped_or_past()
{
	[[ -e $TMP/stop ]] || file_has "$TMP/send" "^.{$1}."
}

# However slow the kernel, the LSPs get to come up between two blows.
await_traffic()
{
	OUTPUT=$(<"$TMP/send")
	(wait_for stopped_or_past ${#OUTPUT})
}

flap()
{
	local link=to-r$((RANDOM % 2 * 2 + 1))

	# The routes are for the echo replies.
	ip -n r2 -b - <<-EOF || return
		link set $link down
		link set $link up
		route replace 192.0.2.1 via 10.1.2.1
		route replace 2001:db8::1 via 2001:db8:1:2::1
	EOF
	await_traffic
	pause 0.$((RANDOM % 10))
}

visit()
{
	local status

	ip -force -b - <<-EOF
		netns add guest
		link add to-r2 netns guest type veth peer to-guest netns r2
	EOF
	ip -n r2 -b - <<<$'address add 10.2.9.2/24 dev to-guest\nlink set to-guest up'
	ip -n guest -b - <<<$'address add 10.2.9.9/24 dev to-r2\nlink set to-r2 up'
	rsvp -n r2 interface add to-guest
	rsvp -n guest -b - <<-EOF
		router set id 192.0.2.9 graceful-restart on
		interface add to-r2
		lsp add t1 to 192.0.2.3 path 10.2.9.2 10.2.3.3
	EOF
	status=$?
	rsvp -n guest router restart
	ip netns del guest
	return "$status"
}

# Unloading is refused while a dump holds the module.
reload()
{
	await_traffic
	until rmmod rsvp || [[ ! -d /sys/module/rsvp ]]; do
		[[ ! -e $TMP/stop ]] || return
	done
	((RANDOM % 2)) || rmmod rsvp_fwd
	modprobe rsvp && configure
}

# Each may fail because of the others, so only successes are counted.
work()
{
	trap - ERR
	set +e
	while [[ ! -e $TMP/stop ]]; do
		if "$1" >/dev/null 2>&1; then
			echo -n . >>"$TMP/$1"
		fi
	done
}

all_have_worked()
{
	local worker

	((SECONDS >= END)) || return
	for worker in "${WORKERS[@]}"; do
		file_has "$TMP/$worker" "^.{$RSVP_RACE_ROUNDS}" || {
			OUTPUT="$worker lags"
			return 1
		}
	done
}

test_everything_at_once()
{
	local worker pids=()

	chain 3 --no-rsvp
	add_far_addresses r3
	on r2 sysctl -qw net.ipv6.conf.all.keep_addr_on_down=1
	configure
	spawn r2 rsvp monitor >"$TMP/events" 2>&1

	defer touch "$TMP/stop"
	END=$((SECONDS + RSVP_RACE_SECONDS))
	for worker in "${WORKERS[@]}"; do
		: >"$TMP/$worker"
		work "$worker" &
		pids+=($!)
	done
	wait_for -t $((RSVP_RACE_SECONDS + 10 * WAIT_TIMEOUT)) all_have_worked
	touch "$TMP/stop"
	wait "${pids[@]}"
	for worker in "${WORKERS[@]}"; do
		OUTPUT=$(<"$TMP/$worker")
		echo "$worker: ${#OUTPUT} rounds"
	done
	expect file_has "$TMP/events" session

	modprobe rsvp
	configure 2>/dev/null || true
	lsp_add r1 last to 192.0.2.3 path 10.1.2.2 10.2.3.3
	ip -n r1 route replace "$FAR4" dev last
	wait_for pings r1 "$FAR4"
}

run_tests "$@"
