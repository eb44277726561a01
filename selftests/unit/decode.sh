#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "rsvp decode": its fields against tshark's, the framings that it strips, and
# what it says of damaged input.

set -o pipefail
here=$(dirname "$0")
tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
number=0 failed=0

# A Hello in two halves, and the headers to put before it
head=1014000001000014 tail=000c16010000002a00000000
hello=$head$tail
ethernet=020000000002020000000001
addresses4=c0000201c0000202
addresses6=20010db800000000000000000000000120010db8000000000000000000000002
ip4=4500002800000000012e0000$addresses4
is_hello='length == 1 and .[0].verdict == "valid" and .[0].objects[0].source_instance == 42'

# check NAME COMMAND...
check()
{
	if "${@:2}" >"$tmp/log" 2>&1; then
		echo "ok $((++number)) $1"
	else
		sed 's/^/# /' "$tmp/log"
		echo "not ok $((++number)) $1"
		failed=1
	fi
}

# capture [TEXT2PCAP OPTION...]: makes $tmp/cap from a line of hex for each frame.
capture()
{
	sed 's/../& /g; s/^/0 /' | text2pcap -q "$@" - "$tmp/cap" >/dev/null 2>&1
}

# decodes JQ-FILTER LINK-TYPE FRAME...
decodes()
{
	printf '%s\n' "${@:3}" | capture -l "$2" &&
		rsvp -j decode "$tmp/cap" | tee /dev/stderr | jq -e "$1"
}

# message_is JQ-FILTER HEX
message_is()
{
	capture -i 46 <<<"$2" && rsvp -j decode "$tmp/cap" | tee /dev/stderr | jq -e ".[0] | $1"
}

agrees_with_tshark()
{
	local options

	mapfile -t options < <(jq -nr -L "$here" 'include "decode_fields"; fields | keys[] | "-e", .')
	tshark -n -r "$1" -Y 'rsvp && !icmp' -T json "${options[@]}" >"$tmp/theirs" || return
	rsvp -j decode "$1" | jq -r -L "$here" --slurpfile theirs "$tmp/theirs" '
		include "decode_fields";
		if length != ($theirs[0] | length) or length == 0 then "\(length) messages"
		else range(length) as $i | .[$i] | differences($theirs[0][$i]._source.layers)
		end' >"$tmp/differences" || return
	! grep . "$tmp/differences"
}

samples_agree()
{
	grep -v '^#' "$here/wire_samples.txt" | awk -v RS= '{ gsub(/[ \n]/, ""); print }' |
		capture -i 46 && agrees_with_tshark "$tmp/cap" &&
		rsvp -j decode "$tmp/cap" | jq -e 'length == 11 and all(.verdict == "valid")'
}

