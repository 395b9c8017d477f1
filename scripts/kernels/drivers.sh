# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Mainline drivers, built as external modules of a prepared kernel.

# fbtft keeps its led-gpios backlight in a field of fb_info that Debian's kernels leave out.
adapt_fbtft() {
	sed -i -E -e 's/(par->info|fb_info)->bl_dev/led_backlight/g' \
		-e '/^#include "fbtft.h"/a static struct backlight_device *led_backlight;' fbtft-core.c
}

build_driver() {
	local path=$KERNEL/source/$1 option settings=()
	shift

	# shellcheck source=/dev/null
	. "$KERNEL/env"
	if [[ -f $path ]]; then
		cp "$path" .
		echo "obj-m += $(basename "$path" .c).o" >Makefile
	else
		cp -r "$path/." .
	fi
	[[ ! -f fbtft-core.c ]] || adapt_fbtft
	for option; do
		settings+=("CONFIG_$option=m")
	done
	kbuild M="$PWD" "${settings[@]}" modules
	(
		flock 8
		install -D -m 644 -t "$KERNEL/modules/lib/modules/$RELEASE/extra" ./*.ko
		index_modules
	) 8>"$KERNEL/modules.lock"
}

add_driver() {
	local -a row

	read -ra row < <(awk -v name="$1" '$1 == name' "$SCRIPTS/kernels/drivers.txt") || usage
	cached "$KERNEL/drivers/$1" "${row[*]}" build_driver "${row[@]:1}"
}
