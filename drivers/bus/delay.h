/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_DELAY_H
#define TFTDRM_BUS_DELAY_H

#include <linux/types.h>

/**
 * struct tftdrm_delay - waits of nanoseconds, counted in turns of a loop
 * @turn_ps: half of the least time that a turn can take, as far as is known
 * @timed: the jiffy in which the loop was last timed
 */
struct tftdrm_delay {
	u32 turn_ps;
	unsigned long timed;
};

u32 tftdrm_delay_time_turn(struct tftdrm_delay *delay);
int tftdrm_delay_turns(struct tftdrm_delay *delay, u32 ns);
void tftdrm_delay_spin(int turns);

/* Wait at least this long. */
static inline void tftdrm_delay(struct tftdrm_delay *delay, u32 ns)
{
	tftdrm_delay_spin(tftdrm_delay_turns(delay, ns));
}

#endif
