#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Refuse to install a program beside modules that are for another processor.
# Usage: check-cross.sh MODULE PROGRAM

set -eu

# The low byte of ELF's e_machine, in either byte order. A 64-bit kernel runs 32-bit programs too,
# so AArch64 (183) counts as ARM (40), and x86-64 (62) as x86 (3).
family() {
	od -An -tu1 -j18 -N2 "$1" | awk '{ n = $1 ? $1 : $2; print n == 183 ? 40 : n == 62 ? 3 : n }'
}

if [ "$(family "$1")" != "$(family "$2")" ]; then
	echo "tftdrm: $2 is not for the modules' processor; give CROSS_COMPILE, or CC" >&2
	exit 1
fi
