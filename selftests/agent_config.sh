#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# rsvpd's configuration file, and its own restarts. r1 has the agent.
#
#   r1 ----- r2

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/agent.sh
. "$TEST_DIR/lib/agent.sh"

TO_R2="to 192.0.2.2"
NOBODY=(setpriv --reuid 65534 --regid 65534 --clear-groups)

begin()
{
	chain 2 --no-rsvp
	enable_rsvp r2
	configure r1 "$@"
}

running()
{
	rsvp -n r1 config show
}

test_a_reload_applies_only_the_difference()
{
	local kept="lsp add kept $TO_R2 bandwidth 1mbit" id

	begin "router set egress-label explicit-null" "interface add to-r2 bandwidth 10Mbit hello 1s" \
		"$kept" "lsp add grows $TO_R2" "lsp set grows priority 3 3" "lsp add goes $TO_R2" \
		"lsp add strips $TO_R2"
	start_agent r1
	wait_for lsp_is r1 kept up
	id=$(active r1 kept lsp_id)
	reload_agent r1 '0 added, 0 changed, 0 removed'

	rsvp -n r1 -b - <<-EOF
		lsp add manual $TO_R2
		lsp add shared $TO_R2 priority 2 2
		router set max-states 5000
		interface set to-r2 drain on
		policy add 5 permit
	EOF
	configure r1 "interface add to-r2 bandwidth 10mbit" "$kept" \
		"lsp add grows $TO_R2 bandwidth 2mbit" "lsp add comes $TO_R2" \
		"lsp add strips $TO_R2 nodev" "lsp add shared $TO_R2 bandwidth 3mbit"
	reload_agent r1 '2 added, 4 changed, 2 removed'
	expect_eq "$(running)" "router set max-states 5000
interface add to-r2 bandwidth 10mbit drain on
$kept
lsp add grows $TO_R2 bandwidth 2mbit
lsp add manual $TO_R2
lsp add shared $TO_R2 bandwidth 3mbit priority 2 2
lsp add strips $TO_R2 nodev
lsp add comes $TO_R2
policy add 5 permit"
	expect_eq "$(active r1 kept lsp_id)" "$id"

	# The kernel remembers the owners for the next agent.
	stop_agent r1
	configure r1 "# nothing"
	start_agent r1
	expect_eq "$(running)" "router set max-states 5000
lsp add manual $TO_R2
lsp add shared $TO_R2 bandwidth 3mbit priority 2 2"
}

test_a_file_with_an_error_changes_nothing()
{
	local changes=("router set drain-timeout 9s" "interface add to-r2 bandwidth 5mbit"
		"lsp add new $TO_R2" "policy add 1 deny") before

	begin "interface add to-r2" "lsp add old $TO_R2"
	start_agent r1
	before=$(running)

	configure r1 "${changes[@]}" "lsp add bad $TO_R2 bandwidth lots"
	reload_agent r1 'r1.conf:5: .*"lots".*not reloaded'
	configure r1 "${changes[@]}" "lsp add to-r2 $TO_R2"
	reload_agent r1 'r1.conf:5: .*"to-r2" is the name of another device.*not reloaded'
	expect_eq "$(running)" "$before"

	# Only the kernel can see this one, so the lines before it are undone.
	configure r1 "${changes[@]}" "interface add lo"
	reload_agent r1 'r1.conf:5: interface lo: .*not reloaded'
	expect_eq "$(running)" "$before"
	wait_for lsp_is r1 old up

	expect_error 2 'agent' on r1 rsvpd -c /dev/null
	stop_agent r1
	expect_error 2 'r1.conf:5' on r1 rsvpd -c "$TMP/r1.conf"
	expect_eq "$(running)" "$before"
}

