#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Bash completion, and that the man pages have every word that it offers.

# shellcheck source=user/rsvp/rsvp.bash
. user/rsvp/rsvp.bash

number=0 failed=0

check()
{
	if [[ $2 == "$3" ]]; then
		echo "ok $((++number)) $1"
	else
		echo "# got '$2', expected '$3'"
		echo "not ok $((++number)) $1"
		failed=1
	fi
}

# completes LINE CANDIDATES: the cursor is at the line's end.
completes()
{
	read -r -a COMP_WORDS <<<"$1"
	[[ $1 != *' ' ]] || COMP_WORDS+=('')
	COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
	_rsvp
	check "$1" "${COMPREPLY[*]}" "$2"
}

# Prints the objects, verbs and keywords that no man page has.
undocumented()
{
	local pages object verb word

	pages=$(sed 's/\\-/-/g; s/\\f[BIRP]/ /g' Documentation/man/rsvp*)
	for object in $(rsvp -complete | sort -u); do
		for verb in $(rsvp -complete "$object"); do
			echo "$object"
			echo "$verb"
			rsvp -complete "$object" "$verb" 1
		done
	done | sort -u | while read -r word; do
		[[ $word == '<'* ]] || grep -qwF -- "$word" <<<"$pages" || echo "$word"
	done
}

echo "TAP version 13"
completes 'rsvp l' 'lsp label'
completes 'rsvp -f' '-force'
completes 'rsvp -j -n r1 lsp ' 'show add set del reoptimize switchover help'
completes 'rsvp -b selftests/unit/comple' 'selftests/unit/completion.sh'
completes 'rsvp lsp add ' ''
completes 'rsvp lsp add t1 to 192.0.2.1 p' 'priority path police port'
completes 'rsvp lsp add t1 police on p' 'priority path port'
completes 'rsvp lsp set t1 path ' 'dynamic none'
completes 'rsvp lsp set t1 nod' ''
completes 'rsvp router set egress-label ' 'implicit-null explicit-null allocate'
completes 'rsvp interface add lo' 'lo'
completes 'rsvp interface set lo hello ' 'off'
completes 'rsvp key add 1 secret-file Makef' 'Makefile'
completes 'rsvp lsp add t1 bidirectional sw' 'switching'
completes 'rsvp lsp add t1 switching l' 'l2sc lsc'
completes 'rsvp interface signal lo l' 'lost'
completes 'rsvp tail ' 'show add del help'
completes 'rsvp monitor n' 'neighbor'
check 'the man pages have every word' "$(undocumented | xargs)" ''
echo "1..$number"
exit $failed
