/* SPDX-License-Identifier: GPL-2.0-only */
/* SPI and 8080 buses: commands, windows of pixels, and what those cost. */
#ifndef TFTDRM_BUS_BUS_H
#define TFTDRM_BUS_BUS_H

#include <linux/atomic.h>
#include <linux/ktime.h>

#include "compat/mipi_dbi.h"
#include "damage/damage.h"

struct platform_device;
struct tftdrm_bus_funcs;

/* The most parameters that one command can have. */
#define TFTDRM_MAX_PARAMS 255

/* TFTDRM_SPI_16 is 4-line SPI into a shift register, which drives a 16-bit 8080 bus. */
enum tftdrm_bus_type {
	TFTDRM_SPI_3LINE,
	TFTDRM_SPI_4LINE,
	TFTDRM_SPI_16,
	TFTDRM_8080_8,
	TFTDRM_8080_9,
	TFTDRM_8080_16,
	TFTDRM_8080_18,
	TFTDRM_NR_BUS_TYPES
};

/**
 * struct tftdrm_spi_limits - what a module allows on its own SPI pins
 * @write_3line_hz: the rated clock of 3-line writes
 * @write_4line_hz: the rated clock of 4-line writes
 * @read_hz: the rated clock of reads
 * @answers_on_sda: answers come on the pin that the SPI controller drives, so
 *	reading needs one that lets go of it (spi-3wire)
 * @unrated: the clocks are cautious guesses, so faster pixels need no warning
 */
struct tftdrm_spi_limits {
	u32 write_3line_hz;
	u32 write_4line_hz;
	u32 read_hz;
	bool answers_on_sda;
	bool unrated;
};

/* The least times for which a strobe is active, is idle, and takes in all. */
struct tftdrm_strobe {
	u32 low_ns;
	u32 high_ns;
	u32 cycle_ns;
};

/**
 * struct tftdrm_8080_limits - what a controller allows on a parallel bus
 * @pixel: writes of pixels
 * @command: writes of commands and their parameters
 * @read: reads, and the write of the command that asks for them
 * @dummy_read: the first read after a command carries nothing
 */
struct tftdrm_8080_limits {
	struct tftdrm_strobe pixel;
	struct tftdrm_strobe command;
	struct tftdrm_strobe read;
	bool dummy_read;
};

/**
 * struct tftdrm_meter - a duration that is measured while running
 * @value: the lesser of the last two samples, or 0 before the first. A delay can
 *	lengthen one sample; two in a row mean that the bus has changed.
 * @last: the last sample
 */
struct tftdrm_meter {
	u32 value;
	u32 last;
};

/* What must be sent to open a window. Each range is its first address and its last. */
struct tftdrm_address {
	bool set_columns;
	bool set_rows;
	u32 columns;
	u32 rows;
};

/**
 * struct tftdrm_bus - the wires to a controller
 * @dbi: carries commands. The bus's user sets @dbi.read_commands.
 * @dev: the panel's device
 * @type: the kind of bus
 * @readable: commands can be answered
 * @half_duplex: answers arrive on the line that carries commands
 * @clock_idles_high: SPI mode 2 or 3
 * @offloaded: the sending thread sleeps while pixels go out, so it may be real-time
 * @constant_rate: a word takes the same time whatever it holds
 * @batches: windows share transfers, so a failure may lose all since the beginning
 * @word_clocks: the clock cycles of one word
 * @least_word_ps: its time at the clock that was asked for
 * @word_meter: what a word of pixels really takes, in picoseconds, with all gaps
 * @transfer_meter: what a transfer takes beyond its words, in nanoseconds
 * @bits_sent: all that was written so far, commands and padding included
 * @buffer_bytes: the memory that the bus holds for pixels
 */
struct tftdrm_bus {
	struct mipi_dbi dbi;
	struct device *dev;
	enum tftdrm_bus_type type;
	bool readable;
	bool half_duplex;
	bool clock_idles_high;
	bool offloaded;
	bool constant_rate;
	bool batches;
	u32 word_clocks;
	u32 least_word_ps;
	struct tftdrm_meter word_meter;
	struct tftdrm_meter transfer_meter;
	atomic64_t bits_sent;
	size_t buffer_bytes;

	/* private: */
	const struct tftdrm_bus_funcs *funcs;
	int packing;		/* an enum tftdrm_packing */
	int words_per_pair;
	u32 window_transfers;	/* to open a window */
	u32 window_padding;	/* in words */
	u32 min_transfer_ns;
	u32 mean_transfer_ns;
	ktime_t waited;		/* in all, for other panels' turns */
	ktime_t batch_start;
	s64 batch_start_bits;
	u32 batch_windows;
};

/* Device-managed, and they log why they fail. @limits must outlive the bus. */
struct tftdrm_bus *tftdrm_spi_bus_create(struct spi_device *spi,
					 const struct tftdrm_spi_limits *limits);
struct tftdrm_bus *tftdrm_8080_bus_create(struct platform_device *pdev,
					  const struct tftdrm_8080_limits *limits);

const char *tftdrm_bus_name(enum tftdrm_bus_type type);
int tftdrm_bus_words_per_pair(const struct tftdrm_bus *bus, enum tftdrm_depth depth);
void tftdrm_bus_set_depth(struct tftdrm_bus *bus, enum tftdrm_depth depth);

/* These go through the mipi_dbi helpers, which allocate. */
int tftdrm_bus_write(struct tftdrm_bus *bus, u8 command, const void *params, size_t len);
int tftdrm_bus_read(struct tftdrm_bus *bus, u8 command, u8 *answer, size_t len);
bool tftdrm_bus_is_read(const struct tftdrm_bus *bus, u8 command, size_t len);

/* What each frame needs does not. No command may come between the beginning and the end. */
int tftdrm_bus_set_scroll_start(struct tftdrm_bus *bus, u16 line);
void tftdrm_bus_begin_windows(struct tftdrm_bus *bus);
int tftdrm_bus_add_window(struct tftdrm_bus *bus, const struct tftdrm_address *address,
			  const struct tftdrm_frame *frame, const struct drm_rect *rect);
int tftdrm_bus_end_windows(struct tftdrm_bus *bus, int status);

struct tftdrm_cost tftdrm_bus_cost(const struct tftdrm_bus *bus);
struct tftdrm_cost tftdrm_bus_min_cost(const struct tftdrm_bus *bus);
struct tftdrm_cost tftdrm_bus_max_cost(const struct tftdrm_bus *bus);

static inline bool tftdrm_bus_is_spi(const struct tftdrm_bus *bus)
{
	return bus->type < TFTDRM_8080_8;
}

static inline bool tftdrm_bus_has_cheap_windows(const struct tftdrm_bus *bus)
{
	return bus->batches || !tftdrm_bus_is_spi(bus);
}

#endif
