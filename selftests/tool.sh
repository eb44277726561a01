#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The rsvp tool against the real modules.
#
#   r1 - r2 - r3      t1 runs from r1 to r3 throughout

# shellcheck source=selftests/lib/lib.sh
. "${0%/*}/lib/lib.sh"
# shellcheck source=selftests/lib/peer.sh
. "${0%/*}/lib/peer.sh"

setup()
{
	chain 3
	rsvp -n r1 -b - <<-EOF
		interface set to-r2 bandwidth 100mbit
		lsp add t1 to 192.0.2.3 bandwidth 10Mbit path 10.1.2.2 10.2.3.3
	EOF
	wait_for lsp_is r1 t1 up
}

# A router on its own, with the devices d0 and d1.
add_lone_router()
{
	add_namespaces "$1"
	ip -n "$1" -b - <<-EOF
		link add d0 index 10 up type veth peer name d1 index 11
		link set d1 up
		address add 10.0.0.1/24 dev d0
		address add 10.0.1.1/24 dev d1
	EOF
}

# expect_all TEXT REGEX...
expect_all()
{
	local regex

	OUTPUT=$1
	for regex in "${@:2}"; do
		[[ $OUTPUT =~ $regex ]] || fail "no '$regex'"
	done
}

file_has()
{
	OUTPUT=$(<"$1") && [[ $OUTPUT =~ $2 ]]
}

show_transit()
{
	printf '%s\n' router interface session neighbor label stats | rsvp -n r2 "$@" -b -
}

json_of_both_routers()
{
	{
		rsvp -n r1 -j -p -b - <<<$'lsp\ninterface\nsession'
		show_transit -j
	} | jq -s .
}

test_json_has_its_keys_and_types()
{
	# shellcheck disable=SC2016 # jq's variables
	expect json_is '
		. as [[$lsp], [$link], [$head], [$router], $links, [$transit], $neighbors,
		      [$entry], [$stats]]
		| $lsp.name == "t1" and $lsp.state == "up" and $lsp.bandwidth == 10000000
		and ($lsp | has("error") | not) and $lsp.history[-1].reason == "up"
		and [$lsp.path[].address] == ["10.1.2.2", "10.2.3.3"]
		and $lsp.active.downstream_route[-1].label == 3
		and $link.ifname == "to-r2" and $link.bandwidth == 100000000
		and $link.reserved == 10000000 and $link.unreserved[7] == 90000000
		and $head.role == "ingress" and $head.label_out == $transit.label_in
		and ($head | has("label_in") | not)
		and $router.id4 == "192.0.2.2" and $router.sessions == 1 and $router.agent == null
		and [$links[].ifname] == ["to-r1", "to-r3"] and $links[0].refresh == 30000
		and ($transit | .role == "transit" and .state == "up" and .name == "t1"
		     and .destination == "192.0.2.3" and .source == "192.0.2.1"
		     and .tunnel_id == $lsp.tunnel_id and (.lsp_id | type) == "number"
		     and .label_in >= 100000 and .label_out == 3 and .ifname_out == "to-r3")
		and ([$neighbors[].address] | sort) == ["10.1.2.1", "10.2.3.3"]
		and $neighbors[0].refresh_reduction == true
		and $entry.label_in == $transit.label_in and $entry.action == "pop"
		and $stats.rx_path >= 1 and $stats.drop_checksum == 0' json_of_both_routers
}

test_text_is_aligned_tables()
{
	local table

	table=$(rsvp -n r2 interface)
	expect_eq "$(awk '{ print index($0, NR == 1 ? "MTU" : "1500") }' <<<"$table" | uniq)" 14
	expect_all "$(show_transit -s)" 'egress-label +implicit-null' 'to-r3 +yes +1500 +10gbit' \
		'transit +up +1[0-9]{5} +implicit-null +10mbit +t1' \
		'10.2.3.3 +to-r3 .* refresh-reduction,' 'to-r3 +10.2.3.3 +0 +0 +pop' 'rx_path +[1-9]'
	expect_all "$(rsvp -n r1 -d lsp show t1)" 'state +up' 'path +10.1.2.2, 10.2.3.3' \
		'recorded-route.*10.1.2.2 label 1[0-9]{5}.*label implicit-null' 'history.*came up'
}

