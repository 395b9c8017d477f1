#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Just enough for the agent to reach the host, which sends the rest of the start-up.

# shellcheck source=/dev/null
. /mounts.sh
modprobe -qa virtio_mmio virtio_console 9pnet_virtio 9p

until [ -c "$(echo /dev/vport*p1)" ]; do
	sleep 0.01
done
exec agent /dev/vport*p1
