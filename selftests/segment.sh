#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Segment recovery (RFC 4873) in the figure of its section 2. Each scheme has an
# LSP under explicit control and one under dynamic control, and all twelve go
# through each failure together.
#
#   r1 - r2 - r3 - r4 - r5 - r6
#              \        /
#               r7 -- r8

# shellcheck source=selftests/lib/failure.sh
. "${0%/*}/lib/failure.sh"
# shellcheck source=selftests/lib/agent.sh
. "${0%/*}/lib/agent.sh"
# shellcheck source=selftests/lib/restart.sh
. "${0%/*}/lib/restart.sh"

LINKS=(1-2 2-3 3-4 4-5 5-6 3-7 7-8 5-8)
SCHEMES=(1+1 1+1-bidir 1:n reroute shared-mesh full-reroute)
STREAM_RATE=20
LSPS=()

setup()
{
	local i control route link router adds='' tails='' streams=() database=()

	topology --no-rsvp --late-carrier "${LINKS[@]}"
	LINE=$(hops 1 2 3 4 5 6)
	DETOUR="192.0.2.3 $(hops 3 7 8 5) 192.0.2.5"
	for link in "${LINKS[@]}"; do
		database+=("$(link_line "$link")")
	done
	graceful r3 r5
	for router in 1 2 3 4 5 6 7 8; do
		enable_rsvp "r$router"
	done
	# Only r4's neighbours need to notice soon that it is gone.
	for router in r3 r5; do
		rsvp -n "$router" -b - <<-EOF
			router set wait-to-restore 100ms
			interface set to-r4 hello 1s
		EOF
	done
	rsvp -n r4 -b - <<<$'interface set to-r3 hello 1s\ninterface set to-r5 hello 1s'
	for router in r1 r3; do
		configure $router "${database[@]}"
		start_agent $router
	done

	for control in e d; do
		route=$DETOUR
		[[ $control == e ]] || route=dynamic
		for i in "${!SCHEMES[@]}"; do
			LSPS+=("$control$i")
			adds+="lsp add $control$i to 192.0.2.6 bandwidth 1mbit path $LINE"
			adds+=" segment ${SCHEMES[i]} $route"
			streams+=("$control$i,r1,r6,198.18.0.${#LSPS[@]}")
			if [[ $control$i == @(?1|e2|d3) ]]; then
				adds+=" bidirectional"
				tails+="tail add $control$i from 192.0.2.1 lsp $control$i"$'\n'
				streams+=("$control$i-back,r6,r1,198.18.1.${#LSPS[@]},$control$i")
			fi
			adds+=$'\n'
		done
	done
	rsvp -n r6 -b - <<<"$tails"
	capture_start r3 to-r7 'ip proto 46'
	capture_expect 1+ 'rsvp.path && rsvp.session.ip == 192.0.2.5 && rsvp.sender.ip == 192.0.2.3
		&& rsvp.association.type == 1 && rsvp.association.type == 2
		&& rsvp.rfc4872.protecting == 1
		&& rsvp.notify_request.notify_node_address_ipv4 == 192.0.2.3'
	capture_expect 0 'rsvp.path && rsvp.object == 200'
	capture_start r2 to-r3 'ip proto 46'
	capture_expect 1+ 'rsvp.path && rsvp.object == 200'
	capture_expect 1+ 'rsvp.resv && rsvp.object == 201'
	rsvp -n r1 -b - <<<"$adds"
	wait_for all_segments '1 ready, 0 carrying'
	IDS=$(lsp_ids)
	start_streams "${streams[@]}"
}

