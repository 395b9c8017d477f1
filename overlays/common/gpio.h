/* SPDX-License-Identifier: GPL-2.0-only */
/* The flags of GPIOs and interrupts, so that the overlays build without a kernel's headers. */

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6

#define IRQ_TYPE_EDGE_FALLING	2
