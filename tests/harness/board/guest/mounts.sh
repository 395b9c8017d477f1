# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The start of each guest's init: folders, busybox's commands and the kernel's file systems.

export PATH=/bin:/sbin:/usr/bin:/usr/sbin HOME=/root
/bin/busybox mkdir -p /dev /etc /proc /root /run /sbin /share /sys /tmp /usr/bin /usr/sbin
/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s /bin
ln -s /bin/busybox /sbin/modprobe
mount -t devtmpfs devtmpfs /dev
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
chmod 1777 /tmp
