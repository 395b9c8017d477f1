#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Say in plain words why the modules cannot be built for a kernel.
# Usage: check-kernel.sh KDIR

set -eu

kdir=${1:?usage: check-kernel.sh KDIR}
config=$kdir/include/config/auto.conf
status=0

complain() {
	echo "tftdrm: $*" >&2
	status=1
}

need() {
	grep -q "^CONFIG_$1=[ym]" "$config" ||
		complain "the kernel in $kdir lacks CONFIG_$1; $2"
}

if [ ! -e "$kdir/Makefile" ]; then
	release=$(basename "$(dirname "$kdir")")
	case $kdir in
	*/lib/modules/*/build) ;;
	*) release=RELEASE ;;
	esac
	complain "no kernel headers in $kdir; install linux-headers-$release" \
		"(on Armbian, linux-headers-BRANCH-FAMILY), or set KDIR"
	exit 1
fi

if [ ! -e "$config" ]; then
	complain "the kernel in $kdir is not configured; build it first, or install its headers package"
	exit 1
fi

major=$(sed -n 's/^#define LINUX_VERSION_MAJOR //p' "$kdir/include/generated/uapi/linux/version.h")
minor=$(sed -n 's/^#define LINUX_VERSION_PATCHLEVEL //p' "$kdir/include/generated/uapi/linux/version.h")
if [ $((${major:-0} * 1000 + ${minor:-0})) -lt 6001 ]; then
	complain "the kernel in $kdir is too old; upgrade to Linux 6.1 or later"
	exit 1
fi

for option in MODULES DRM GPIOLIB SPI_MASTER BACKLIGHT_CLASS_DEVICE; do
	need $option "enable it"
done
need FW_LOADER "enable it; init files are loaded as firmware"
# These two have no prompt of their own.
need DRM_KMS_HELPER "enable a driver that selects it, such as CONFIG_DRM_VKMS=m"
need DRM_GEM_SHMEM_HELPER "enable a driver that selects it, such as CONFIG_DRM_VKMS=m"

exit $status
