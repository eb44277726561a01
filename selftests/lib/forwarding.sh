# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests that send traffic through an LSP. Sources the frame too.

# shellcheck source=selftests/lib/lib.sh
. "${BASH_SOURCE[0]%/*}/lib.sh"

# Addresses to which only a tunnel has a route
FAR4=198.51.100.1
FAR6=2001:db8:100::1

add_far_addresses()
{
	ip -n "$1" -b - <<-EOF
		address add $FAR4/32 dev lo
		address add $FAR6/128 dev lo
	EOF
}

# tunnel_is_up NS NAME: the stack, and not only the protocol, knows it.
tunnel_is_up()
{
	prints 'LOWER_UP.* state (UP|UNKNOWN)' ip -n "$1" link show "$2"
}

# lsp_add NS NAME ARGUMENT...: an LSP that is up, until the case ends.
lsp_add()
{
	rsvp -n "$1" lsp add "${@:2}"
	defer lsp_remove "$1" "$2"
	wait_for tunnel_is_up "$1" "$2"
}

lsp_remove()
{
	rsvp -n "$1" lsp del "$2" 2>/dev/null || true
}

# far_lsp NS ARGUMENT...: the LSP t1, with the routes to the far addresses.
far_lsp()
{
	lsp_add "$1" t1 "${@:2}"
	ip -n "$1" -b - <<-EOF
		route add $FAR4 dev t1
		route add $FAR6 dev t1
	EOF
}

# router_set NS KEY VALUE DEFAULT: until the case ends.
router_set()
{
	rsvp -n "$1" router set "$2" "$3"
	defer rsvp -n "$1" router set "$2" "$4"
}

# sysctl_set NS KEY VALUE DEFAULT: likewise.
sysctl_set()
{
	on "$1" sysctl -qw "$2=$3"
	defer on "$1" sysctl -qw "$2=$4"
}

# ip_add NS OBJECT ARGUMENT...: likewise. OBJECT may start with options.
ip_add()
{
	local object

	read -ra object <<<"$2"
	ip -n "$1" "${object[@]}" add "${@:3}"
	defer ip -n "$1" "${object[@]}" del "${@:3}"
}

# label_in NS: print the incoming label of its only entry.
label_in()
{
	wait_for json_count_is 1 label_in rsvp -j -n "$1" label show
	field label_in echo "$OUTPUT"
}

# json_count_is COUNT KEY COMMAND...
json_count_is()
{
	local rest

	OUTPUT=$("${@:3}") || return
	rest=${OUTPUT//\"$2\"/\"$2}
	((${#OUTPUT} - ${#rest} == $1))
}

# carries FROM TO ADDRESS...: ping and TCP work to each address.
carries()
{
	local address

	for address in "${@:3}"; do
		expect pings "$1" "$address"
		expect prints '^bytes' traffic tcp "$1" "$2" "$address" 200000
	done
}

# counts NS NAME AMOUNT COMMAND...: the counter grows by that much meanwhile.
counts()
{
	local before

	before=$(counter "$1" "$2")
	"${@:4}"
	wait_for counter_is "$1" "$2" -eq $((before + $3))
}

# unanswered NS ADDRESS [OPTION...]: send one echo request that must get lost.
unanswered()
{
	expect_not pings "$@" -W 0.2
}

# frames NS DEVICE PEER_NS PEER_DEVICE HEX...: MPLS frames with these contents.
frames()
{
	local mac contents=("${@:5}")

	mac=$(field address ip -j -n "$3" link show "$4")
	traffic frames "$1" "$2" "${contents[@]/#/${mac//:/}0200000000018847}"
}

# lse LABEL TRAFFIC_CLASS BOTTOM TTL: print a label stack entry in hex.
lse()
{
	printf %08x $(($1 << 12 | $2 << 9 | $3 << 8 | $4))
}
