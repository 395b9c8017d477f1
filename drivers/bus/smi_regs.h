/* SPDX-License-Identifier: GPL-2.0-only */
/* The Secondary Memory Interface of BCM2835 to BCM2711. */
#ifndef TFTDRM_BUS_SMI_REGS_H
#define TFTDRM_BUS_SMI_REGS_H

#include <linux/bits.h>

#define SMI_CS			0x00
#define SMI_CS_ENABLE		BIT(0)
#define SMI_CS_DONE		BIT(1)
#define SMI_CS_START		BIT(3)
#define SMI_CS_CLEAR		BIT(4)
#define SMI_CS_WRITE		BIT(5)
#define SMI_CS_SETERR		BIT(13)
#define SMI_CS_PXLDAT		BIT(14)
#define SMI_CS_AFERR		BIT(25)
#define SMI_CS_TXW		BIT(26)
#define SMI_L			0x04
#define SMI_A			0x08
#define SMI_D			0x0c
#define SMI_DSR0		0x10
#define SMI_DSW0		0x14
#define SMI_DS_STROBE		GENMASK(6, 0)
#define SMI_DS_HOLD		GENMASK(21, 16)
#define SMI_DS_SETUP		GENMASK(29, 24)
#define SMI_DS_WIDTH_16		BIT(30)
#define SMI_DMC			0x30
#define SMI_DMC_REQW		GENMASK(5, 0)
#define SMI_DMC_PANICW		GENMASK(17, 12)
#define SMI_DMC_DMAEN		BIT(28)
#define SMI_DCS			0x34
#define SMI_DCS_ENABLE		BIT(0)
#define SMI_DCS_START		BIT(1)
#define SMI_DCS_DONE		BIT(2)
#define SMI_DCS_WRITE		BIT(3)
#define SMI_DA			0x38
#define SMI_DD			0x3c

#define SMI_FIFO_WORDS		64
#define SMI_BUS_ADDRESS		0x7e600000

#endif
