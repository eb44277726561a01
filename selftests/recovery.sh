#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# End-to-end recovery of packet LSPs (RFC 4872). One LSP of each scheme runs from
# r1 to r4, and all go through each failure together, under numbered traffic.
#
#        r2 -- r3          the working paths
#       /        \
#     r1 -- r5 -- r4       the backups
#       \        /
#        `- r6 -'          other working paths, which share those backups

# shellcheck source=selftests/lib/failure.sh
. "${0%/*}/lib/failure.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"
# shellcheck source=selftests/lib/restart.sh
. "$TEST_DIR/lib/restart.sh"
# shellcheck source=selftests/lib/neighbor.sh
. "$TEST_DIR/lib/neighbor.sh"

ROUTERS=(r1 r2 r3 r4 r5 r6)
# The LSPs that work over r2 and r3, and their streams
LSPS=(uni uni6 bidir one2n rerouted mesh full computed)
PROTECTED=("${LSPS[@]}" back)
NO_BACKUP='; backup[ a-z0-9.]* (down|signalling|not available)'
# A slow machine, which has the longer time-out, must not miss Hellos.
HELLO=$((WAIT_TIMEOUT > 30 ? 1500 : 600))ms
# RFC 2205 3.7, for a refresh of one second. Hellos time out sooner.
STATE_LIFETIME=6
# A selector that moves may pass both copies of what is on its way just then.
IN_FLIGHT=2
# A device that is set down stops sending a moment before it drops its carrier.
WHILE_CLOSING=10

lsp_lines()
{
	local upper lower backup to="to 192.0.2.4"

	upper="$to path $(hops 1 2 3 4)"
	lower="$to path $(hops 1 6 4)"
	backup="backup $(hops 1 5 4)"
	cat <<-EOF
		lsp add uni $upper recovery 1+1 $backup
		lsp add uni6 to 2001:db8::4 path 2001:db8:1:2::2 2001:db8:2:3::3 2001:db8:3:4::4 \
			recovery 1+1 backup 2001:db8:1:5::5 2001:db8:4:5::4
		lsp add bidir $upper bidirectional recovery 1+1-bidir $backup
		lsp add one2n $upper recovery 1:n $backup
		lsp add sharer $lower recovery 1:n share one2n
		lsp add extra $to recovery 1:n share one2n extra-traffic
		lsp add rerouted $upper recovery reroute $backup
		lsp add mesh $upper bandwidth 10mbit recovery shared-mesh $backup
		lsp add mesh2 $lower bandwidth 10mbit recovery shared-mesh $backup
		lsp add full $upper recovery full-reroute
		lsp add moved $to path dynamic recovery full-reroute
	EOF
}

setup()
{
	local ns name streams=("back,r4,r1,198.51.100.100" "uni6,r1,r4,$FAR6")

	topology --no-rsvp --late-carrier 1-2 2-3 3-4 1-5 4-5 1-6 4-6
	for ns in "${ROUTERS[@]}"; do
		enable_rsvp "$ns" hello "$HELLO" refresh 1s long-refresh off
	done
	rsvp -n r5 interface set to-r4 bandwidth 15mbit
	rsvp -n r4 tail add back from 192.0.2.1 lsp bidir
	configure r1 <<-EOF
		router set wait-to-restore 300ms
		$(for link in 1-2 2-3 3-4; do link_line $link metric 1; done)
		$(for link in 1-5 4-5; do link_line $link metric 10; done)
		lsp add computed to 192.0.2.4 path dynamic recovery 1+1 backup dynamic
	EOF
	start_agent r1
	rsvp -n r1 -b - < <(lsp_lines)
	at_rest
	for name in uni bidir one2n sharer extra rerouted mesh mesh2 full moved computed; do
		streams+=("$name,r1,r4,198.51.100.${#streams[@]}")
	done
	STREAM_RATE=25 start_streams "${streams[@]}"
}

# all_say REGEX NAME...: of each, in the last column of one "rsvp lsp show".
all_say()
{
	local name any=$'[^\n]*'

	OUTPUT=$(rsvp -n r1 lsp show) || return
	for name in "${@:2}"; do
		[[ $OUTPUT =~ $'\n'$name\ $any$1 ]] || return
	done
}

at_rest()
{
	wait_for all_say 'on working path .*backup via 10.1.5.5 ready' uni bidir one2n sharer \
		rerouted mesh mesh2 computed
	wait_for all_say 'on working path via (10.1.2.2|2001:db8:1:2::2)' "${LSPS[@]}"
	wait_for all_say ' ready' uni6
}

begin()
{
	at_rest
	# It has no backup to come back from, only a new working path.
	rsvp -n r1 lsp reoptimize moved
	wait_for all_say 'on working path via 10.1.2.2' moved
	forget_losses
}

# The kernel counts each loss of a device's carrier, however short.
carrier_losses()
{
	local name files=()

	for name in "${LSPS[@]}"; do
		files+=("/sys/class/net/$name/carrier_down_count")
	done
	ip netns exec r1 cat "${files[@]}"
}

# switched: all is on its backup, extra traffic is not, and the rest never noticed.
switched()
{
	survived any "$IN_FLIGHT" "${PROTECTED[@]}"
	survived any 0 moved
	survived 0 0 sharer mesh2
	stopped extra
	wait_for all_say 'on backup via' bidir one2n rerouted mesh full
}

