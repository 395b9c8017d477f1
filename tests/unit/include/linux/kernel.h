/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_KERNEL_H
#define TFTDRM_USER_KERNEL_H

#include <stdlib.h>

#define ARRAY_SIZE(array) ((int)(sizeof(array) / sizeof(*(array))))

#endif
