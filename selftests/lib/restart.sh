# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the tests of graceful restart share. Source it after the frame.

# A slow machine must not miss Hellos, and no period may end by itself.
: "${HELLO:=$((WAIT_TIMEOUT > 30 ? 3000 : 500))ms}"
GRACEFUL="graceful-restart on restart-time 20min recovery-time 20min"

# graceful NS...: each with labels that no other has.
graceful()
{
	local ns

	for ns; do
		rsvp -n "$ns" -b - <<<"router set $GRACEFUL labels ${ns#r}000-${ns#r}999"
	done
}

# neighbors_are NS COUNT HELLO_STATE PHASE
neighbors_are()
{
	local rest found=0

	OUTPUT=$(rsvp -j -n "$1" neighbor show) || return
	rest=$OUTPUT
	while [[ $rest =~ \"hello_state\":\ *\"$3\"[^}]*\"restart_phase\":\ *\"$4\"(.*) ]]; do
		rest=${BASH_REMATCH[1]}
		((++found))
	done
	((found == $2))
}

# phase_is NS PHASE
phase_is()
{
	prints "\"restart_phase\": *\"$2\"" rsvp -j -n "$1" router show
}

# labels_of NS...: print each entry's labels.
labels_of()
{
	local ns in out

	for ns; do
		while read -r in out _; do
			echo "$ns $in $out"
		done < <(rsvp -n "$ns" label show)
	done
}

# recovered NS...: wait until each has claimed all that it kept.
recovered()
{
	local ns

	for ns; do
		wait_for phase_is "$ns" normal
		expect prints '"restart_abandoned": *0\b' rsvp -j -n "$ns" stats
		[[ $OUTPUT =~ \"restart_recovered\":\ *[1-9] ]] || fail "$ns has recovered nothing"
	done
}