test_filters_select()
{
	expect_eq "$(rsvp -n r2 -j -b - <<-EOF | sed 's/\[{.*}\]/some/' | xargs
		session show role transit dev to-r3 neighbor 10.1.2.1 name t1 to 192.0.2.3
		session show role egress
		session show label 17
		neighbor show 10.1.2.1
		neighbor show 10.1.2.1 dev to-r3
		label show next-hop 10.2.3.3
		label show 17
		lsp show state up
	EOF
	)" 'some [] [] some [] some [] []'
}

test_a_down_lsp_says_why()
{
	defer rsvp -n r1 -b "$TMP/undo"
	printf 'lsp del %s\n' fat lost computed >"$TMP/undo"
	expect prints 'warning: the dynamic path of computed needs the agent' \
		rsvp -n r1 lsp add computed to 192.0.2.3 path dynamic nodev
	rsvp -n r1 -b - <<-EOF
		lsp add fat to 192.0.2.3 bandwidth 95mbit nodev
		lsp add lost to 192.0.2.3 path 10.1.2.2 10.9.9.9 nodev
	EOF
	wait_for json_is '.[0].error | .code == 24 and .value == 2 and (.node | type) == "string"' \
		rsvp -n r1 -j lsp show lost
	expect_all "$(rsvp -n r1 -d lsp)" \
		'why +refused by this router: [^(]*\(1/2\).advice +ask for less bandwidth' \
		'why +refused by [0-9.]+: [^(]*\(24/2\).advice +the next hop of the path' \
		'why +its path is dynamic and the agent is not running.advice +start rsvpd'
}

test_set_changes_only_what_it_names()
{
	add_lone_router a
	expect_eq "$(rsvp -n a -b - <<-EOF
		router set id 192.0.2.7 max-states 10
		interface add d0 bandwidth 1gbit hello off
		interface add d1
		lsp add x to 192.0.2.9 bandwidth 1mbit path 10.0.0.2 exclude-node 192.0.2.8
		lsp add y to 192.0.2.9 path dynamic nodev
		lsp add z to 192.0.2.9 path 10.0.0.2 nodev
		router set id default drain on
		interface set d0 bandwidth default refresh 1s
		interface del d1
		lsp set x path dynamic exclude-node none
		lsp set y path 10.0.0.3
		lsp set z path none
		lsp reoptimize z
		config show
	EOF
	)" "router set drain on max-states 10
interface add d0 refresh 1s hello off
lsp add x to 192.0.2.9 bandwidth 1mbit path dynamic
lsp add y to 192.0.2.9 path 10.0.0.3 nodev
lsp add z to 192.0.2.9 nodev"
}

# Every setting goes to the kernel and comes back; no default of the tool's is wrong.
test_config_show_recreates_the_setup()
{
	add_lone_router a
	printf 'hunter2\r\n' >"$TMP/secret"
	sed "s|^# ||; s|FILE|$TMP/secret|" "$TEST_DIR/data/settings.conf" >"$TMP/settings"
	expect_eq "$(rsvp -n a config show)" ''
	rsvp -n a -b "$TMP/settings"
	expect_eq "$(rsvp -n a config show)" "$(<"$TEST_DIR/data/settings.conf")"
}

