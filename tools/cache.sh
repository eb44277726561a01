# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
# Kernels and their sources are kept here, for all checkouts of one user.
CACHE=${RSVP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/rsvp-linux}
