# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Completion for rsvp(8). The tool itself says what may come next.

# Prints the candidates for a kind of word. $1 is the tool, $3 what was typed,
# and the options for the namespace follow.
_rsvp_expand()
{
	case $2 in
	'<dev>')
		ip "${@:4}" -brief link 2>/dev/null | sed 's/[@ ].*//'
		;;
	'<lsp>' | '<tail>')
		# A name that would need quoting is left out.
		"$1" "${@:4}" -j "${2:1:-1}" show 2>/dev/null |
			grep -o '{"name":"[[:alnum:]_.-]*"' | cut -d '"' -f 4
		;;
	'<netns>')
		ip netns list 2>/dev/null | cut -d ' ' -f 1
		;;
	'<file>')
		compgen -f -- "$3"
		;;
	'<'*) ;;
	*)
		echo "$2"
		;;
	esac
}

_rsvp()
{
	local tool=${COMP_WORDS[0]} typed=${COMP_WORDS[COMP_CWORD]} i=1 netns=() kinds kind word

	while ((i < COMP_CWORD)) && [[ ${COMP_WORDS[i]} == -* ]]; do
		case ${COMP_WORDS[i++]} in
		-n | -netns | --netns)
			((i < COMP_CWORD)) || kinds='<netns>'
			netns=(-n "${COMP_WORDS[i++]}")
			;;
		-b | -batch | --batch)
			((i++ < COMP_CWORD)) || kinds='<file>'
			;;
		esac
	done
	if [[ ${kinds-} ]]; then
		netns=()
	elif ((i == COMP_CWORD)) && [[ $typed == -* ]]; then
		kinds=$("$tool" -h | sed -n 's/^  \(-[[:alpha:]]*\).*/\1/p')
	else
		kinds=$("$tool" -complete "${COMP_WORDS[@]:i:COMP_CWORD-i}" 2>/dev/null)
	fi
	[[ $kinds != *'<file>'* ]] || compopt -o filenames 2>/dev/null

	# Not compgen -W, which would expand what a device's name holds.
	COMPREPLY=()
	for kind in $kinds; do
		while IFS= read -r word; do
			[[ $word == "$typed"* ]] || continue
			[[ $kind == '<file>' ]] || printf -v word %q "$word"
			COMPREPLY+=("$word")
		done < <(_rsvp_expand "$tool" "$kind" "$typed" "${netns[@]}")
	done
}

complete -F _rsvp rsvp
