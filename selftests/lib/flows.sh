# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Senders and reservations of IP flows.

# flows NS: runs the "add" lines of standard input, and deletes what they made
# when the case ends. In each line, "rate" must follow the keys.
flows()
{
	local line added='' deleted=''

	while read -r line; do
		added+=$line$'\n'
		line=${line%% rate *}
		deleted+=${line/ add / del }$'\n'
	done
	defer try_batch "$1" "$deleted"
	rsvp -n "$1" -b - <<<"$added"
}

try_batch()
{
	rsvp -n "$1" -force -b - <<<"$2" 2>/dev/null
}

# values_are KEY "VALUE..." COMMAND...: all that its JSON has under that key.
values_are()
{
	local rest values=()

	OUTPUT=$("${@:3}") || return
	rest=$OUTPUT
	while [[ $rest =~ \"$1\":\ *\"?([[:alnum:].:-]+)(.*) ]]; do
		values+=("${BASH_REMATCH[1]}")
		rest=${BASH_REMATCH[2]}
	done
	[[ ${values[*]} == "$2" ]]
}

# senders_have NS BITS...: what is reserved for each of its senders. 3e6 will do.
senders_have()
{
	local bits=${*:2}

	values_are reserved "${bits//e6/000000}" rsvp -j -n "$1" sender show
}

# reservations_are NS STATE...
reservations_are()
{
	values_are state "${*:2}" rsvp -j -n "$1" reservation show
}

# link_has NS DEVICE BITS
link_has()
{
	values_are reserved "${3/e6/000000}" rsvp -j -n "$1" interface show "$2"
}

# meters_are NS KEY "VALUE..." FILTER...: a counter of each branch of those senders.
meters_are()
{
	values_are "$2" "$3" rsvp -j -n "$1" session show "${@:4}"
}
