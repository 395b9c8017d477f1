# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "DRM drivers for small TFT panels on SPI, 8080 and DPI"

require tftdrm.inc
SRC_URI += "file://Kbuild;subdir=tftdrm"

inherit module
