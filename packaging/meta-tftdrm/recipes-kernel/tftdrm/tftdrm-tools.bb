# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "tfttest, and the init files of the chips and modules that tftdrm knows by name"

require tftdrm.inc
SRC_URI += "\
    file://catalog;subdir=tftdrm \
    file://dt-bindings;subdir=tftdrm \
    file://tools;subdir=tftdrm \
"
DEPENDS = "libdrm libevdev libpng"

inherit bash-completion pkgconfig

PACKAGES =+ "tftdrm-init-files"
FILES:tftdrm-init-files = "${nonarch_base_libdir}/firmware"

do_compile() {
    oe_runmake tfttest
}

do_install() {
    oe_runmake DESTDIR=${D} PREFIX=${prefix} FIRMWARE_DIR=${nonarch_base_libdir}/firmware \
        install-tfttest install-init-files
}