# all_segments REGEX: the ingress says so of each LSP.
all_segments()
{
	local line count=0

	OUTPUT=$(rsvp -n r1 lsp show)
	while read -r line; do
		[[ ! $line =~ ^[ed][0-9]\ +up\ .*segments:\ $1 ]] || ((++count))
	done <<<"$OUTPUT"
	((count == ${#LSPS[@]}))
}

lsp_ids()
{
	rsvp -j -n r6 session show | grep -o '"lsp_id": *[0-9]*' | sort | tr -d '\n'
}

switched()
{
	survived any 0
	wait_for all_segments '0 ready, 1 carrying'
}

# The traffic goes back without a loss, and the ingress has signalled nothing anew.
reverted()
{
	wait_for all_segments '1 ready, 0 carrying'
	survived 1 1
	expect_eq "$(lsp_ids)" "$IDS" "the LSP ids at the egress"
}

test_the_ingress_shows_segments_and_unprotected_hops()
{
	local name

	for name in e0 d3; do
		expect json_is '.[0] | (.segments | length == 1 and .[0].state == "ready" and
			.[0].branch == "192.0.2.3" and .[0].merge == "192.0.2.5" and
			(.[0].recorded_route | map(.address) | index("10.7.8.8"))) and
			(.unprotected_hops | map(.to))[1:] == ["192.0.2.3", "192.0.2.6"]' \
			rsvp -j -n r1 lsp show "$name"
	done
	expect prints 'segments.*type +1\+1.*state +ready.*10\.7\.8\.8.*unprotected-hops' \
		rsvp -n r1 -d lsp show e0
	echo "$OUTPUT"
	expect prints "segment 1\\+1 $DETOUR.*segment shared-mesh dynamic" rsvp -n r1 config show
	expect prints 'label="d3 segment".*dotted' rsvp -n r1 topology show graphviz
	expect prints '"upstream_segments".*10\.7\.8\.7' rsvp -j -n r6 session show name e0
}

test_link_after_the_branch_node_fails()
{
	forget_losses
	cut_link 3 4
	switched
	mend_link 3 4
	reverted
}

test_link_before_the_merge_node_fails()
{
	forget_losses
	cut_link 5 4
	switched
	mend_link 5 4
	reverted
}

# With a refresh of 500 ms, state lasts 2.6 s: Hello, at 3.5 s, comes later still.
test_node_fails_for_longer_than_state_lasts()
{
	local end

	for end in 3,4 4,3 4,5 5,4; do
		rsvp -n "r${end%,*}" interface set "to-r${end#*,}" refresh 500ms long-refresh off
		defer rsvp -n "r${end%,*}" interface set "to-r${end#*,}" refresh 30s
	done
	wait_for prints '"refresh[a-z_]*": *500\b' rsvp -j -n r3 neighbor show dev to-r4
	forget_losses
	kill_router 4
	switched
	wait_for counter_is r3 hello_timeouts -ge 1
	wait_for counter_is r5 hello_timeouts -ge 1
	survived 0 0
	expect prints '"kept_alive": *true' rsvp -j -n r5 session show name e3 role transit
	revive_router 4
	reverted
}

test_the_branch_node_and_the_merge_node_restart()
{
	local router

	forget_losses
	for router in r3 r5; do
		rsvp -n "$router" router restart
		recovered "$router"
		wait_for all_segments '1 ready, 0 carrying'
		survived 0 0
	done
	cut_link 5 4
	switched
	mend_link 5 4
	reverted
}

test_a_segment_is_removed_and_added_without_loss()
{
	forget_losses
	rsvp -n r1 -b - <<<$'lsp set e0 segment none\nlsp set e2 segment none'
	wait_for not prints '"e[02]"' rsvp -j -n r7 session show
	rsvp -n r1 -b - <<-EOF
		lsp set e0 segment 1+1 $DETOUR
		lsp set e2 segment 1:n $DETOUR
	EOF
	wait_for all_segments '1 ready, 0 carrying'
	survived 0 0 e0 e2 e2-back
	expect_eq "$(lsp_ids)" "$IDS" "the LSP ids at the egress"
}

test_a_failed_segment_is_reported_and_a_required_one_is_fatal()
{
	local bad="segment 1+1 192.0.2.3 10.3.7.7 10.9.9.9 192.0.2.5"

	capture_start r1 to-r2 'ip proto 46'
	rsvp -n r1 -b - <<-EOF
		lsp add spare to 192.0.2.6 nodev path $LINE $bad
		lsp add vital to 192.0.2.6 nodev path $LINE $bad required
	EOF
	defer rsvp -n r1 lsp del spare
	defer rsvp -n r1 lsp del vital
	wait_for prints '"state": *"up".*"state": *"failed"' rsvp -j -n r1 lsp show spare
	wait_for fails_with r1 vital '"code": *24, *"value": *21'
	expect lsp_is r1 vital down
	capture_expect 1+ 'rsvp.perr && rsvp.error_value == 21 && rsvp.object == 200'
	expect_error 1 'merge node' rsvp -n r1 lsp set spare segment 1+1 192.0.2.3
	expect_error 2 'bidirectional' rsvp -n r1 lsp set spare segment 1+1-bidir dynamic
}

run_tests "$@"