real_routers_agree()
{
	mergecap -F pcap -a -w "$tmp/all" "$RSVP_CAPTURES"/*cap && agrees_with_tshark "$tmp/all"
}

# The exceptions are a vendor's message type and one damaged checksum.
real_routers_are_valid()
{
	rsvp -j decode "$tmp/all" | jq -e 'all(.verdict == "valid" or
		.type_num == 10 and .reason == "unknown message type" or
		.type == "Hello" and .reason == "bad checksum")'
}

text_stays_text()
{
	capture -i 46 <<<1001000001000018"0010cf07070000061b5b324a0aff0000" &&
		rsvp decode - <"$tmp/cap" | tee /dev/stderr | grep -F 'name \x1b[2J\x0a\xff' &&
		rsvp -j decode "$tmp/cap" | jq -e '.[0].objects[0].name[:5] == "\u001b[2J\n"'
}

# prints_objects TEXT HEX...: the objects, in a message of no known type
prints_objects()
{
	local body

	printf -v body %s "${@:2}"
	printf '106300000100%04x%s\n' $((8 + ${#body} / 2)) "$body" | capture -i 46 &&
		rsvp decode "$tmp/cap" | tr -s ' \n' ' ' | tee /dev/stderr | grep -F "$1"
}

# fails REGEX FILE
fails()
{
	rsvp -j decode "$2" >"$tmp/out" 2>"$tmp/err"
	(($? == 2)) && grep -E "$1" "$tmp/err"
}

cut_file_keeps_earlier_frames()
{
	printf '%s\n' "$hello" "$hello" | capture -F pcap -i 46 && truncate -s -5 "$tmp/cap" &&
		fails 'frame 2: truncated' "$tmp/cap" && jq -e "$is_hello" "$tmp/out"
}

echo "TAP version 13"
check "samples agree with tshark" samples_agree
if [[ ${RSVP_CAPTURES-} ]]; then
	check "real routers' messages agree with tshark" real_routers_agree
	check "real routers' messages are valid" real_routers_are_valid
else
	echo "ok $((++number)) real routers' messages # SKIP RSVP_CAPTURES is not set"
fi

check "Ethernet, padded" decodes "$is_hello" 1 ${ethernet}0800$ip4${hello}000000000000
check "two VLAN tags" decodes "$is_hello" 1 ${ethernet}88a80001810000020800$ip4$hello
check "two labels" decodes "$is_hello" 1 ${ethernet}8847000100ff000111ff$ip4$hello
check "Linux cooked" decodes "$is_hello" 113 00000001000602000000000100000800$ip4$hello
check "Linux cooked 2" decodes "$is_hello" 276 0800000000000002000100060200000000010000$ip4$hello
check "raw IPv4 with Router Alert" decodes "$is_hello and .[0].router_alert" 101 \
	4700003000000000012e0000${addresses4}0101010194040000$hello
check "IPv6 with extension headers" decodes "$is_hello and .[0].router_alert" 101 \
	6000000000240001${addresses6}3c000502000101002e00010400000000$hello
check "other traffic" decodes '. == []' 1 ${ethernet}0806$ip4$hello \
	${ethernet}0800450000280000000001110000$addresses4$hello

first4=4500001c00072000012e0000$addresses4$head
last4=4500002000070001012e0000$addresses4$tail
check "IPv4 fragments, out of order and repeated" decodes "$is_hello and .[0].frame == 3" 101 \
	$last4 $last4 $first4
check "IPv6 fragments" decodes "$is_hello and .[0].fragments == 2" 101 \
	6000000000102c01${addresses6}2e00000100000007$head \
	6000000000142c01${addresses6}2e00000800000007$tail
check "a missing fragment" decodes 'map(.reason) == ["fragments are missing"]' 101 $last4
check "a short snapshot" decodes '.[0] | .verdict == "incomplete" and .type == "Hello"' 101 \
	$ip4$head

check "a bad checksum is shown" message_is '.reason == "bad checksum" and .checksum == 1 and
	.correct_checksum == 55456 and .objects[0].source_instance == 42' 1014000101000014$tail
check "an unknown class is named" message_is '.verdict == "refused" and .error.code == 13 and
	.objects[1].class == "CLASSTYPE"' 1014000001000018${tail}00044201
check "a bad length ends the objects" message_is '.reason == "malformed object" and
	.undecoded_bytes == 4' 1014000001000018${tail}00082501
lambda=0008130408960025
check "a generalized request" prints_objects 'encoding lambda switching lsc gpid lambda' $lambda
check "wavelengths" prints_objects 'UPSTREAM-LABEL labels 193.35THz/50GHz 1331nm' $lambda \
	000c2302240000054200fff9
check "a mirrored waveband" prints_objects 'waveband 7 start 193.3THz end 193.1THz mirrored on' \
	$lambda 00101003000000072200000222000000
check "a label set" prints_objects 'action exclude-range labels 192.9THz-193THz' $lambda \
	00102401030000022200fffe2200ffff
check "a SONET signal and its time slot" prints_objects \
	'signal vc-4 rcc 0x1 contiguous 4 virtual 0 multiplier 1 transparency 0 profile 0 LABEL label 9,1,2,3,4' \
	0014090406010004000000010000000000000000 0008100200091234
check "link protection" prints_objects 'secondary off link-protection shared 1+1' 0008250100000014
check "a component link" prints_objects 'router 192.0.2.1 interface 7 downstream-component 2' \
	002403030a00000100000000 0003000cc000020100000007 0004000cc000020100000002
check "an unnumbered hop with labels" prints_objects \
	'192.0.2.1 interface 7, label 16, upstream label 17' \
	00201401 040c0000c000020100000007 0308000200000010 0308800200000011
check "text from the wire stays text" text_stays_text
check "a missing file" fails 'absent: No such file' "$tmp/absent"
check "not a capture" fails 'unknown file format' "$0"
check "a file that is cut short" cut_file_keeps_earlier_frames

echo "1..$number"
exit $failed
