#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Authentication: RFC 2747 and RFC 3097.
#
#   r1 - r2

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/peer.sh
. "${0%/*}/lib/peer.sh"
# shellcheck source=selftests/lib/neighbor.sh
. "${0%/*}/lib/neighbor.sh"

SECRET=Tr0ub4dor-and-three

setup()
{
	(
		umask 077
		printf %s "$SECRET" >"$TMP/secret"
		printf %s another >"$TMP/other"
	)
}

# both LINE...: a batch for each router, where DEV is its device.
both()
{
	printf '%s\n' "${@//DEV/to-r2}" | rsvp -n r1 -b -
	printf '%s\n' "${@//DEV/to-r1}" | rsvp -n r2 -b -
}

# secure HASH [KEY SETTING...]. Refreshes are frequent, and Hellos patient.
secure()
{
	both "interface add DEV refresh 1s" \
		"key add 1 dev DEV algo hmac-$1 secret-file $TMP/secret ${*:2}"
}

signal()
{
	rsvp -n r1 lsp add t1 to 192.0.2.2
	wait_for lsp_is r1 t1 up
}

# expect_digests SOURCE HASH AT-LEAST
expect_digests()
{
	expect prints '^[0-9]+$' check_digests "$CAPTURE" "$1" "$2" "$TMP/secret"
	((OUTPUT >= $3)) || fail "too few messages from $1"
}

test_digests()
{
	local hash

	chain 2 --no-rsvp
	for hash in md5 sha1 sha256; do
		secure "$hash"
		capture_start r2 to-r1 ip proto 46
		add_lsps r1 50 to 192.0.2.2
		wait_for neighbor_has r1 10.1.2.2 rx_states 50
		await_more r1 rx_srefresh 1
		# The tears leave in Bundles.
		rsvp -n r1 interface del to-r2
		wait_for has_sessions r2 0
		capture_stop "$CAPTURE"
		expect_digests 10.1.2.1 "$hash" 50
		expect_digests 10.1.2.2 "$hash" 51
		rsvp -n r2 interface del to-r1
		printf 'lsp del n%d\n' {1..50} | rsvp -n r1 -b -
	done
	expect_not check_digests "$CAPTURE" 10.1.2.2 sha256 "$TMP/other" 2>/dev/null
	capture_expect 1+ 'rsvp.bundle && rsvp.integrity.key_identifier == 00:00:00:00:00:01'
	capture_expect 0 'rsvp && !rsvp.integrity'
}

test_wrong_keys_make_no_state()
{
	chain 2
	rsvp -n r2 key add 1 dev to-r1 neighbor 10.1.2.1 algo hmac-md5 secret-file "$TMP/secret"
	rsvp -n r1 lsp add t1 to 192.0.2.2
	wait_for counter_is r2 drop_auth_missing -ge 1
	rsvp -n r1 key add 2 dev to-r2 algo hmac-md5 secret-file "$TMP/secret"
	wait_for counter_is r2 drop_auth_key -ge 1
	rsvp -n r1 -b - <<-EOF
		key add 1 dev to-r2 algo hmac-md5 secret-file $TMP/other
		key del 2 dev to-r2
		lsp add t2 to 192.0.2.2
	EOF
	wait_for counter_is r2 drop_auth_digest -ge 1
	expect has_sessions r2 0
	expect prints '^\[\]$' rsvp -j -n r2 neighbor show

	rsvp -n r1 key set 1 dev to-r2 secret-file "$TMP/secret"
	rsvp -n r1 lsp add t3 to 192.0.2.2
	wait_for lsp_is r1 t3 up
}

test_replayed_path_stays_dead()
{
	chain 2 --no-rsvp
	secure sha1
	capture_start r2 to-r1 ip proto 46 and dst 192.0.2.2
	signal
	capture_stop "$CAPTURE"
	rsvp -n r1 lsp del t1
	wait_for has_sessions r2 0
	peer_start p r1 to-r2 10.1.2.1 10.1.2.2
	peer p replay "$CAPTURE" 1
	wait_for counter_is r2 drop_auth_replay -ge 1
	expect has_sessions r2 0
}

test_handshake_then_rollover_drops_nothing()
{
	local dropped

	chain 2 --no-rsvp
	secure md5 handshake on
	capture_start r2 to-r1 ip proto 46
	signal
	capture_expect 1+ 'rsvp.msg == 25 && ip.src == 10.1.2.2 && !rsvp.integrity'
	capture_expect 1+ 'rsvp.msg == 26 && ip.src == 10.1.2.1 && rsvp.integrity'
	await_more r2 rx_srefresh 1
	dropped=$(auth_drops)

	both "key add 2 dev DEV algo hmac-sha256 secret-file $TMP/other handshake on"
	both "key set 1 dev DEV send-end 2001-01-01"
	await_more r2 rx_srefresh 2
	both "key del 1 dev DEV"
	await_more r2 rx_srefresh 1
	expect_eq "$(auth_drops)" "$dropped" drops
	expect lsp_is r1 t1 up
	capture_expect 2+ 'rsvp.integrity.key_identifier == 00:00:00:00:00:02'
}

auth_drops()
{
	{ rsvp -j -n r1 stats && rsvp -j -n r2 stats; } | grep -o '"drop_auth_[a-z]*": *[0-9]*'
}

test_sequence_numbers_survive_a_reload()
{
	chain 2 --no-rsvp
	capture_start r2 to-r1 ip proto 46
	secure sha256
	signal
	rmmod rsvp
	modprobe rsvp
	secure sha256
	rsvp -n r1 lsp add t2 to 192.0.2.2
	wait_for lsp_is r1 t2 up
	capture_stop "$CAPTURE"
	expect_digests 10.1.2.2 sha256 4
}

test_secret_is_never_shown()
{
	local hex shown

	chain 2 --no-rsvp
	secure sha256
	signal
	printf '%s\n' 'key show' 'neighbor show' 'config show' 'interface show' >"$TMP/show"
	shown=$(rsvp -n r1 -d -s -b "$TMP/show" && rsvp -n r1 -j -d -s key show && dmesg)
	hex=$(printf %s "$SECRET" | od -An -tx1 | tr -d ' \n')
	[[ $shown == *hmac-sha256* ]] || fail "the key is not listed"
	[[ $shown != *"$SECRET"* && $shown != *"$hex"* ]] || fail "the secret is shown"
}

run_tests "$@"