# reverted: without loss, once the working path is back.
reverted()
{
	at_rest
	survived "$IN_FLIGHT" "$IN_FLIGHT" "${PROTECTED[@]}"
	flowing extra
}

# After a long failure, the head-end has backed off to seconds between its attempts.
retry_now()
{
	printf 'lsp reoptimize %s\n' "${LSPS[@]}" | rsvp -n r1 -b -
}

test_paths_are_shown()
{
	begin
	expect json_is '.[0] | .recovery == "1+1" and .protection.traffic == "working" and
		.protection.ready and
		[.protection.working.hops[].address] == ["10.1.2.2", "10.2.3.3", "10.3.4.4"] and
		[.protection.backup.hops[].address] == ["10.1.5.5", "10.4.5.4"]' \
		rsvp -j -n r1 lsp show computed
	expect prints 'traffic +working.*working.*10.2.3.3.*backup.*10.4.5.4' \
		rsvp -d -n r1 lsp show uni
	expect prints 'lsp add sharer [^'$'\n'']* recovery 1:n share one2n' rsvp -n r1 config show
	expect prints discard rsvp -n r4 label show
	expect counter_is r1 fwd_replicated -gt 0
	expect counter_is r4 fwd_drop_unselected -gt 0
	# Two secondaries of 10 Mbit/s, for primaries that cannot fail together
	expect_eq "$(field reserved rsvp -j -n r5 interface show to-r4)" 10000000
	survived 0 0
}

test_remote_link_is_cut()
{
	local losses

	begin
	losses=$(carrier_losses)
	capture_start r1 to-r5 'ip proto 46'
	spawn r1 rsvp -j monitor lsp >"$TMP/events"
	cut_link 3 2
	switched
	wait_for all_say "$NO_BACKUP" sharer mesh2

	# Past the lifetimes of Hello and of state, nothing moves back or times out.
	pause "$STATE_LIFETIME"
	survived 0 0 "${PROTECTED[@]}"
	expect all_say 'on backup via .* \(the working path failed\)' "${LSPS[@]}"
	expect file_has "$TMP/events" '"name":"rerouted"[^'$'\n'']*"traffic":"backup"'

	mend_link 3 2
	retry_now
	reverted
	expect_eq "$(carrier_losses)" "$losses" "the tunnels' losses of carrier"
	# The O bit, and the switchover request of RFC 4872 6.2
	capture_expect 1+ 'rsvp.path && rsvp.rfc4872.protecting == 1 && rsvp.rfc4872.operational == 1'
	capture_expect 1+ 'rsvp.path && rsvp.rfc4872.secondary == 1'
	capture_expect 1+ 'rsvp.msg == 21 && rsvp.error.error_code == 25 && rsvp.error_value == 9'
}

# The tail only receives, and has its carrier's loss from the packet path.
test_last_link_is_cut()
{
	begin
	cut_link 4 3
	survived "$WHILE_CLOSING" "$IN_FLIGHT" uni uni6 computed
	switched
	mend_link 4 3
	reverted
}

test_first_link_is_cut()
{
	begin
	rsvp -n r1 lsp set rerouted non-revertive
	defer rsvp -n r1 lsp set rerouted non-revertive off
	cut_link 1 2
	switched
	mend_link 1 2
	wait_for all_say 'on backup .*non-revertive' rerouted
	rsvp -n r1 lsp switchover rerouted revert
	reverted
}

test_router_is_killed()
{
	begin
	kill_router 2
	switched
	revive_router 2
	reverted
}

test_backup_is_cut()
{
	begin
	cut_link 4 5
	stopped extra
	wait_for all_say "$NO_BACKUP" uni bidir one2n rerouted
	survived 0 0 "${PROTECTED[@]}"
	mend_link 4 5
	reverted
}

test_operator_commands()
{
	begin
	rsvp -n r1 -b - <<-EOF
		lsp switchover bidir force
		lsp switchover rerouted request
		lsp switchover one2n lockout-backup
	EOF
	wait_for all_say 'on backup .*by command' bidir rerouted
	stopped extra
	expect_error 2 'switchover bidir: ' rsvp -n r1 lsp switchover bidir request
	expect_error 1 '"sideways".*force' rsvp -n r1 lsp switchover bidir sideways

	rsvp -n r1 -b - <<-EOF
		lsp switchover bidir clear
		lsp switchover rerouted clear
		lsp switchover one2n clear
		lsp switchover one2n lockout-normal
	EOF
	flowing extra
	expect all_say 'lockout-normal in effect' one2n
	expect_error 2 'switchover one2n: ' rsvp -n r1 lsp switchover one2n request
	rsvp -n r1 lsp switchover one2n clear
	reverted
}

test_both_ends_restart_while_on_the_backup()
{
	local ns

	for ns in r1 r4; do
		rsvp -n "$ns" router set graceful-restart on restart-time 20min recovery-time 20min
		defer rsvp -n "$ns" router set graceful-restart default
	done
	begin
	cut_link 3 2
	switched
	for ns in r4 r1; do
		await_more r5 rx_hello 8
		rsvp -n "$ns" router restart
		wait_for phase_is "$ns" normal
		survived 0 0 "${PROTECTED[@]}" sharer mesh2 moved
	done
	expect all_say 'on backup via' "${LSPS[@]}"
	mend_link 3 2
	retry_now
	reverted
}

run_tests "$@"
