#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# tools/lab reads topology files as people save them, and names a bad line.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
number=0 failed=0

# check NAME PATTERN: what the lab makes of standard input matches.
check()
{
	local output

	cat >"$scratch/in.lab"
	output=$(tools/lab --check "$scratch/in.lab" 2>&1)
	# shellcheck disable=SC2053
	if [[ $output != $2 ]]; then
		echo "# ${output//$'\n'/$'\n# '}"
		echo -n "not "
		failed=1
	fi
	echo "ok $((++number)) $1"
}

example=tools/examples/diamond.lab
clean=$(tools/lab --check $example)
link='link r1 r2'

echo 1..16
check diamond '*r1.conf*to-r3 bandwidth 1gbit*voice*10.3.4.3 10.3.4.4 *metric 20*r2.conf*' <$example
check chain '*r4.conf*interface add to-r3 bandwidth 1gbit*' <tools/examples/chain.lab
check windows "$clean" < <(sed 's/$/\r/' $example | iconv -t UTF-16)
check pasted "$clean" < <(sed '1s/^/\xef\xbb\xbf/; s/ /\xc2\xa0/g' $example)
check empty '*has no link line' </dev/null
check bad_router '*in.lab:2: bad router "core"*' <<<$'\nlink r1 core'
check second_link '*in.lab:2: *already' <<<"$link"$'\nlink r2 r1'
check no_value '*in.lab:1: "metric" needs a value' <<<"$link metric"
check lone_router '*in.lab:2: *r3' <<<"$link"$'\n[r3]'
check bad_metric '*in.lab:2: *"low"*' <<<"$link"$'\nlink r2 r3 metric low'
check bad_config '*in.lab:5: *"towards"*' <<<"$link"$'\n\n[r2]\n#\nlsp add t towards r1'
check optical '*r2.conf*fiber-r3 *remote-id 2 control 192.0.2.3 *lsc*' <tools/examples/optical.lab
check fiber_ipv6 '*fiber-r2 *control 2001:db8::2 mirror on*' <<<"$link"$'\nfiber r1 r2 ipv6 mirror on'
check fiber_without_control '*in.lab:2: *r3' <<<"$link"$'\nfiber r1 r3'
check bad_fiber '*in.lab:2: *"red"*' <<<"$link"$'\nfiber r1 r2 channels red'
check bad_client '*in.lab:2: bad host "r2"*' <<<"$link"$'\nclient r1 r2'
exit $failed
