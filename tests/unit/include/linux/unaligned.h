/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_UNALIGNED_H
#define TFTDRM_USER_UNALIGNED_H

#include <linux/types.h>

static inline u16 get_unaligned_le16(const u8 *from)
{
	return from[0] | from[1] << 8;
}

static inline u32 get_unaligned_le32(const u8 *from)
{
	return get_unaligned_le16(from) | (u32)get_unaligned_le16(from + 2) << 16;
}

static inline u16 get_unaligned_be16(const u8 *from)
{
	return from[0] << 8 | from[1];
}

static inline u32 get_unaligned_be32(const u8 *from)
{
	return (u32)get_unaligned_be16(from) << 16 | get_unaligned_be16(from + 2);
}

static inline void put_unaligned_le32(u32 value, u8 *to)
{
	for (int i = 0; i < 4; i++)
		to[i] = value >> 8 * i;
}

static inline void put_unaligned_be16(u16 value, u8 *to)
{
	to[0] = value >> 8;
	to[1] = value;
}

static inline void put_unaligned_be32(u32 value, u8 *to)
{
	put_unaligned_be16(value >> 16, to);
	put_unaligned_be16(value, to + 2);
}

#endif
