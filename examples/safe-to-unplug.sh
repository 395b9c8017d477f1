#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Leave a picture on the panel when the system is off. The overlay needs keep-last-picture.
#
# Copy this file to /usr/lib/systemd/system-shutdown/. systemd runs it after it has killed all
# other programs, so nothing ends tfttest, and the console cannot come back over the picture.

PATH=/usr/local/bin:/usr/bin:/bin
PICTURE=/usr/local/share/safe-to-unplug.png

case $1 in
poweroff | halt)
	# tfttest prints its first line once the picture has been sent.
	{ tfttest show "$PICTURE" & } | read -r _
	;;
esac
