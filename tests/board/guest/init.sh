#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Just enough for the agent to reach the host, which sends the rest of the start-up.

export PATH=/bin:/sbin:/usr/bin:/usr/sbin HOME=/root
/bin/busybox mkdir -p /dev /etc /proc /root /run /sbin /sys /tmp /usr/bin /usr/sbin
/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s /bin
ln -s /bin/busybox /sbin/modprobe
mount -t devtmpfs devtmpfs /dev
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
chmod 1777 /tmp
modprobe -qa virtio_mmio virtio_console 9pnet_virtio 9p

until [ -c "$(echo /dev/vport*p1)" ]; do
	sleep 0.01
done
exec agent /dev/vport*p1
