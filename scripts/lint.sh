#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Lint the files and folders given, or the whole tree. Every linter runs, even after one fails.

set -euo pipefail
shopt -s inherit_errexit

SCRIPTS=$(dirname "$(realpath "$0")")
cd "$SCRIPTS/.."
mapfile -t FILES < <(git ls-files --cached --others --exclude-standard -- "$@" |
	xargs -r -d '\n' ls -d 2>/dev/null)
((${#FILES[@]})) || {
	echo "${0##*/}: no files in $*" >&2
	exit 2
}

matching() {
	printf '%s\n' "${FILES[@]}" | grep -E "$1" || true
}

# in_parallel COMMAND...: on the files that standard input names, a few at a time.
in_parallel() {
	xargs -r -d '\n' -n 4 -P "$(nproc)" "$@"
}

# only kernel|user: sort C files. Kernel code lives in drivers/, or beside a Kbuild file.
only() {
	local file kind

	while read -r file; do
		kind=user
		[[ $file != drivers/* && ! -f ${file%/*}/Kbuild ]] || kind=kernel
		[[ $kind != "$1" ]] || echo "$file"
	done
}

run_checkpatch() {
	local source status=0

	source=$("$SCRIPTS/kernel.sh" 6.12)/source
	set -- "$source/scripts/checkpatch.pl" --no-tree --strict --terse --no-summary --show-types
	matching '\.[ch]$' | only kernel | in_parallel "$@" --file || status=1
	# Libraries choose their own names, and user space has no u32.
	matching '\.[ch]$' | only user |
		in_parallel "$@" --ignore CAMELCASE,PREFER_KERNEL_TYPES --file || status=1
	rm -f .checkpatch-camelcase.*
	return $status
}

tidy() {
	xargs -r -P "$(nproc)" -I {} clang-tidy --quiet {} -- -fno-caret-diagnostics -std=gnu11 \
		-D_GNU_SOURCE "$@"
}

# The NEON files compile for ARM only; "make typecheck" covers them.
run_clang_tidy() {
	local like_the_kernel='^(drivers/(pixel/|damage/|scroll/|sync/pacer|bus/pack|panel/initfile)|tests/unit/|tests/fuzz/).*\.c$'
	local libraries status=0

	read -ra libraries < <(pkg-config --cflags libdrm libpng libevdev)
	matching "$like_the_kernel" | sed '/neon/d' | tidy -Idrivers -Itests/unit/include || status=1
	matching '\.c$' | only user | sed -E "\,$like_the_kernel,d" |
		tidy "${libraries[@]/#-I/-isystem}" -DVERSION='"0"' -Itools/tfttest \
			-Itests/harness/board -Itests/harness/board/module || status=1
	return $status
}

# A circle can pass through any file, so this looks at whole trees.
run_includes() {
	[[ -z $(matching '\.[ch]$|^scripts/layers\.txt$') ]] ||
		"$SCRIPTS/check-includes.py" "$SCRIPTS/layers.txt"
}

run_flake8() {
	matching '\.py$' | xargs -r /usr/bin/python3 -m flake8 --max-line-length 100
}

run_mypy() {
	matching '\.py$' | sed '/^tests\//d' |
		xargs -r /usr/bin/python3 -m mypy --strict --cache-dir build/mypy --no-error-summary
}

run_shellcheck() {
	printf '%s\n' "${FILES[@]}" |
		xargs -d '\n' awk 'FNR == 1 { if (FILENAME ~ /\.(sh|bash)$/ || /^#!.*\/(env )?(ba)?sh/)
			print FILENAME; nextfile }' |
		xargs -r shellcheck --external-sources --source-path=SCRIPTDIR
}

failed=()
for linter in includes flake8 mypy shellcheck checkpatch clang_tidy; do
	echo "  LINT    ${linter/_/-}"
	"run_$linter" || failed+=("${linter/_/-}")
done
((${#failed[@]} == 0)) || {
	echo "${0##*/}: failed: ${failed[*]}" >&2
	exit 1
}
