/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_PARALLEL_H
#define TFTDRM_BUS_PARALLEL_H

#include "bus/bus.h"
#include "bus/delay.h"

/* Pixels are packed, and the CPU is offered to other tasks, this many at a time. */
#define TFTDRM_BATCH_PIXELS	128
#define TFTDRM_BATCH_BYTES	(TFTDRM_BATCH_PIXELS * 3)

struct tftdrm_parallel;

/**
 * struct tftdrm_parallel_ops - one way to make 8080 bus cycles
 * @select: optional; assert or release the chip select
 * @write: write words, no faster than @strobe, as data or as a command
 * @write_pixels: optional; send the start of a stream faster than @write would
 * @read: read bytes of data from the low lines, no faster than @strobe
 */
struct tftdrm_parallel_ops {
	void (*select)(struct tftdrm_parallel *par, bool selected);
	int (*write)(struct tftdrm_parallel *par, bool data, const u32 *words, int count,
		     const struct tftdrm_strobe *strobe);
	int (*write_pixels)(struct tftdrm_parallel *par, struct tftdrm_stream *stream);
	int (*read)(struct tftdrm_parallel *par, u8 *bytes, int count,
		    const struct tftdrm_strobe *strobe);
};

struct tftdrm_parallel {
	struct tftdrm_bus bus;
	const struct tftdrm_parallel_ops *ops;
	const struct tftdrm_8080_limits *limits;
	struct tftdrm_delay delay;
	u8 bytes[TFTDRM_BATCH_BYTES];
	u32 words[TFTDRM_BATCH_BYTES];
};

void tftdrm_parallel_init(struct tftdrm_parallel *par, const struct tftdrm_8080_limits *limits);
int tftdrm_parallel_type(u32 width);
int tftdrm_parallel_read_width(struct device *dev);

#endif
