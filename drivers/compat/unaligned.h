/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_UNALIGNED_H
#define TFTDRM_COMPAT_UNALIGNED_H

#ifdef HAVE_ASM_UNALIGNED_H
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

#endif
