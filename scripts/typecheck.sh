#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Build the drivers for each kernel given (as scripts/kernel.sh names them) with W=1, and with
# sparse or by clang where the name ends in "+sparse" or "+clang". Any message fails.

set -euo pipefail
shopt -s inherit_errexit

SCRIPTS=$(dirname "$(realpath "$0")")
. "$SCRIPTS/lib/cache.sh"
. "$SCRIPTS/kernels/common.sh"
cd "$SCRIPTS/.."
TOP=$PWD

# kbuild goes on without a sparse that it finds too old, so prove that a fault would be reported.
prove_sparse_runs() {
	local folder=$1/canary output

	mkdir -p "$folder"
	echo 'obj-m += canary.o' >"$folder/Kbuild"
	printf '%s\n' '#include <linux/types.h>' 'u16 canary(__be16 v);' \
		'u16 canary(__be16 v) { return v; }' >"$folder/canary.c"
	output=$(kbuild M="$folder" C=2 canary.o 2>&1)
	[[ $output == *"restricted __be16"* ]] || die "sparse does not check this kernel: $output"
}

# A kernel's configuration holds what its compiler can do, so clang needs one of its own.
prepare_for_clang() {
	cp "$KERNEL"/build/{.config,Module.symvers} .
	kbuild O="$PWD" CC=clang olddefconfig
	kbuild O="$PWD" CC=clang modules_prepare
}

# In the current folder, which is empty.
build() {
	local options=(W=1 KCFLAGS=-Werror) output

	cp -r "$TOP"/{Kbuild,dkms.conf,drivers} .
	if [[ $1 == *+sparse ]]; then
		prove_sparse_runs "$PWD"
		options+=(C=1)
	elif [[ $1 == *+clang ]]; then
		cached "$KERNEL/clang" "$(clang -dumpversion)" prepare_for_clang
		options+=(O="$KERNEL/clang" CC=clang)
	fi
	output=$(kbuild M="$PWD" "${options[@]}" modules 2>&1 || echo "the build failed")
	[[ -z $output ]] || die "Linux $1:"$'\n'"${output//$PWD\//}"
}

# All that a verdict depends on, but for the kernel.
inputs() {
	find Kbuild drivers "scripts/${0##*/}" -type f \( -name '*.[ch]' -o -name '*.mk' -o \
		-name '*.sh' -o -name Kbuild \) -print0 | sort -z | xargs -0 sha256sum
	"${CROSS_COMPILE}gcc" --version
	clang --version
	sparse --version
}

# Only a clean build is remembered.
check() {
	KERNEL=$("$SCRIPTS/kernel.sh" "${1%+*}")
	# shellcheck source=/dev/null
	. "$KERNEL/env"
	echo "  CHECK   Linux $RELEASE on $ARCH ($1)"
	cached "$CACHE/typecheck/$1" "$RELEASE $(inputs | sha256sum)" build "$1"
}

(($#)) || die "usage: $0 KERNEL[+sparse|+clang]..."
for kernel; do
	check "$kernel"
done
