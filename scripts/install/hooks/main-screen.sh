#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Run by the udev rule of "tftdrm-overlay main-screen on" whenever a display appears. Displays
# come in any order, so each run puts all of them right.

PATH=/usr/sbin:/usr/bin:/sbin:/bin
CONSOLES='1 2 3 4 5 6 7 8 9 10 11 12'

[ -e /dev/dri/tftdrm ] || exit 0

for card in /sys/class/drm/card*; do
	case $(readlink "$card/device/driver") in */tftdrm-*) continue ;; esac
	case ${card##*/} in *-*) continue ;; esac

	# SDL2 and RetroArch take the first card that has a monitor.
	for connector in "$card"/card*-*; do
		[ ! -e "$connector/status" ] || echo off >"$connector/status"
	done
	# Desktops go by the card's seat, which the rule sets anew on this event.
	for device in "$card" "$card"/card*-*; do
		[ ! -e "$device/uevent" ] || echo change >"$device/uevent"
	done
done

# The kernel gives the console back to fb0 whenever a new fb0 appears.
if framebuffer=$(readlink /dev/fb-tftdrm); then
	for console in $CONSOLES; do
		con2fbmap "$console" "${framebuffer#fb}"
	done
fi
