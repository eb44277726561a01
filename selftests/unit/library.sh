#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# librsvp as it is installed. What it does is tested by selftests/flows.sh.

top=$(cd "$(dirname "$0")/../.." && pwd)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
unset MAKEFLAGS MAKELEVEL
export PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_PATH=$root/opt/rsvp/lib/pkgconfig

installs()
{
	make -s -C "$top" DESTDIR="$root" PREFIX=/opt/rsvp install-library >&2
}

example_builds_and_runs()
{
	local flags

	read -ra flags < <(pkg-config --cflags --libs librsvp)
	"${CC:-cc}" -Wall -Wextra -Werror -o "$root/reserve" \
		"$root/opt/rsvp/share/doc/rsvp/examples/reserve.c" "${flags[@]}" &&
		[[ $(LD_LIBRARY_PATH=$root/opt/rsvp/lib "$root/reserve" 2>&1) == *usage:* ]]
}

exports_what_the_header_declares()
{
	diff <(nm -D --defined-only -j "$root/opt/rsvp/lib/librsvp.so" | sort) \
		<(grep -oP '^[a-z].*[ *]\Krsvp_\w+(?=\()' "$root/opt/rsvp/include/rsvp.h" | sort) >&2
}

number=0 status=0
printf 'TAP version 13\n1..3\n'
for name in installs example_builds_and_runs exports_what_the_header_declares; do
	if $name; then
		echo "ok $((++number)) $name"
	else
		echo "not ok $((++number)) $name"
		status=1
	fi
done
exit $status