test_config_show_recreates_the_setup()
{
	local shown

	begin "interface add to-r2 subscription 150%" "lsp add t1 $TO_R2 path dynamic hop-limit 4" \
		"topology set avoid-time 5s" "topology node add 192.0.2.2 name 'far end'" \
		"$(link_line 1-2 bandwidth 1gbit srlg 1 srlg 2)" "route add 2001:db8:9::/48 dev t1" \
		"policy add 10 permit sender 192.0.2.0/24 priority 4-7 quota-lsps 3"
	start_agent r1
	shown=$(running)
	expect_eq "$(wc -l <<<"$shown")" 7

	configure r1 "# nothing"
	reload_agent r1
	expect_eq "$(running)" ""
	echo "${shown//$'\n'/$'\r\n'}" | iconv -t UTF-16 >"$TMP/r1.conf"
	reload_agent r1
	expect_eq "$(running)" "$shown"
	wait_for lsp_is r1 t1 up
}

test_routes_follow_the_file()
{
	local lsps=("interface add to-r2" "lsp add t1 $TO_R2" "lsp add t2 $TO_R2")
	local ours=(ip -n r1 route show table all proto 46)

	begin "${lsps[@]}" "route add 198.51.100.0/24 dev t1" "route add 2001:db8:9::/48 dev t1" \
		"route add 0.0.0.0/0 dev t2 table 7 metric 5" "route add 203.0.113.0/24 dev later"
	start_agent r1
	expect prints 'default dev t2 table 7.*metric 5.*198.51.100.0/24 dev t1.*9::/48 dev t1' \
		"${ours[@]}"
	rsvp -n r1 lsp add later to 192.0.2.2
	wait_for prints '203.0.113.0/24 dev later' "${ours[@]}"

	ip -n r1 route add 198.18.0.0/15 dev t1 metric 10
	configure r1 "${lsps[@]}" "route add 198.51.100.0/24 dev t2" "route add 198.18.0.0/15 dev t2"
	reload_agent r1 'another route has that prefix'
	expect prints '^198.51.100.0/24 dev t2[^/]*$' "${ours[@]}"
	expect prints '198.18.0.0/15 dev t1' ip -n r1 route
	expect json_is '[.[].installed] == [true, false]' rsvp -j -n r1 route show
}

test_late_devices_and_their_keys()
{
	local key="key add 1 dev late algo hmac-sha256 secret-file $TMP/secret" round

	echo "first secret" >"$TMP/secret"
	begin "interface add late bandwidth 7mbit" "$key"
	start_agent r1
	expect logs r1 'interface late: waiting for the device'
	for round in 1 2; do
		ip -n r1 link add late type veth peer name "peer$round"
		wait_for prints 'late +hmac-sha256|late +- +hmac-sha256' rsvp -n r1 key show
		expect prints 7mbit rsvp -n r1 interface show late
		((round == 2)) || ip -n r1 link del late
	done

	reload_agent r1 '0 added, 0 changed, 0 removed'
	echo "second secret" >"$TMP/secret"
	reload_agent r1 '0 added, 1 changed, 0 removed'
	expect_not prints 'second secret' running
	rm "$TMP/secret"
	reload_agent r1 'r1.conf:2: .*secret.*not reloaded'
}

test_cap_net_admin_is_enough()
{
	local capable=("${NOBODY[@]}" --inh-caps +net_admin --ambient-caps +net_admin)
	local bin=${TMP:?}/bin

	# The checkout may be closed to other users.
	chmod 755 "$TMP"
	install -D -t "$bin" "$(type -P rsvp)" "$(type -P rsvpd)"
	PATH=$bin:$PATH
	begin "interface add to-r2" "$(link_line 1-2)" "lsp add t1 $TO_R2 path dynamic" \
		"route add 192.0.2.2/32 dev t1" "policy add 1 permit quota-lsps 5"
	expect_error 2 CAP_NET_ADMIN on r1 "${NOBODY[@]}" rsvpd -c "$TMP/r1.conf"

	start_agent r1 "${capable[@]}"
	expect prints $'CapEff:\t0*1000\n' cat "/proc/${AGENTS[r1]}/status"
	wait_for lsp_is r1 t1 up
	expect prints 'dev t1' ip -n r1 route get 192.0.2.2

	expect prints 10.1.2.2 on r1 "${NOBODY[@]}" rsvp topology show
	expect_error 2 CAP_NET_ADMIN on r1 "${NOBODY[@]}" rsvp policy del 1
	expect_error 2 CAP_NET_ADMIN on r1 "${NOBODY[@]}" unshare -Ur rsvp policy del 1
	expect_error 2 CAP_NET_ADMIN on r1 setpriv --bounding-set -net_admin rsvp policy del 1
	on r1 "${capable[@]}" rsvp policy del 1
}

