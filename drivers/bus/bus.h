/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_BUS_H
#define TFTDRM_BUS_BUS_H

#include <linux/atomic.h>
#include <linux/ktime.h>

#include "bus/pack.h"
#include "compat/mipi_dbi.h"

/* The most parameters that one command can have. */
#define TFTDRM_MAX_PARAMS 255

enum tftdrm_bus_type {
	TFTDRM_SPI_3LINE,
	TFTDRM_SPI_4LINE,
	TFTDRM_8080_8,
	TFTDRM_8080_9,
	TFTDRM_8080_16,
	TFTDRM_8080_18,
	TFTDRM_NR_BUS_TYPES
};

/**
 * struct tftdrm_spi_limits - what a module allows on SPI
 * @write_3line_hz: the rated clock of 3-line writes
 * @write_4line_hz: the rated clock of 4-line writes
 * @read_hz: the rated clock of reads
 * @answers_on_sda: answers come on the pin that the host drives, so reading
 *	needs a host that lets go of it (spi-3wire)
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

/* How long a strobe must be idle, if it was active for no more than it must. */
static inline u32 tftdrm_strobe_rest_ns(const struct tftdrm_strobe *strobe)
{
	return max(strobe->high_ns, strobe->cycle_ns - strobe->low_ns);
}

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
 * struct tftdrm_meter - a duration that is learnt while running
 * @value: the lesser of the last two samples, or 0 before the first. A delay can
 *	lengthen one sample; two in a row mean that the wire has changed.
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
 * @dbi: carries commands. Its owner sets @dbi.read_commands.
 * @dev: the panel's device
 * @type: the kind of bus
 * @readable: commands can be answered
 * @half_duplex: answers arrive on the line that carries commands
 * @clock_idles_high: SPI mode 2 or 3
 * @offloaded: hardware moves the words, so the CPU is free meanwhile. This may change.
 * @steady: a word takes the same time whatever it holds, so @word_meter foretells it
 * @word_clocks: the clock cycles of one word
 * @least_word_ps: its time at the clock that was asked for, in picoseconds
 * @word_meter: what a word of pixels really takes, in picoseconds, with all gaps
 * @transfer_meter: what a transfer takes beyond its words, in nanoseconds
 * @window_transfers: opening a window costs this many transfers, besides its words
 * @window_padding: and the time of this many words more
 * @bits_sent: all that was written so far, commands and padding included
 * @buffer_bytes: the memory that the bus holds for pixels
 * @scratch: a command and its parameters, safe for DMA; under @dbi.cmdlock
 * @write_pixels: send a stream as the data of the last command; under @dbi.cmdlock
 * @add_window: optional; gather a window and its commands, to be sent with others
 * @flush: send what is left of those, and wait for it
 * @run_start: when the gathering began,
 * @run_bits: @bits_sent then,
 * @run_windows: and how many windows it has had
 */
struct tftdrm_bus {
	struct mipi_dbi dbi;
	struct device *dev;
	enum tftdrm_bus_type type;
	bool readable;
	bool half_duplex;
	bool clock_idles_high;
	bool offloaded;
	bool steady;
	u32 word_clocks;
	u32 least_word_ps;
	struct tftdrm_meter word_meter;
	struct tftdrm_meter transfer_meter;
	u32 window_transfers;
	u32 window_padding;
	atomic64_t bits_sent;
	size_t buffer_bytes;
	u8 *scratch;
	int (*write_pixels)(struct tftdrm_bus *bus, struct tftdrm_stream *stream);
	int (*add_window)(struct tftdrm_bus *bus, const struct tftdrm_address *address,
			  struct tftdrm_stream *stream);
	int (*flush)(struct tftdrm_bus *bus);
	ktime_t run_start;
	s64 run_bits;
	u32 run_windows;
};

int tftdrm_bus_write(struct tftdrm_bus *bus, u8 command, const void *params, size_t len);
int tftdrm_bus_read(struct tftdrm_bus *bus, u8 command, u8 *answer, size_t len);

/* No command can be sent between the beginning and the end. */
void tftdrm_bus_begin_windows(struct tftdrm_bus *bus);
int tftdrm_bus_add_window(struct tftdrm_bus *bus, const struct tftdrm_address *address,
			  struct tftdrm_stream *stream);
int tftdrm_bus_end_windows(struct tftdrm_bus *bus, int status);

u32 tftdrm_bus_word_ps(const struct tftdrm_bus *bus);
u32 tftdrm_bus_window_ns(const struct tftdrm_bus *bus);
u32 tftdrm_bus_run_words(const struct tftdrm_bus *bus);
int tftdrm_bus_width(enum tftdrm_bus_type type);
const char *tftdrm_bus_name(enum tftdrm_bus_type type);

static inline bool tftdrm_bus_is_spi(const struct tftdrm_bus *bus)
{
	return bus->type <= TFTDRM_SPI_4LINE;
}

static inline bool tftdrm_bus_has_cheap_windows(const struct tftdrm_bus *bus)
{
	return bus->add_window || !tftdrm_bus_is_spi(bus);
}

/* For the buses themselves. */
int tftdrm_bus_init(struct tftdrm_bus *bus, struct device *dev, enum tftdrm_bus_type type);
bool tftdrm_bus_is_read(const struct tftdrm_bus *bus, u8 command, size_t len);

#endif
