/* SPDX-License-Identifier: GPL-2.0-only */
/* The flags of a GPIO specifier, so that the overlays build without a kernel's headers. */

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