test_bad_callers_hold_nothing_up()
{
	local i lines=()

	# A listing of these is more than a socket can buffer.
	for ((i = 0; i < 800; i++)); do
		lines+=("topology link add 2001:db8:f::$i 2001:db8:e::$i from 192.0.2.8 to 192.0.2.9")
	done
	begin "interface add to-r2" "$(link_line 1-2)" "${lines[@]}"
	spawn r1 agent_caller squat >"$TMP/squatter"
	i=$!
	wait_for test -s "$TMP/squatter"
	expect_error 2 'user 65534 holds the socket' rsvp -n r1 topology show
	start_agent r1
	expect logs r1 'another process holds'
	stop_process "$i"
	wait_for prints 10.1.2.2 rsvp -n r1 path get to 192.0.2.2

	spawn r1 agent_caller stall >"$TMP/staller"
	wait_for test -s "$TMP/staller"
	rsvp -n r1 lsp add t1 to 192.0.2.2 path dynamic
	wait_for -t 8 lsp_is r1 t1 up
	expect prints 10.1.2.2 rsvp -n r1 path get to 192.0.2.2
}

test_views_are_rebuilt_after_lost_events()
{
	begin "interface add to-r2" "$(link_line 1-2 bandwidth 100mbit)"
	start_agent r1
	rsvp -n r1 lsp add gone to 192.0.2.2 bandwidth 5mbit
	wait_for prints '"reserved": *5000000' rsvp -j -n r1 topology show

	# Its long lists make each event large.
	rsvp -n r1 lsp add big to 2001:db8::2 nodev shutdown on path 2001:db8::{1..255} \
		exclude-node 2001:db8::{1..255} exclude-link 2001:db8::{1..255}
	kill -STOP "${AGENTS[r1]}"
	printf 'lsp set big bandwidth %dkbit\n' {1..600} >"$TMP/flood"
	until_dropped
	rsvp -n r1 -b - <<<"lsp del gone"$'\n'"lsp add new $TO_R2 bandwidth 30mbit"
	wait_for lsp_is r1 new up
	kill -CONT "${AGENTS[r1]}"
	wait_for logs r1 'events were lost'
	expect prints '"reserved": *30000000' rsvp -j -n r1 topology show
}

# Runs $TMP/flood until a netlink socket of r1 has overrun.
until_dropped()
{
	local round drops

	for round in {1..20}; do
		rsvp -n r1 -b "$TMP/flood"
		while read -r _ _ _ _ _ _ _ _ drops _; do
			[[ $drops != [1-9]* ]] || return 0
		done < <(on r1 cat /proc/net/netlink)
	done
	fail "no socket overran in $round rounds"
}

test_a_module_reload_brings_everything_back()
{
	begin "interface add to-r2" "$(link_line 1-2)" "lsp add t1 $TO_R2 path dynamic" \
		"route add 192.0.2.2/32 dev t1" "policy add 1 permit quota-lsps 1"
	start_agent r1
	wait_for lsp_is r1 t1 up
	defer modprobe rsvp
	rmmod rsvp || skip "the module is in use"
	wait_for logs r1 unloaded
	modprobe rsvp
	enable_rsvp r2
	wait_for lsp_is r1 t1 up
	wait_for prints 'dev t1' ip -n r1 route get 192.0.2.2
	expect pings r1 192.0.2.2

	rsvp -n r2 -b - <<<$'lsp add a to 192.0.2.1\nlsp add b to 192.0.2.1'
	wait_for logs r1 'denies "b".*quota-lsps'
	rsvp -n r2 lsp del a
	wait_for lsp_is r2 b up
}

run_tests "$@"
