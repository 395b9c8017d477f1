#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Run by udev for a touchscreen: tell sway and Weston which panel's output it lies on.
#
# The device tree does not link the two. So a touch chip belongs to a panel if it is on the same
# SPI controller, or if its interrupt is on the GPIO controller that has the panel's own lines.
# If that fits no panel or several, they are told nothing.

PATH=/usr/sbin:/usr/bin:/sbin:/bin

first_cell() {
	od -An -N4 -tx4 "$1" 2>/dev/null
}

# It is also run for a new panel, whose touch chip may have started first. Have udev ask again.
if [ "$SUBSYSTEM" = drm ]; then
	for device in /sys/class/input/event*; do
		[ ! -e "$device/uevent" ] || echo change >"$device/uevent"
	done
	exit 0
fi

chip=/sys$DEVPATH
until interrupts=$(first_cell "$chip/of_node/interrupt-parent"); do
	chip=${chip%/*}
	[ -n "$chip" ] || exit 1
done

set --
for connector in /sys/bus/*/drivers/tftdrm-*/*/drm/card*/card*-*; do
	panel=$(readlink -e "${connector%/drm/*}") || continue
	if [ "${panel%.*}" = "${chip%.*}" ] ||
		[ "$(first_cell "$panel/of_node/dc-gpios")" = "$interrupts" ] ||
		[ "$(first_cell "$panel/of_node/reset-gpios")" = "$interrupts" ]; then
		connector=${connector##*/}
		set -- "$@" "${connector#*-}"
	fi
done
[ $# = 1 ] || exit 1

input=/sys${DEVPATH%/*}
printf 'input "%d:%d:%s" map_to_output %s\n' "0x$(cat "$input/id/vendor")" \
	"0x$(cat "$input/id/product")" "$(tr ' ' _ <"$input/name")" "$1" >"/run/tftdrm-sway-$1"

# Weston has no name for an SPI output, and drops the touches for an output that it cannot find.
case $1 in SPI-*) ;; *) echo "WL_OUTPUT=$1" ;; esac
