# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# rsvpd in a router's namespace, with the files $TMP/NS.conf and $TMP/NS.log.

declare -A AGENTS

# configure NS [LINE...]: write its file. With no lines, standard input has them.
configure()
{
	local text

	if (($# > 1)); then
		printf '%s\n' "${@:2}"
	else
		IFS= read -r -d '' text || true
		printf '%s' "$text"
	fi >"$TMP/$1.conf"
}

# logs NS REGEX: since the agent last started or reloaded.
logs()
{
	IFS= read -r -d '' OUTPUT <"$TMP/$1.log" || true
	[[ $OUTPUT =~ $2 ]]
}

# start_agent NS [WRAPPER...]
start_agent()
{
	: >"$TMP/$1.log"
	spawn "$1" "${@:2}" rsvpd -c "$TMP/$1.conf" 2>>"$TMP/$1.log"
	AGENTS[$1]=$!
	wait_for logs "$1" 'rsvpd: ready'
}

stop_agent()
{
	kill "${AGENTS[$1]}"
	wait "${AGENTS[$1]}"
}

# reload_agent NS [REGEX]: waits for success, or else for REGEX.
reload_agent()
{
	: >"$TMP/$1.log"
	kill -HUP "${AGENTS[$1]}"
	wait_for logs "$1" 'reloaded'
	expect logs "$1" "${2:-: reloaded}"
}

# link_line A-B [SETTING...]: the topology line of a link that "topology" made.
link_line()
{
	local a=${1%-*} b=${1#*-}

	echo "topology link add 10.$a.$b.$a 10.$a.$b.$b from 192.0.2.$a to 192.0.2.$b ${*:2}"
}

# runs_over NS LSP ADDRESS...: it is up, and its Resv recorded these addresses.
runs_over()
{
	local route hops=()

	prints '"active".*"downstream_route": *\[([^]]*)\]' rsvp -j -n "$1" lsp show "$2" || return
	route=${BASH_REMATCH[1]}
	while [[ $route =~ \"address\":\ *\"([^\"]+)\"(.*) ]]; do
		hops+=("${BASH_REMATCH[1]}")
		route=${BASH_REMATCH[2]}
	done
	[[ ${hops[*]} == "${*:3}" ]]
}

# active NS LSP KEY: print a number of the sender that carries the traffic.
active()
{
	prints "\"active\": *\\{[^{]*\"$3\": *([0-9]+)" rsvp -j -n "$1" lsp show "$2" &&
		echo "${BASH_REMATCH[1]}"
}

# reserves NS LSP BITS
reserves()
{
	[[ $(active "$1" "$2" bandwidth) == "$3" ]]
}

# fails_with NS LSP REGEX: the JSON of its last error matches.
fails_with()
{
	prints "\"error\": *\\{[^}]*$3" rsvp -j -n "$1" lsp show "$2"
}

# delete_lsps NS...
delete_lsps()
{
	local ns name batch

	for ns; do
		batch=
		while read -r name _; do
			[[ $name == NAME ]] || batch+="lsp del '$name'"$'\n'
		done < <(rsvp -n "$ns" lsp show)
		[[ ! $batch ]] || rsvp -n "$ns" -b - <<<"$batch"
	done
}
