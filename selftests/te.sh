#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Admission control, preemption, draining and affinities, with no agent.
#
#   r1 - r2 - r3    r2's link to r3 has 100 Mbit/s

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"

setup()
{
	chain 3
}

begin()
{
	rsvp -n r2 interface set to-r3 bandwidth 100mbit
	defer wait_for has_sessions r2 0
	capture_start r2 to-r1
}

# add NAME SETTING...
add()
{
	rsvp -n r1 lsp add "$1" to 192.0.2.3 "${@:2}"
	defer rsvp -n r1 lsp del "$1"
}

# reserved_is MBIT
reserved_is()
{
	[[ $(field reserved rsvp -n r2 -j interface show to-r3) == $(($1 * 1000000)) ]]
}

# failed_with NAME CODE VALUE NODE
failed_with()
{
	json_is ".[0].error | .code == $2 and .value == $3 and .node == \"$4\"" \
		rsvp -n r1 -j lsp show "$1"
}

test_admission_and_subscription()
{
	begin
	add full bandwidth 100mbit
	wait_for lsp_is r1 full up
	add more bandwidth 20mbit
	wait_for failed_with more 1 2 192.0.2.2
	expect reserved_is 100

	rsvp -n r2 interface set to-r3 subscription 120
	defer rsvp -n r2 interface set to-r3 subscription 100
	wait_for lsp_is r1 more up
	expect reserved_is 120
	capture_expect 1+ "rsvp.perr && rsvp.error.error_code == 1 && rsvp.error_value == 2"
	capture_expect 1+ "rsvp.path && rsvp.tspec.token_bucket_rate == 12500000"
}

test_a_change_shares_bandwidth_or_keeps_the_old_lsp()
{
	begin
	add t1 bandwidth 60mbit
	wait_for lsp_is r1 t1 up
	rsvp -n r1 lsp set t1 bandwidth 90mbit
	wait_for reserved_is 90
	wait_for has_sessions r2 1

	rsvp -n r1 lsp set t1 bandwidth 101mbit
	wait_for failed_with t1 1 2 192.0.2.2
	expect lsp_is r1 t1 up
	expect reserved_is 90
	capture_expect 1+ "rsvp.resv && count(rsvp.filter) == 2"
}

test_preemption_takes_the_fewest_and_weakest()
{
	begin
	add small bandwidth 10mbit priority 7 7
	add large bandwidth 40mbit priority 7 7
	add firm bandwidth 50mbit priority 4 4
	wait_for reserved_is 100
	add strong bandwidth 30mbit priority 1 1
	wait_for lsp_is r1 strong up
	wait_for lsp_is r1 large down
	expect lsp_is r1 small up
	expect lsp_is r1 firm up
	expect reserved_is 90
	capture_expect 1+ "rsvp.perr && rsvp.error.error_code == 2 && rsvp.error_value == 5"
}

test_soft_preemption_gives_time_to_move()
{
	begin
	rsvp -n r2 router set soft-preemption-time 10s
	add soft bandwidth 80mbit priority 7 7 soft-preemption on
	wait_for lsp_is r1 soft up
	ip -n r1 route add 192.0.2.3/32 dev soft
	add strong bandwidth 80mbit priority 0 0
	wait_for counter_is r2 soft_preemptions -eq 1
	expect pings r1 192.0.2.3
	expect counter_is r2 fwd_php -eq 1
	wait_for lsp_is r1 soft down
	expect reserved_is 80
	capture_expect 1+ "rsvp.perr && rsvp.error.error_code == 34 && rsvp.error_value == 1"
}

test_draining_asks_and_then_forces()
{
	begin
	add t1
	wait_for lsp_is r1 t1 up
	rsvp -n r2 interface set to-r3 drain on
	defer rsvp -n r2 interface set to-r3 drain off
	wait_for failed_with t1 25 7 10.2.3.2
	expect lsp_is r1 t1 up

	rsvp -n r2 router set drain on drain-timeout 1s
	defer rsvp -n r2 router set drain off
	wait_for json_is '.[0].history | any(.code == 12)' rsvp -n r1 -d -j lsp show t1
	capture_expect 1+ "rsvp.perr && rsvp.error.error_code == 25 && rsvp.error_value == 8"
}

test_affinities()
{
	begin
	rsvp -n r2 interface set to-r3 admin-group 0x2
	add t1 exclude-any 0x2
	wait_for failed_with t1 24 5 192.0.2.2
	rsvp -n r2 interface set to-r3 admin-group 0x4
	wait_for lsp_is r1 t1 up
	capture_expect 1+ "rsvp.path && rsvp.session_attribute.exclude_any == 2"
}

run_tests "$@"