test_keys_keep_their_secrets()
{
	local shown

	add_lone_router a
	echo hunter2 >"$TMP/secret"
	shown=$(rsvp -n a -d -s -b - <<-EOF
		interface add d0
		key add 1 dev d0 algo hmac-md5 secret-file $TMP/secret send-end 2090-01-01
		key add 2 dev d0 neighbor 10.0.0.2 algo hmac-sha1 secret-file $TMP/secret
		key set 1 dev d0 send-end default
		key del 2 dev d0 neighbor 10.0.0.2
		key show 1
		config show
	EOF
	)
	expect_all "$shown" 'sending +yes' '# key add 1 dev d0 algo hmac-md5 secret-file FILE$'
	expect test "${shown/hunter2/}" = "$shown"
	expect_error 2 'stdin:3: .*"/dev/null" must hold 1 to 256.*4: .*No such file' \
		rsvp -n a -force -b - <<-EOF

			# Two bad secrets
			key add 3 dev d0 algo hmac-md5 secret-file /dev/null
			key add 3 dev d0 algo hmac-md5 secret-file $TMP/absent
		EOF
}

test_mistakes_get_a_line_and_a_status()
{
	expect_error 1 '^rsvp: lsp add: bad bandwidth "10mb"; expected a rate' \
		rsvp -n r1 lsp add t2 to 192.0.2.3 bandwidth 10mb
	expect_error 1 'unknown option "-x"' rsvp -x lsp
	expect_error 2 '^rsvp: lsp add t1: .*(exists|already)' rsvp -n r1 lsp add t1 to 192.0.2.3
	expect_error 2 '^rsvp: lsp show t9: [^[]*$' rsvp -n r1 -j lsp show t9
	expect_error 2 'no device "eth9"' rsvp -n r1 interface add eth9
	expect_error 2 'set lo: .*not enabled.*rsvp interface add' rsvp -n r1 interface set lo hello off
	expect_error 2 'no network namespace "r9"' rsvp -n r9 lsp
	expect_error 2 'CAP_NET_ADMIN; run it as root' \
		on r1 setpriv --bounding-set -net_admin rsvp lsp del t1
	expect_error 2 'cannot write the output' sh -c 'rsvp -n r1 lsp >/dev/full'
}

test_obstacles_are_warnings_f1()
{
	add_lone_router a
	on a sysctl -qw net.ipv4.ip_forward=0 net.ipv4.conf.d0.rp_filter=1
	expect prints 'warning: x stays down until .* rsvp interface add DEV' \
		rsvp -n a lsp add x to 192.0.2.9 nodev
	expect_eq "$(rsvp -n a interface add d0 2>"$TMP/stderr")" ''
	expect_all "$(<"$TMP/stderr")" 'warning: .*net.ipv4.ip_forward=1' \
		'warning: .*net.ipv4.conf.d0.rp_filter=2'
	on a sysctl -qw net.ipv4.ip_forward=1 net.ipv4.conf.d0.rp_filter=2
	expect prints '^$' rsvp -n a interface set d0 hello off
}

test_batch_stops_unless_forced()
{
	local i

	add_namespaces a
	for ((i = 1; i <= 300; i++)); do
		echo "lsp add l$((i == 70 || i == 299 ? 1 : i)) to 192.0.2.9 nodev"
	done >"$TMP/batch"
	expect_error 2 "^rsvp: $TMP/batch:70: [^/]*$" rsvp -n a -b "$TMP/batch"
	expect_eq "$(field lsps rsvp -n a -j router)" 69

	expect_error 2 '^rsvp: stdin:1: [^:]*.rsvp: stdin:2: lsp: unknown verb.*stdin:231: .*"lsps":298' \
		rsvp -n a -j -force -b - < <(
			sed -n '70p' "$TMP/batch"
			echo lsp oops
			sed -n '71,$p' "$TMP/batch"
			echo router
		)
	printf '\xff\xfel\0s\0p\0\xa0\0d\0e\0l\0\t\0l\0002\0\r\0\n\0' | rsvp -n a -b -
	expect_error 2 'lsp show l2' rsvp -n a lsp show l2
}

