#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "rsvpd --check": each kind of error is named with its line and its word.

dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT
count=0 failed=0

LSP="lsp add t1 to 192.0.2.2"
LINK="topology link add 10.0.0.1 10.0.0.2 from 192.0.2.1 to 192.0.2.2"

# verdict NAME STATUS REGEX: on the file $dir/f.
verdict()
{
	local output status=0

	output=$(rsvpd --check -c "$dir/f" 2>&1) || status=$?
	if ((status == $2)) && [[ $output =~ $3 ]]; then
		echo "ok $((++count)) $1"
	else
		echo "# status $status: $output"
		echo "not ok $((++count)) $1"
		failed=1
	fi
}

# refuses NAME REGEX LINE...
refuses()
{
	printf '%s\n' "${@:3}" >"$dir/f"
	verdict "$1" 1 "$2"
}

echo "TAP version 13"

verdict missing_file 1 'f: No such file'
cp user/rsvpd/rsvpd.conf "$dir/f"
verdict the_example 0 '^$'
sed 's/$/\r/' user/rsvpd/rsvpd.conf | iconv -t UTF-16 >"$dir/f"
verdict the_example_from_windows 0 '^$'

refuses every_error 'f:2: .*"fast".*f:4: .*"lps"' "" "$LSP bandwidth fast" "# c" "lps add x"
refuses not_a_setting 'f:1: "lsp del" has no place' "lsp del t1"
refuses not_an_object 'f:1: "path get" has no place' "path get to 192.0.2.2"
refuses driver_twice 'f:2: "driver" is there already, from line 1' "driver a" "driver b"
refuses driver_of_nothing 'f:1: "driver" needs a program' "driver"
refuses driver_relative 'f:1: bad driver "bin/a"' "driver bin/a"
refuses driver_missing 'f:1: driver ".*/none": No such file' "driver $dir/none"
refuses added_twice 'f:2: "lsp t1" is there already, from line 1' "$LSP" "$LSP"
refuses set_before_add 'f:1: "lsp t1" needs an "add"' "lsp set t1 bandwidth 1mbit" "$LSP"
refuses set_against_add 'f:2: lsp t1: "2001:db8::1"' "$LSP" "lsp set t1 path 2001:db8::1"
refuses name_of_a_device 'f:1: lsp lo: "lo" is the name' "lsp add lo to 192.0.2.2"
refuses auto_bandwidth_nodev 'f:1: .*"auto-bandwidth"' "$LSP nodev auto-bandwidth 1mbit-2mbit"
refuses key_without_interface 'f:1: .*"eth9" has no "interface add"' \
	"key add 1 dev eth9 algo hmac-md5 secret-file $dir/f"
refuses missing_secret 'f:2: .*/none' "interface add eth9" \
	"key add 1 dev eth9 algo hmac-md5 secret-file $dir/none"
refuses route_over_nodev 'f:2: .*"t1" is nodev' "$LSP nodev" "route add 10.0.0.0/8 dev t1"
refuses route_host_bits 'f:1: .*"10.0.0.1/8"' "route add 10.0.0.1/8 dev t1"
refuses route_twice 'f:2: "route 10.0.0.0/8"' "route add 10.0.0.0/8 dev a" \
	"route add 10.0.0.0/8 dev b metric 10"
refuses address_of_two_routers 'f:2: .*"10.0.0.1" already belongs to router 192.0.2.1' \
	"$LINK" "topology link add 10.0.0.1 10.0.0.3 from 192.0.2.3 to 192.0.2.2"
refuses link_from_both_ends 'f:1: .*is the same link' \
	"$LINK" "topology link add 10.0.0.2 10.0.0.1 from 192.0.2.2 to 192.0.2.1"
refuses link_to_itself 'f:1: .*"192.0.2.1" is at both ends' "${LINK/%2/1}"
refuses link_of_two_families 'f:1: .*"2001:db8::2"' "${LINK/10.0.0.2/2001:db8::2}"
refuses pathspace_is_no_path 'f:1: .*"../x"' "topology set pathspace ../x"
refuses quota_on_a_denial 'f:1: .*"quota-lsps"' "policy add 1 deny quota-lsps 1"
refuses too_many_rules 'more than 4096 policy rules' "policy add "{0..4096}" deny"
refuses control_characters 'f:1: .*"\\x1b\[2J"' $'\e[2J'

echo "1..$count"
exit $failed
