#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# End-to-end recovery of a wavelength, with rsvpd and rsvp-driver-vlan on each
# switch. All signalling crosses r9, a plain IP router, and so outlives a cut.
#
#          r2
#        //  \\
#   h1--r1    r4--h4
#        \\  //
#          r3

TEST_MODULES="rsvp 8021q sch_ingress cls_matchall act_mirred"
# shellcheck source=selftests/lib/failure.sh
. "${0%/*}/lib/failure.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"

# switch_lines SELF PEER...
switch_lines()
{
	local peer

	echo "driver rsvp-driver-vlan"
	echo "router set upcall-timeout 1min wait-to-restore 300ms"
	echo "interface add to-r9"
	for peer in "${@:2}"; do
		echo "interface add wdm-r$peer remote-router 192.0.2.$peer control 192.0.2.$peer" \
			"id 1$peer remote-id 1$1 switching lsc channels 193.1THz-193.4THz"
	done
}

setup()
{
	local ns

	topology --no-rsvp 1-9 2-9 3-9 4-9
	add_fibers wdm 1-2 2-4 1-3 3-4
	add_client 1 1
	add_client 4 4
	configure r1 "$(switch_lines 1 2 3)"
	configure r2 "$(switch_lines 2 1 4)"
	configure r3 "$(switch_lines 3 1 4)"
	configure r4 "$(switch_lines 4 2 3)" "tail add client from 192.0.2.1 port to-h4"
	for ns in r1 r2 r3 r4; do
		start_agent $ns
		wait_for logs $ns 'driver: running'
	done
}

blue_says()
{
	prints "$1" rsvp -n r1 lsp show blue
}

clear_circuit()
{
	[[ ${SURVIVED-} ]] || rsvp -d -n r1 lsp show
	[[ ${SURVIVED-} ]] || tail -n 5 "$TMP"/r?.log
	rsvp -n r1 lsp del blue
	wait_for has_sessions r4 0
}

# survives_a_cut TYPE
survives_a_cut()
{
	rsvp -n r1 lsp add blue to 192.0.2.4 switching lsc bidirectional port to-h1 \
		path 192.0.2.2 192.0.2.4 recovery "$1" backup 192.0.2.3 192.0.2.4
	defer clear_circuit
	wait_for blue_says 'on working path .* ready'
	STREAM_RATE=50 start_streams east,h1,h4,198.51.100.4,eth0 west,h4,h1,198.51.100.1,eth0
	survived 0 0

	cut_link 4 2 wdm-r4
	wait_for blue_says 'on backup via 192.0.2.3'
	survived any 2

	mend_link 4 2 wdm-r4
	wait_for blue_says 'on working path .* ready'
	survived any 2
	SURVIVED=1
}

test_bridged_wavelength_survives_a_cut()
{
	survives_a_cut 1+1-bidir
	# Both paths are lit.
	expect prints 'Mirror.*Redirect' tc -n r1 filter show dev to-h1 ingress
}

test_rerouted_wavelength_survives_a_cut()
{
	survives_a_cut reroute
	# The secondary is reserved again, and not cross-connected.
	wait_for prints '^$' ip -n r3 -br link show type vlan
	expect has_sessions r3 1
}

run_tests "$@"
