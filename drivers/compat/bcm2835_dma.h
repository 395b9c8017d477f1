/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_BCM2835_DMA_H
#define TFTDRM_COMPAT_BCM2835_DMA_H

#include <linux/version.h>

/**
 * enum tftdrm_bcm2835_dma - how bcm2835-dma wants a peripheral's address
 * @TFTDRM_BCM2835_DMA_UNKNOWN: this kernel may want either
 * @TFTDRM_BCM2835_DMA_BUS: as the DMA engine sees it, which is the untranslated reg
 * @TFTDRM_BCM2835_DMA_PHYSICAL: as the CPU sees it, to be translated by dma-ranges
 *
 * No header tells, so for once versions must. Raspberry Pi's kernels, which alone
 * have an SMI header, changed over in the course of 6.1. Mainline had not by 7.3.
 */
enum tftdrm_bcm2835_dma {
	TFTDRM_BCM2835_DMA_UNKNOWN,
	TFTDRM_BCM2835_DMA_BUS,
	TFTDRM_BCM2835_DMA_PHYSICAL,
};

#if defined(HAVE_BCM2835_SMI_H) && LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL > 601
#define TFTDRM_BCM2835_DMA TFTDRM_BCM2835_DMA_PHYSICAL
#elif !defined(HAVE_BCM2835_SMI_H) && LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL <= 703
#define TFTDRM_BCM2835_DMA TFTDRM_BCM2835_DMA_BUS
#else
#define TFTDRM_BCM2835_DMA TFTDRM_BCM2835_DMA_UNKNOWN
#endif

#endif
