#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Make a minimal Debian system for the install tests, once, and print its folder. Needs root.

set -euo pipefail
shopt -s inherit_errexit

SCRIPTS=$(dirname "$(realpath "$0")")
. "$SCRIPTS/lib/cache.sh"
. "$SCRIPTS/lib/apt.sh"

SUITE=bookworm
# What a new user needs to type the README's commands, and the cross compiler that stands in
# for the board's own.
PACKAGES=git,make,gcc-arm-linux-gnueabihf,binutils-multiarch

bootstrap() {
	apt_sources "$SUITE" >sources.list
	mmdebstrap --quiet --mode=root --variant=apt --include="$PACKAGES" \
		--dpkgopt=force-unsafe-io "$SUITE" root sources.list
}

((EUID == 0)) || die "the clean root needs root: run the tests with sudo"
command -v mmdebstrap >/dev/null || die "mmdebstrap is missing: run scripts/install-deps.sh packaging"
cached "$CACHE/clean-root" "$SUITE $PACKAGES" bootstrap
echo "$CACHE/clean-root/root"
