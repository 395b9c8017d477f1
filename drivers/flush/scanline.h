/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_SCANLINE_H
#define TFTDRM_FLUSH_SCANLINE_H

#include <linux/ktime.h>

struct tftdrm_output;

enum tftdrm_scanline_state {
	TFTDRM_SCANLINE_UNKNOWN,
	TFTDRM_SCANLINE_LOCKED,
	TFTDRM_SCANLINE_USELESS,
};

/**
 * struct tftdrm_scanline - the panel's count of its lines. Only the updater's thread writes it.
 * @output: the panel to ask
 * @state: whether the count was last found to run and wrap
 * @shift: where it lies in an answer
 * @lines: where it wraps
 * @period: how long that takes, in ns
 * @zero: a recent time by which it had become 0
 * @read_ns: how long a reading takes when nothing delays it
 * @read_at: when the last one ended
 * @retry_ms: how long after that a useless count is tried again
 * @recoveries: those of the panel, when it was last found useless
 */
struct tftdrm_scanline {
	struct tftdrm_output *output;
	enum tftdrm_scanline_state state;
	int shift;
	int lines;
	s32 period;
	ktime_t zero;
	s32 read_ns;
	ktime_t read_at;
	unsigned int retry_ms;
	s64 recoveries;
};

bool tftdrm_scanline_follow(struct tftdrm_scanline *scanline);
s32 tftdrm_scanline_doubt(const struct tftdrm_scanline *scanline);

#endif
