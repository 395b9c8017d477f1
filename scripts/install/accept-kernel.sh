#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Tell dkms.conf whether to build for a kernel, and the user why not.
# dkms reads its configuration several times in one run, so this remembers under /run.
# Usage: accept-kernel.sh KDIR PID-OF-DKMS

set -euo pipefail

kdir=$1
here=$(dirname "$(realpath "$0")")
trial=/run/tftdrm/$(basename "$(realpath "$here/../..")")-$(basename "$(realpath -m "$kdir")")
told=$trial.told-$2

[[ ! -e $told ]] || exec 2>/dev/null

decline() {
	install -D /dev/null "$told" 2>/dev/null || true
	echo "tftdrm: $1 panels will not work under that kernel" >&2
	exit 1
}

"$here/../check-kernel.sh" "$kdir" || decline "skipping $kdir;"

# Only the compiler knows whether a kernel has changed an interface. Outside dpkg, a failed
# build harms nothing.
[[ ${DPKG_MAINTSCRIPT_NAME:-} ]] || exit 0

if [[ ! -e $trial.passed && ! -e $told ]]; then
	mkdir -p "${trial%/*}"
	"$here/trial-build.sh" "$kdir" >"$trial.log" 2>&1 && mv "$trial.log" "$trial.passed"
fi
[[ -e $trial.passed ]] ||
	decline "this version does not compile for $kdir (see $trial.log); until you update tftdrm,"
