# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Conditions and loads for the tests of what passes between neighbours.

# neighbor_has NS ADDRESS KEY VALUE
neighbor_has()
{
	prints "\"$3\": *\"?$4[\",}]" rsvp -j -n "$1" neighbor show "$2"
}

# add_lsps NS COUNT SETTING...: named n1 and up, without devices.
add_lsps()
{
	local i

	for ((i = 1; i <= $2; i++)); do
		echo "lsp add n$i nodev ${*:3}"
	done >"$TMP/lsps"
	rsvp -n "$1" -b "$TMP/lsps"
}

# await_more NS COUNTER STEP: until the counter has grown by so much.
await_more()
{
	local now

	now=$(counter "$1" "$2")
	wait_for counter_is "$1" "$2" -ge $((now + $3))
}
