#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Graceful restart under traffic. The LSPs run from r1 to r4: t4, t6, and "both",
# which is bidirectional. r2 and r3 share a key.
#
#   r1 - r2 - r3 - r4

TEST_MODULES="rsvp sch_ingress cls_u32 act_gact"
# shellcheck source=selftests/lib/failure.sh
. "$(dirname "$0")/lib/failure.sh"
# shellcheck source=selftests/lib/restart.sh
. "$TEST_DIR/lib/restart.sh"

ROUTERS=(r1 r2 r3 r4)
STREAM_RATE=50

setup()
{
	local ns

	chain 4 --no-rsvp
	# To add a qdisc drops packets.
	tc -n r1 qdisc add dev to-r2 clsact
	tc -n r3 qdisc add dev to-r2 clsact
	graceful "${ROUTERS[@]}"
	for ns in "${ROUTERS[@]}"; do
		enable_rsvp "$ns" hello "$HELLO" bandwidth 100mbit
	done
	(umask 077 && echo "a secret that outlives the module" >"$TMP/secret")
	rsvp -n r2 key add 1 dev to-r3 algo hmac-sha256 secret-file "$TMP/secret"
	rsvp -n r3 key add 1 dev to-r2 algo hmac-sha256 secret-file "$TMP/secret"
	rsvp -n r4 tail add back from 192.0.2.1 lsp both
	rsvp -n r1 -b - <<-EOF
		lsp add t4 to 192.0.2.4 bandwidth 10mbit
		lsp add t6 to 2001:db8::4 bandwidth 5mbit
		lsp add both to 192.0.2.4 bandwidth 1mbit bidirectional
	EOF
	for ns in t4 t6 both; do
		wait_for tunnel_is_up r1 $ns
	done
	wait_for tunnel_is_up r4 back
	start_streams t4,r1,r4,198.51.100.4 t6,r1,r4,2001:db8:100::4 both,r1,r4,198.51.100.5 \
		back,r4,r1,198.51.100.1
	in_step
	LABELS=$(labels_of r2 r3)
}

# A link has a neighbour for each family.
in_step()
{
	wait_for neighbors_are r2 4 up normal
	wait_for neighbors_are r3 4 up normal
}

restart()
{
	local ns

	for ns; do
		rsvp -n "$ns" router restart
	done
}

# unharmed NS...: those that restarted.
unharmed()
{
	recovered "$@"
	in_step
	survived 0 0
	expect_eq "$(labels_of r2 r3)" "$LABELS" "the label table"
}

# mute NS DEVICE: no RSVP over IPv4 leaves by it, until the case ends or "unmute".
mute()
{
	tc -n "$1" filter add dev "$2" egress protocol ip u32 match ip protocol 46 0xff action drop
	defer unmute "$@"
}

unmute()
{
	tc -n "$1" filter del dev "$2" egress 2>/dev/null || true
}

test_transit()
{
	local reserved

	capture_start r1 to-r2 "ip proto 46 or ip6 protochain 46"
	capture_expect 1+ "ip.src == 10.1.2.2 && rsvp.restart_cap.restart_time == 1200000 &&
		rsvp.restart_cap.recovery_time == 1200000"
	capture_expect 1+ "rsvp.msg == 1 && ip && rsvp.recovery_label"
	capture_expect 1+ "rsvp.msg == 1 && ipv6 && rsvp.recovery_label"
	capture_expect 0 "rsvp.msg in {3, 4, 5, 6}"
	reserved=$(field reserved rsvp -j -n r2 interface show to-r3)
	restart r2
	unharmed r2
	expect_eq "$(field reserved rsvp -j -n r2 interface show to-r3)" "$reserved"
}

test_ingress()
{
	local id

	capture_start r1 to-r2 "ip proto 46"
	capture_expect 1+ "rsvp.msg == 30 && rsvp.recovery_label"
	capture_expect 0 "rsvp.msg in {3, 4, 5, 6}"
	id=$(field lsp_id rsvp -j -n r1 lsp show t4)
	restart r1
	unharmed r1
	expect lsp_is r1 t4 up
	expect_eq "$(field lsp_id rsvp -j -n r1 lsp show t4)" "$id"
}

test_egress()
{
	restart r4
	unharmed r4
}

test_two_adjacent_routers()
{
	restart r2 r3
	unharmed r2 r3
}

test_again_during_recovery()
{
	mute r3 to-r2
	restart r2
	wait_for prints '"recovered": *[1-9]' rsvp -j -n r2 router show
	expect_not phase_is r2 normal
	restart r2
	unmute r3 to-r2
	unharmed r2
}

test_lsp_deleted_meanwhile()
{
	rsvp -n r1 lsp add doomed to 192.0.2.4
	wait_for lsp_is r1 doomed up
	rsvp -n r2 router set recovery-time $((WAIT_TIMEOUT / 6))s
	defer graceful r2
	mute r1 to-r2
	restart r2
	rsvp -n r1 lsp del doomed
	unmute r1 to-r2
	wait_for phase_is r2 normal
	wait_for has_sessions r4 3
	in_step
	survived 0 0
	expect_eq "$(labels_of r2 r3)" "$LABELS" "the label table"
}

settings()
{
	local ns

	for ns in "${ROUTERS[@]}"; do
		rsvp -n "$ns" config show
	done
}

# A copy of the module that was built for another rsvp_fwd.ko.
refuses_other_interface()
{
	sed 's/rsvp_fwd interface [0-9]/rsvp_fwd interface X/' "$(modinfo -n rsvp)" >"$TMP/other.ko"
	expect_error 1 'Protocol error' insmod "$TMP/other.ko"
	expect prints 'this module needs "rsvp_fwd interface X", but' dmesg
}

test_reload_of_all_routers()
{
	local before

	before=$(settings)
	capture_start r3 to-r2 "ip proto 46 or icmp"
	capture_expect 0 "icmp || rsvp.msg in {3, 4, 5, 6} || (rsvp && !rsvp.integrity)"
	rmmod rsvp
	defer modprobe rsvp
	flowing
	refuses_other_interface
	modprobe rsvp
	expect_eq "$(settings)" "$before" "the settings"
	unharmed "${ROUTERS[@]}"
}

# r2's entries and r1's devices expire, r3 only helps and so tears down, and r4 waits.
test_nobody_returns_in_time()
{
	rsvp -n r1 router set restart-time 500ms
	rsvp -n r2 router set restart-time 500ms
	rsvp -n r3 router set graceful-restart helper
	capture_start r1 to-r2 "ip proto 46"
	capture_expect 0 "rsvp.msg in {5, 6}"
	capture_expect 1+ "ip.src == 10.1.2.2 && rsvp.restart_cap.restart_time == 500 &&
		rsvp.restart_cap.recovery_time == 0"
	capture_start r4 to-r3 "ip proto 46"
	capture_expect 1+ "rsvp.msg == 5"
	rmmod rsvp
	defer modprobe rsvp
	wait_for not prints t4 ip -n r1 link show
	wait_for prints "namespace $(stat -Lc %i /run/netns/r2): forwarding ends" dmesg
	modprobe rsvp
	expect phase_is r2 normal
	expect counter_is r2 restart_recovered -eq 0
	expect_not prints to-r2 rsvp -n r3 interface show
	expect prints 'key add 1' rsvp -n r2 config show
	wait_for neighbors_are r1 2 up normal
	expect prints t4 ip -n r1 link show
}

run_tests "$@"
