/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_BITMAP_H
#define TFTDRM_USER_BITMAP_H

#include <linux/types.h>

#define BITS_PER_LONG			((int)sizeof(long) * 8)
#define BITS_TO_LONGS(bits)		(((bits) + BITS_PER_LONG - 1) / BITS_PER_LONG)
#define DECLARE_BITMAP(name, bits)	unsigned long name[BITS_TO_LONGS(bits)]

static inline bool test_bit(long bit, const unsigned long *map)
{
	return map[bit / BITS_PER_LONG] >> bit % BITS_PER_LONG & 1;
}

static inline void __set_bit(long bit, unsigned long *map)
{
	map[bit / BITS_PER_LONG] |= 1UL << bit % BITS_PER_LONG;
}

static inline void bitmap_set(unsigned long *map, long bit, long count)
{
	while (count--)
		__set_bit(bit++, map);
}

static inline long find_next_bit(const unsigned long *map, long size, long bit)
{
	while (bit < size && !test_bit(bit, map))
		bit++;

	return bit < size ? bit : size;
}

static inline long find_next_zero_bit(const unsigned long *map, long size, long bit)
{
	while (bit < size && test_bit(bit, map))
		bit++;

	return bit < size ? bit : size;
}

#endif