test_names_from_the_wire_stay_text()
{
	add_namespaces a p
	ip -n a -b - <<-EOF
		link add d0 up type veth peer name d1 netns p
		address add 10.0.0.1/24 dev d0
	EOF
	ip -n p -b - <<<$'link set d1 up\naddress add 10.0.0.2/24 dev d1'
	rsvp -n a interface add d0
	peer_start p p d1 10.0.0.2 10.0.0.1
	# ESC [ 2 J, a quote, a backslash, a line feed, a stray byte, CSI, and x
	peer p send path dst=10.0.0.1 session=10.0.0.1,1,10.0.0.2 hop=10.0.0.2 time=30000 request \
		obj=207,7,0700000b1b5b324a225c0affc29b7800 sender=10.0.0.2,1 tspec=0
	wait_for has_sessions a 1
	expect json_is '.[0].name == "\u001b[2J\"\\\n\ufffd\u009bx"' rsvp -n a -j session
	expect prints '\\x1b\[2J"\\\\x0a\\xff\\xc2\\x9bx$' rsvp -n a session
}

poke_until_heard()
{
	rsvp -n r1 router set max-nack-rate $((RANDOM + 1))
	file_has "$TMP/json" '"router"' && file_has "$TMP/text" ' router change '
}

test_monitor_follows_an_lsp()
{
	spawn r1 rsvp -j -p monitor >"$TMP/json"
	spawn r1 rsvp monitor router lsp >"$TMP/text"
	wait_for poke_until_heard
	rsvp -n r1 lsp add m to 192.0.2.3 nodev
	wait_for file_has "$TMP/text" 'Z lsp change name m state up'
	rsvp -n r1 lsp del m
	wait_for file_has "$TMP/json" '"object":"lsp","event":"del"'

	expect_not file_has "$TMP/text" 'Z session '
	expect json_is 'map(select(.name == "m") | "\(.object) \(.event) \(.state)")
			| contains(["lsp add", "session add", "lsp change up", "lsp del"])' \
		jq -nR '[inputs | fromjson?]' "$TMP/json"
}

test_prometheus_format()
{
	local text name='rsvp_[a-z0-9_]+' label='[a-z]+="([^"\\]|\\["\\])*"'

	defer rsvp -n r1 lsp del $'a"\\\n'
	text=$(rsvp -n r1 -b - <<-'EOF'
		lsp add "a\"\\\x0a" to 192.0.2.3 nodev shutdown on
		stats prometheus
	EOF
	)
	expect_eq "$(grep -Ev -e "^# HELP $name .+" -e "^# TYPE $name (counter|gauge)$" \
		-e "^$name(\{$label(,$label)*\})? [0-9]+$" <<<"$text" || true)" '' 'bad lines'
	expect_eq "$(grep '^# TYPE' <<<"$text" | sort | uniq -d)" '' 'what is declared twice'
	expect_all "$text" 'rsvp_tx_path_total [1-9]' 'rsvp_lsp_up\{lsp="t1"\} 1' \
		'rsvp_lsp_up\{lsp="a\\"\\\\\\\\x0a"\} 0' \
		'rsvp_interface_reserved_bits_per_second\{interface="to-r2"\} 10000000'
}

# The last case, as it takes t1 with it.
test_without_the_module()
{
	spawn r1 rsvp -j monitor router >"$TMP/json"
	spawn r1 rsvp monitor router >"$TMP/text"
	wait_for poke_until_heard

	# Or asking for the family would load it.
	defer sysctl -qw "kernel.modprobe=$(</proc/sys/kernel/modprobe)"
	defer modprobe rsvp
	sysctl -qw kernel.modprobe=/bin/false
	rmmod rsvp
	expect_error 2 '^rsvp: the rsvp module is not loaded; .*modprobe rsvp$' rsvp -n r1 lsp
	modprobe rsvp
	wait_for file_has "$TMP/json" '"event":"unload".*"event":"load"'
	rsvp -n r1 router set max-states 77
	wait_for file_has "$TMP/text" 'module load.*max-states 77'
}

run_tests "$@"
