#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# rsvpd with FRR's real daemons, each router in its own pathspace. The numbers
# are TE metrics; r3 states none, nor any admin group.
#
#         7       7
#   r1 ----- r2 ----- r3
#    +----------------+
#            50

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"

FRR=/usr/lib/frr
# IGPs take their time, and an emulated guest more.
WAIT_TIMEOUT=$((WAIT_TIMEOUT * 4))
# In bytes, this is no float.
RATE=100000001000

zebra_config()
{
	local peer

	for peer in ${PEERS[$1]}; do
		printf '%s\n' "interface to-r$peer" link-params enable
		(($1 == 3)) || printf '%s\n' "metric $(($1 + peer == 4 ? 50 : 7))" "admin-grp 0x1"
	done
}

ospfd_config()
{
	local peer

	printf '%s\n' "router ospf" "ospf router-id 192.0.2.$1" "capability opaque" "mpls-te on" \
		"mpls-te router-address 192.0.2.$1" "timers throttle lsa all 0" \
		"timers lsa min-arrival 0"
	for peer in ${PEERS[$1]}; do
		printf '%s\n' "interface to-r$peer" "ip ospf area 0" "ip ospf hello-interval 1" \
			"ip ospf network point-to-point"
	done
}

isisd_config()
{
	local peer

	printf '%s\n' "hostname r$1" "router isis 1" "lsp-gen-interval 1" "is-type level-2-only" \
		"net 49.0000.0000.0000.000$1.00" "mpls-te on" "mpls-te router-address 192.0.2.$1" \
		"mpls-te router-address ipv6 2001:db8::$1"
	for peer in ${PEERS[$1]}; do
		printf '%s\n' "interface to-r$peer" "ip router isis 1" "ipv6 router isis 1" \
			"isis network point-to-point" "isis hello-interval 1" "isis hello-multiplier 40"
	done
}

# start_daemon N DAEMON
start_daemon()
{
	local dir=/run/frr/r$1

	"$2_config" "$1" >"$dir/$2.conf"
	spawn "r$1" "$FRR/$2" -N "r$1" -P 0 -f "$dir/$2.conf" >>"$RSVP_OUT/frr.log" 2>&1
}

setup()
{
	local n

	[[ -x $FRR/zebra ]] || return 0
	# The script has its own mounts, so an FRR that runs here is left alone.
	mount --mkdir -t tmpfs frr /run/frr
	topology --no-rsvp 1-2 2-3 1-3
	for n in 1 2 3; do
		enable_rsvp "r$n" bandwidth "$RATE"
		install -d -o frr -g frr "/run/frr/r$n"
		start_daemon "$n" zebra
	done
	for n in 1 2 3; do
		wait_for test -S "/run/frr/r$n/zebra.vty"
		start_daemon "$n" ospfd
		start_daemon "$n" isisd
	done
}

begin()
{
	local ns

	[[ -x $FRR/zebra ]] || skip "FRR is not installed"
	defer delete_lsps r1 r2
	for ns in r1 r2; do
		configure "$ns" "topology set source $1 pathspace $ns interval 500ms threshold 10%"
		start_agent "$ns"
	done
}

# r1_sees BITS: reserved on r2's link to r3, to four digits.
r1_sees()
{
	prints '"bandwidth": *10000[0-9]{7}, *"reserved": *([0-9]+)' \
		rsvp -j -n r1 topology link show 10.2.3.2 &&
		((BASH_REMATCH[1] > $1 - 10 ** 7 && BASH_REMATCH[1] < $1 + 10 ** 7))
}

exercise()
{
	local dynamic=(to 192.0.2.3 path dynamic)

	wait_for r1_sees 0
	wait_for prints '10.1.2.2.10.2.3.3' rsvp -n r1 path get to 192.0.2.3 include-any 1
	wait_for logs r1 'edge 10.2.3.3: no te-metric.*edge 10.2.3.3: no admin-group'

	rsvp -n r1 lsp add exact "${dynamic[@]}" bandwidth "$RATE"
	wait_for runs_over r1 exact 10.1.2.2 10.2.3.3
	rsvp -n r1 lsp del exact

	# r1 hears of r2's LSP from the IGP alone, and so is never refused.
	rsvp -n r2 lsp add theirs to 192.0.2.3 path 10.2.3.3 bandwidth 60gbit priority 4 4
	wait_for r1_sees 60000000000
	expect prints 10.2.3.3 rsvp -n r1 path get to 192.0.2.3 bandwidth 50gbit priority 3
	rsvp -n r1 lsp add ours "${dynamic[@]}" bandwidth 50gbit
	wait_for runs_over r1 ours 10.1.3.3
	expect_not prints path-error rsvp -j -n r1 lsp show ours
}

test_ospf_t1_to_t4()
{
	begin ospf
	exercise
}

test_isis_t1_to_t4()
{
	begin isis
	exercise
	expect prints 'r1 +r2 +2001:db8:1:2::1' rsvp -n r1 topology show
	rsvp -n r1 lsp add six to 2001:db8::3 path dynamic
	wait_for runs_over r1 six 2001:db8:1:2::2 2001:db8:2:3::3
}

# zebra_has DEV REGEX: r2's unreserved bandwidth at priority 7, in bytes.
zebra_has()
{
	prints "\"classType7\": *$2" vtysh -N r2 -d zebra -c "show interface $1 json"
}

test_small_changes_wait_t4()
{
	begin ospf
	rsvp -n r2 lsp add big to 192.0.2.3 path 10.2.3.3 bandwidth 20gbit
	wait_for zebra_has to-r3 '10000000'
	# Ports are served in turn, so the second change cannot overtake the first.
	rsvp -n r2 lsp add small to 192.0.2.3 path 10.2.3.3 bandwidth 4gbit
	wait_for lsp_is r2 small up
	rsvp -n r2 lsp add later to 192.0.2.1 path 10.1.2.1 bandwidth 20gbit
	wait_for zebra_has to-r1 '10000000'
	expect zebra_has to-r3 '10000000'

	rsvp -n r2 lsp set small bandwidth 12gbit
	wait_for zebra_has to-r3 '8500000'
}

# It may have been stopped before it read a request, or after: the agent then gives up.
waits_for_ospfd()
{
	prints '[1-9][0-9]* +[0-9]+ +/[^ ]*r1/ospfd.vty' on r1 ss -xH state established ||
		logs r1 'keeping its last database'
}

test_a_hung_daemon_holds_nothing_up()
{
	local ospfd

	begin ospf
	wait_for r1_sees 0
	ospfd=$(</run/frr/r1/ospfd.pid)
	defer stop_process "$ospfd" KILL
	kill -STOP "$ospfd"
	wait_for waits_for_ospfd
	rsvp -n r1 lsp add t1 to 192.0.2.3 path dynamic
	wait_for -t 25 runs_over r1 t1 10.1.2.2 10.2.3.3

	stop_process "$ospfd" KILL
	wait_for logs r1 'keeping its last database'
	expect prints 10.2.3.3 rsvp -n r1 path get to 192.0.2.3
	start_daemon 1 ospfd
	wait_for logs r1 'ospfd.vty answers'
}

run_tests "$@"
