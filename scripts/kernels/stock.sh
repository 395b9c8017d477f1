# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# One of Debian's kernels, with the image and modules that it ships.

# Raise this when a change here makes kernels that are already in a cache unfit.
revision() {
	echo 1
}

# Newer kernels come in several packages.
unpack_packages() {
	local parts

	mapfile -t parts < <(apt_field "linux-image-$RELEASE" Depends | tr , '\n' |
		awk '$1 ~ /^linux-(base|binary|modules)-[0-9]/ { print $1 }')
	mkdir -p package/usr/lib
	ln -s usr/lib package/lib
	apt_unpack package "linux-image-$RELEASE" "linux-headers-$RELEASE" "${parts[@]}"
}

# QEMU before 10 cannot boot every image that is wrapped in an EFI decompressor.
unwrap_image() {
	local offset size method

	[[ $(dd if=image bs=1 skip=4 count=4 status=none | tr -d '\0') == zimg ]] || return 0
	read -r offset size < <(od -An -tu4 -j8 -N8 image)
	method=$(dd if=image bs=1 skip=24 count=4 status=none | tr -d '\0')
	dd if=image iflag=skip_bytes,count_bytes bs=1M skip="$offset" count="$size" status=none |
		"$method" --decompress >image.plain
	mv image.plain image
}

place_files() {
	local modules=modules/lib/modules/$RELEASE

	mkdir -p modules/lib
	mv package/usr/lib/modules modules/lib
	rm -f "$modules"/{build,source}
	if [[ -d $modules/dtb ]]; then
		mv "$modules/dtb" dtbs
		mv "$modules/vmlinuz" image
	else
		mv "package/usr/lib/linux-image-$RELEASE" dtbs
		mv "package/boot/vmlinuz-$RELEASE" image
	fi
	unwrap_image
}

# Options that need Debian's own tools (pahole, rustc) drop out here, but they shaped the image's
# structures. C code must still see them; only what the compiler can do may differ.
restore_options() {
	local ours=build/include/generated/autoconf.h lost

	lost=$(awk 'NR == FNR { known[$2]; next }
		$1 == "#define" && !($2 in known) && $2 !~ /^CONFIG_(CC|AS|LD|GCC|PAHOLE)_/' \
		"$ours" "$1/include/generated/autoconf.h")
	echo "$lost" >>"$ours"
}

# Debian's headers come with build tools for the host's word size only, whose modpost rejects
# 32-bit device tables. So take their configuration and symbols, and prepare the source with those.
prepare_build() {
	local headers=package/usr/src/linux-headers-$RELEASE

	mkdir build
	cp "$headers/.config" "$headers/Module.symvers" build
	# Debug information would slow each module's build.
	source/scripts/config --file build/.config -d MODULE_SIG_ALL -d RUST \
		-d DEBUG_INFO_DWARF_TOOLCHAIN_DEFAULT -e DEBUG_INFO_NONE "$@"
	kbuild olddefconfig
	kbuild syncconfig
	restore_options "$headers"
	kbuild KERNELRELEASE="$RELEASE" modules_prepare
	cp "$headers/include/generated/utsrelease.h" build/include/generated
	echo "$RELEASE" >build/include/config/kernel.release
	diff {"$headers",build}/include/generated/asm-offsets.h ||
		die "modules built on this host would not fit the structures of Linux $RELEASE"
}

# prepare SUITE DEBIAN_ARCH FLAVOUR [add-dbi]
prepare() {
	local options=() job

	# drm_mipi_dbi has no prompt; a driver must select it.
	[[ ${4:-} != add-dbi ]] || options=(-m DRM_PANEL_MIPI_DBI)
	choose_kernel "$@"
	write_env
	say "preparing Debian's Linux $RELEASE; this is done once, and takes a minute or two"
	# Process substitutions change $! too, so keep each job's own.
	link_source &
	job=$!
	unpack_packages
	wait "$job"
	place_files
	index_modules &
	job=$!
	prepare_build "${options[@]}"
	wait "$job"
	if [[ ${4:-} == add-dbi ]]; then
		add_driver drm_mipi_dbi
		cat drivers/drm_mipi_dbi/Module.symvers >>build/Module.symvers
	fi
	rm -r package
}
