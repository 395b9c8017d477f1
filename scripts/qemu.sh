#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Print the folder of a qemu-system-arm and a qemu-system-aarch64 whose Raspberry Pi has an SPI
# host. They are the host's own from version 10 on; otherwise Debian 13's, unpacked once into the
# cache with their libraries.

set -euo pipefail
shopt -s inherit_errexit

SCRIPTS=$(dirname "$(realpath "$0")")
. "$SCRIPTS/lib/cache.sh"
. "$SCRIPTS/lib/apt.sh"

SUITE=trixie
OLDEST_VERSION=10

host_version() {
	command -v qemu-system-arm >/dev/null || return 0
	qemu-system-arm --version | sed -nE '1s/.* version ([0-9]+)\..*/\1/p'
}

# Its C library is newer than the host's, so it needs its own loader too.
write_launchers() {
	local loader

	loader=$(find usr/lib -mindepth 2 -maxdepth 2 -type f -name 'ld-linux*.so.*' -print -quit)
	cat >qemu-system-arm <<-END
		#!/bin/sh
		root=\${0%/*}
		exec "\$root/$loader" --library-path "\$root/${loader%/*}" \\
		"\$root/usr/bin/\${0##*/}" "\$@"
	END
	chmod +x qemu-system-arm
	ln -s qemu-system-arm qemu-system-aarch64
}

unpack() {
	local closure

	say "unpacking the QEMU of Debian's $SUITE; this is done once"
	apt_open "$SUITE" "$1"
	closure=$(apt_closure qemu-system-arm)
	# shellcheck disable=SC2086 # one word for each package
	apt_unpack . $closure
	write_launchers
	./qemu-system-arm --version
}

version=$(host_version)
if ((${version:-0} >= OLDEST_VERSION)); then
	dirname "$(command -v qemu-system-arm)"
	exit
fi
arch=$(dpkg --print-architecture)
folder=$CACHE/qemu/$SUITE-$arch
cached "$folder" "$SUITE qemu-system-arm" unpack "$arch"
echo "$folder"
