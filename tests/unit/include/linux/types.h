/* SPDX-License-Identifier: GPL-2.0-only */
/* This folder holds as much of the kernel's headers as the drivers' pure code needs. */
#ifndef TFTDRM_USER_TYPES_H
#define TFTDRM_USER_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The C library's own headers may want the system's. */
#include_next <linux/types.h>

#define u8	uint8_t
#define u16	uint16_t
#define u32	uint32_t
#define u64	uint64_t
#define s32	int32_t
#define s64	int64_t

#endif
