#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Starts the agent on the serial port that the kernel's command line names.

export PATH=/bin:/sbin HOME=/root
/bin/busybox mkdir -p /dev /proc /root /run /sbin /share /sys /tmp
/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s /bin
ln -s /bin/busybox /sbin/modprobe
mount -t devtmpfs devtmpfs /dev
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug

port=/dev/${AGENT_PORT:?}
until [ -c "$port" ]; do
	sleep 0.01
done
exec 3<>"$port"
stty raw -echo <&3
# What the host sent before this would have been lost or echoed.
printf . >&3
exec agent "$port"
