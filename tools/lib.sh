# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Shared by the scripts under tools/.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034
BUILD=$TOP/build
# shellcheck source=tools/cache.sh
. "$TOP/tools/cache.sh"
PATH=$PATH:/usr/sbin:/sbin

say()
{
	echo "${0##*/}: $*" >&2
}

die()
{
	say "$@"
	exit 1
}

# The comment at the top of a script is its help text.
usage()
{
	sed -n '3,/^$/s/^# \?//p' "$0"
}

as_root()
{
	if ((EUID)); then
		sudo "$@"
	else
		"$@"
	fi
}

# lock_cache NAME: until exit, be the only one to fill this part of the cache.
lock_cache()
{
	mkdir -p "$CACHE/locks"
	exec 8>"$CACHE/locks/$1"
	flock 8
}

# newest_package PREFIX REGEX: the latest package named PREFIX, then REGEX.
newest_package()
{
	apt-cache pkgnames "$1" 2>/dev/null | grep -xE "$1$2" | sort -V | tail -n 1 || true
}

# fetch_deb PACKAGE: download without installing, and print the file's name.
fetch_deb()
{
	local files=("$CACHE/debs/$1"_*.deb)

	if [[ ! -e ${files[0]} ]]; then
		say "downloading $1 into $CACHE"
		mkdir -p "$CACHE/debs/partial"
		(cd "$CACHE/debs/partial" &&
			apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$1" >&2 &&
			mv -- "$1"_*.deb ..) ||
			die "cannot download $1; try 'apt-get update'"
		files=("$CACHE/debs/$1"_*.deb)
	fi
	echo "${files[0]}"
}

# unpack_linux DIR [PATH...]: the kernel's source, or the named parts of it.
# Version 6.12 is preferred. LINUX_TARBALL stands in where there is no apt.
unpack_linux()
{
	local dir=$1 tarball=${LINUX_TARBALL-} package deb

	shift
	rm -rf "$dir.new"
	mkdir -p "$dir.new"
	if [[ ! $tarball ]]; then
		package=$(newest_package linux-source- '6\.12')
		: "${package:=$(newest_package linux-source- '[0-9.]+')}"
		[[ $package ]] || die "apt has no linux-source: set LINUX_TARBALL to a Linux tarball"
		deb=$(fetch_deb "$package") || exit
		dpkg-deb -x "$deb" "$dir.new/.deb"
		tarball=$(find "$dir.new/.deb" -type f -name 'linux-source-*.tar.*')
	fi
	say "unpacking Linux sources into $dir"
	XZ_OPT=-T0 tar -xf "$tarball" -C "$dir.new" --strip-components=1 --no-same-owner \
		--wildcards --no-wildcards-match-slash "${@/#/*/}"
	rm -rf "$dir.new/.deb"
	mv "$dir.new" "$dir"
}

default_kernel()
{
	"$TOP/tools/vm/kernel" --list | awk '{ print $NF }'
}
