/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_NEON_H
#define TFTDRM_COMPAT_NEON_H

#include <linux/types.h>

/* Kbuild defines this where it builds the NEON files of flush/. */
#ifdef TFTDRM_NEON

#include <asm/neon.h>
#include <asm/simd.h>

#define tftdrm_has_neon() cpu_has_neon()

/* Call @work with the NEON registers claimed, from task context. */
static inline void tftdrm_with_neon(void (*work)(void *data), void *data)
{
#ifdef scoped_ksimd
	scoped_ksimd()
		work(data);
#else
	kernel_neon_begin();
	work(data);
	kernel_neon_end();
#endif
}

#else

#define tftdrm_has_neon() false

static inline void tftdrm_with_neon(void (*work)(void *data), void *data)
{
}

#endif

#endif
