/* SPDX-License-Identifier: GPL-2.0-only */
/* What the ILI9488's command mode and its DPI mode share. */
#ifndef TFTDRM_CONTROLLERS_ILI9488_H
#define TFTDRM_CONTROLLERS_ILI9488_H

#include "panel/panel.h"

#define ILI9488_IFMODE		0xb0
#define ILI9488_IFMODE_SDA_EN	BIT(7)
#define ILI9488_IFMODE_VSPL	BIT(3)
#define ILI9488_IFMODE_HSPL	BIT(2)
#define ILI9488_IFMODE_DPL	BIT(1)
#define ILI9488_IFMODE_EPL	BIT(0)
#define ILI9488_FRMCTR1		0xb1
#define ILI9488_INVTR		0xb4
#define ILI9488_PRCTR		0xb5
#define ILI9488_DISCTRL		0xb6
#define ILI9488_DISCTRL_BYPASS	BIT(7)
#define ILI9488_DISCTRL_RCM	BIT(6)
#define ILI9488_DISCTRL_RM	BIT(5)
#define ILI9488_DISCTRL_DM	BIT(4)
#define ILI9488_PWCTRL1		0xc0
#define ILI9488_PWCTRL2		0xc1
#define ILI9488_VMCTRL		0xc5
#define ILI9488_RDID4		0xd3
#define ILI9488_PGAMCTRL	0xe0
#define ILI9488_NGAMCTRL	0xe1
#define ILI9488_SETIMAGE	0xe9
#define ILI9488_ADJCTRL3	0xf7

/* DISCTRL's second and third parameters: normal scan, 480 lines. */
#define ILI9488_DISCTRL_SCAN	TFTDRM_LIST(0x02, 0x3b)

int tftdrm_wf35u_dpi_probe(struct spi_device *spi, const struct tftdrm_panel_desc *desc);

#endif
