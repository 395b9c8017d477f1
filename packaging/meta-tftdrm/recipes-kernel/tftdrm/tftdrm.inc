# SPDX-License-Identifier: GPL-2.0-only

LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

FILESEXTRAPATHS:prepend := "${TFTDRM_CHECKOUT}:"
SRC_URI = "\
    file://LICENSE;subdir=tftdrm \
    file://Makefile;subdir=tftdrm \
    file://dkms.conf;subdir=tftdrm \
    file://mk;subdir=tftdrm \
    file://scripts;subdir=tftdrm \
    file://drivers;subdir=tftdrm \
"
S = "${WORKDIR}/tftdrm"
