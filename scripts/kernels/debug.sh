# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# A small arm64 kernel with the checks of debug.config, from the source of one of Debian's.

OPTIONS=$SCRIPTS/kernels/debug.config

revision() {
	grep '^CONFIG_' "$OPTIONS" | sort | cksum
}

# Kconfig drops an option with unmet dependencies in silence, and a check would go with it.
configure() {
	local lost

	kbuild KCONFIG_ALLCONFIG="$OPTIONS" allnoconfig
	lost=$(grep '^CONFIG_' "$OPTIONS" | grep -v '=n$' | grep -vxFf build/.config || true)
	[[ -z $lost ]] || die "Kconfig refused these lines of $OPTIONS: $lost"
}

prepare() {
	choose_kernel "$@"
	say "building Linux ${VERSION%%-*} with debug checks: about 15 minutes on two cores"
	link_source
	configure
	kbuild Image modules
	kbuild INSTALL_MOD_PATH="$KERNEL/modules" modules_install
	# shellcheck disable=SC2034 # write_env reads it
	RELEASE=$(<build/include/config/kernel.release)
	cp build/arch/arm64/boot/Image image
	mkdir dtbs
	write_env
}
