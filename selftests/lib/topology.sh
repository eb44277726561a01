# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Routers are the namespaces r1, r2 and so on.
#
#   rN's loopback           192.0.2.N/32   2001:db8::N/128
#   rN on link A-B (A < B)  10.A.B.N/24    2001:db8:A:B::N/64
#   rN's device towards rM  to-rM

ROUTER_SYSCTLS=(
	net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1
	net.ipv4.conf.{all,default}.rp_filter=0
	net.ipv6.conf.{all,default}.accept_dad=0
)

# on NS COMMAND...
on()
{
	nsenter --net="/run/netns/$1" "${@:2}"
}

# add_namespaces NS...: each forwards, and has its loopback still down.
add_namespaces()
{
	local ns

	printf 'netns add %s\n' "$@" | ip -b -
	for ns; do
		on "$ns" sysctl -qw "${ROUTER_SYSCTLS[@]}"
	done
}

# link_prefixes A B: sets $net4 and $net6, which a router's number completes.
link_prefixes()
{
	local low=$(($1 < $2 ? $1 : $2)) high=$(($1 < $2 ? $2 : $1))

	net4=10.$low.$high.
	net6=2001:db8:$low:$high::
}

address_commands()
{
	local self=$1 peer net4 net6

	echo "link set lo up"
	echo "address add 192.0.2.$self/32 dev lo"
	echo "address add 2001:db8::$self/128 dev lo"
	for peer in ${PEERS[self]}; do
		link_prefixes "$self" "$peer"
		echo "address add $net4$self/24 dev to-r$peer"
		echo "address add $net6$self/64 dev to-r$peer nodad"
		echo "link set to-r$peer up"
	done
}

# Shortest paths to every loopback and link. Among equals the link named first
# wins. The routes' metric leaves room for a test's own.
route_commands()
{
	local self=$1 queue=("$1") first=() seen=() i node peer net4 net6 via4 via6

	for ((i = 0; i < ${#queue[@]}; i++)); do
		node=${queue[i]}
		seen[node]=1
		if ((node != self)); then
			link_prefixes "$self" "${first[node]}"
			via4="via $net4${first[node]} metric 2000"
			via6="via $net6${first[node]} metric 2000"
			echo "route add 192.0.2.$node/32 $via4"
			echo "route add 2001:db8::$node/128 $via6"
		fi
		for peer in ${PEERS[node]}; do
			[[ ! ${seen[peer]-} ]] || continue
			if [[ ! ${first[peer]-} ]]; then
				first[peer]=${first[node]:-$peer}
				queue+=("$peer")
			fi
			((node != self)) || continue
			link_prefixes "$node" "$peer"
			echo "route add ${net4}0/24 $via4"
			echo "route add $net6/64 $via6"
		done
	done
}

# enable_rsvp rN [INTERFACE SETTING...]: on all links of a router.
enable_rsvp()
{
	local peer batch=

	for peer in ${PEERS[${1#r}]}; do
		batch+="interface add to-r$peer ${*:2}"$'\n'
	done
	rsvp -n "$1" -b - <<<"$batch"
}

# topology [--no-routes] [--no-rsvp] [--late-carrier] A-B...
topology()
{
	local routes=1 rsvp=1 index=100 step=1 veths='' word a b routers

	PEERS=()
	for word; do
		case $word in
		--no-routes) routes= ;;
		--no-rsvp) rsvp= ;;
		--late-carrier) step=0 ;;
		*)
			a=${word%-*} b=${word#*-}
			PEERS[a]+=" $b" PEERS[b]+=" $a"
			# With equal indexes the kernel may report carrier a second late.
			veths+="link add to-r$b index $index netns r$a type veth"
			veths+=" peer name to-r$a index $((index + step)) netns r$b"$'\n'
			((index += 2))
			;;
		esac
	done

	routers=("${!PEERS[@]}")
	add_namespaces "${routers[@]/#/r}"
	ip -b - <<<"$veths"
	for a in "${!PEERS[@]}"; do
		{
			address_commands "$a"
			[[ ! $routes ]] || route_commands "$a"
		} >"$TMP/batch"
		ip -n "r$a" -b "$TMP/batch"
	done
	for a in ${rsvp:+"${!PEERS[@]}"}; do
		enable_rsvp "r$a"
	done
}

# chain COUNT [--no-routes] [--no-rsvp]: r1 - r2 - ... in a line.
chain()
{
	local links=() i

	for ((i = 1; i < $1; i++)); do
		links+=("$i-$((i + 1))")
	done
	topology "${@:2}" "${links[@]}"
}

# add_fibers NAME A-B...: links with no addresses, as the devices NAME-rM.
add_fibers()
{
	local link a b veths=''

	: "${FIBER_INDEX:=10000}"
	for link in "${@:2}"; do
		a=${link%-*} b=${link#*-}
		veths+="link add $1-r$b index $((FIBER_INDEX++)) netns r$a type veth"
		veths+=" peer name $1-r$a index $((FIBER_INDEX++)) netns r$b"$'\n'
	done
	ip -b - <<<"$veths"
	for link in "${@:2}"; do
		a=${link%-*} b=${link#*-}
		ip -n "r$a" link set "$1-r$b" up
		ip -n "r$b" link set "$1-r$a" up
	done
}

# add_client ROUTER HOST: the namespace hHOST, whose eth0 is 198.51.100.HOST/24
# and leads to the router's port to-hHOST.
add_client()
{
	ip -b - <<-EOF
		netns add h$2
		link add to-h$2 index $((5000 + $2)) netns r$1 type veth peer name eth0 netns h$2
	EOF
	ip -n "r$1" link set "to-h$2" up
	ip -n "h$2" -b - <<-EOF
		address add 198.51.100.$2/24 dev eth0
		link set lo up
		link set eth0 up
	EOF
}
