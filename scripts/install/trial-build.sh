#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Find out whether the modules compile, and leave nothing behind.
# Usage: trial-build.sh KDIR

set -euo pipefail

kdir=${1:?usage: trial-build.sh KDIR}
top=$(dirname "$(realpath "$0")")/../..
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cp -r "$top/Kbuild" "$top/dkms.conf" "$top/drivers" "$scratch"
make -j"$(nproc)" -C "$kdir" M="$scratch" modules
