#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Copy the drivers into a kernel's source, or bring an earlier copy up to date.
# Usage: add-to-kernel.sh KERNEL_SOURCE

set -eu

top=$(dirname "$(realpath "$0")")/..
place=drivers/gpu/drm/tiny
tiny=${1:?usage: add-to-kernel.sh KERNEL_SOURCE}/$place

if [ ! -f "$tiny/Kconfig" ] || [ ! -f "$tiny/Makefile" ]; then
	echo "tftdrm: $1 has no $place; name the top of a kernel's whole source" >&2
	exit 1
fi

add_line() {
	grep -qxF "$2" "$1" || printf '\n%s\n' "$2" >>"$1"
}

rm -rf "$tiny/tftdrm"
mkdir "$tiny/tftdrm"
(cd "$top" && find Kbuild Kconfig dkms.conf drivers -type f ! -name '*.o' ! -name '.*' |
	tar -c -T -) | tar -x --no-same-owner -C "$tiny/tftdrm"
add_line "$tiny/Kconfig" "source \"$place/tftdrm/Kconfig\""
add_line "$tiny/Makefile" "obj-\$(CONFIG_TFTDRM) += tftdrm/"
echo "Copied to $tiny/tftdrm. Enable CONFIG_TFTDRM and build the kernel."
