#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Starts the agent on the serial port that the kernel's command line names.

# shellcheck source=/dev/null
. /mounts.sh

port=/dev/${AGENT_PORT:?}
until [ -c "$port" ]; do
	sleep 0.01
done
exec 3<>"$port"
stty raw -echo <&3
# What the host sent before this would have been lost or echoed.
printf . >&3
exec agent "$port"
