#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Past a limit new work is refused and counted, and what is up stays up.
#
#   r1 ---- r2 ---- r3     "kept" runs from r1 to r3; the limits are r2's

# shellcheck source=selftests/lib/forwarding.sh
. "$(dirname "$0")/lib/forwarding.sh"
# shellcheck source=selftests/lib/peer.sh
. "$TEST_DIR/lib/peer.sh"

setup()
{
	chain 3 --no-rsvp
	enable_rsvp r1 hello 1s
	enable_rsvp r2 hello 1s
	enable_rsvp r3 hello 1s
	add_far_addresses r3
	lsp_add r1 kept to 192.0.2.3
	ip -n r1 route add $FAR4 dev kept
}

limit()
{
	router_set r2 "$1" "$2" default
}

# Its first attempt still carries the traffic.
kept_is_untouched()
{
	expect prints '"lsp_id": *1,' rsvp -j -n r2 session show name kept state up
	expect pings r1 "$FAR4"
}

# refused COUNTER LSP-ARGUMENT...
refused()
{
	rsvp -n r1 lsp add extra to 192.0.2.3 nodev "${@:2}"
	defer rsvp -n r1 lsp del extra
	wait_for prints '"reason": *"path.error"' rsvp -j -n r1 lsp show extra
	expect counter_is r2 "$1" -ge 1
	kept_is_untouched
}

test_states()
{
	limit max-states 1
	refused limit_states
}

test_states_from_a_neighbor()
{
	limit max-neighbor-states 1
	refused limit_neighbor_states
}

test_route_length()
{
	limit max-route-length 3
	refused limit_route_length path 10.1.2.2 192.0.2.2 10.2.3.3 192.0.2.3
}

# stranger WORD...: a Path from one more neighbour on r1's link.
stranger()
{
	peer_start p r1 to-r2 10.1.2.7 10.1.2.2
	defer on r1 sysctl -qw "${ROUTER_SYSCTLS[@]}"
	peer p send path session=10.1.2.2,1,10.1.2.7 hop=10.1.2.7 time=30000 request \
		sender=10.1.2.7,1 tspec "$@"
}

test_neighbors()
{
	limit max-neighbors 2
	stranger
	wait_for counter_is r2 limit_neighbors -eq 1
	expect has_sessions r2 1
	kept_is_untouched
}

test_message_size()
{
	limit max-message-size 512
	stranger obj="128,1,$(printf '%01024d' 0)"
	wait_for counter_is r2 limit_message_size -eq 1
	expect has_sessions r2 1
}

# messages NS ADDRESS rx|tx
messages()
{
	field "$3_messages" rsvp -j -n "$1" neighbor show "$2"
}

all_of_r1_arrived()
{
	(($(messages r1 10.1.2.2 tx) == $(messages r2 10.1.2.1 rx)))
}

# The flood shares r1's link, and keeps its queue at r2 overflowing.
test_flood_starves_nobody()
{
	local hellos dropped i batch=

	limit max-input-queue 64
	limit max-neighbor-states 100
	wait_for all_of_r1_arrived
	spawn r1 rsvp_raw flood 10.1.2.9 10.1.2.2
	wait_for counter_is r2 drop_input_queue -gt 0
	hellos=$(counter r1 rx_hello)
	dropped=$(counter r2 drop_input_queue)

	for i in {1..20}; do
		batch+="lsp add during$i to 192.0.2.3 nodev"$'\n'
	done
	rsvp -n r1 -b - <<<"$batch"
	wait_for json_count_is 21 role rsvp -j -n r1 session show state up
	# Longer than the 3.5 intervals after which a neighbour is given up.
	wait_for counter_is r1 rx_hello -ge $((hellos + 8))
	wait_for counter_is r2 drop_input_queue -gt "$dropped"
	stop_process $!

	wait_for all_of_r1_arrived
	for i in r1 r2 r3; do
		expect counter_is "$i" hello_timeouts -eq 0
	done
	kept_is_untouched
}

run_tests "$@"
