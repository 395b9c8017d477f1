# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# One of Debian's kernels, exactly as it ships.

# Raise this when a change here makes kernels that are already in a cache unfit.
revision() {
	echo 1
}

# Debian's headers come with build tools for the host's word size only, whose modpost rejects
# 32-bit device tables. So take their configuration and symbols, and prepare the source with those.
prepare_build() {
	local headers=package/usr/src/linux-headers-$RELEASE

	mkdir build
	cp "$headers/.config" "$headers/Module.symvers" build
	# Debug information would double the time of each module's build.
	source/scripts/config --file build/.config -d MODULE_SIG_ALL -d RUST \
		-d DEBUG_INFO_DWARF_TOOLCHAIN_DEFAULT -e DEBUG_INFO_NONE
	kbuild olddefconfig
	kbuild KERNELRELEASE="$RELEASE" modules_prepare
	cp "$headers/include/generated/utsrelease.h" build/include/generated
	echo "$RELEASE" >build/include/config/kernel.release
	# BTF went with the debug information, but the image's struct module has room for it.
	sed -n '/define CONFIG_DEBUG_INFO_BTF_MODULES /p' "$headers/include/generated/autoconf.h" \
		>>build/include/generated/autoconf.h
}

prepare() {
	choose_kernel "$@"
	say "preparing Debian's Linux $RELEASE"
	link_source &
	apt_unpack package "linux-image-$RELEASE" "linux-headers-$RELEASE"
	wait $!

	mv "package/boot/vmlinuz-$RELEASE" image
	mkdir -p modules/lib
	mv package/lib/modules modules/lib
	rm -f "modules/lib/modules/$RELEASE"/{build,source}
	mv "package/usr/lib/linux-image-$RELEASE" dtbs
	index_modules &
	prepare_build
	wait $!
	write_env
	rm -r package
}
