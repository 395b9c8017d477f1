// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands and windows on any bus, and the time that they take.
 *
 * That time is measured. SPI controllers round their clock, some neither report
 * it nor keep it (a Pi's follows the load on its core), and other devices may
 * be using the bus.
 */

#include <linux/export.h>
#include <linux/math64.h>

#include <video/mipi_display.h>

#include "bus/bus.h"
#include "bus/internal.h"

/* Of a shorter write, too much is the packing and the start of its first transfer. */
#define MIN_TIMED_NS		(2 * NSEC_PER_MSEC)
/* A batch of smaller windows may have kept the bus waiting for the CPU. */
#define MIN_TIMED_WINDOW_WORDS	256
#define MEAN_SAMPLES		8
/* While transfers wait longer for other devices, their time says nothing of the clock. */
#define MAX_TIMED_WAIT_NS	(200 * NSEC_PER_USEC)
/* The measured rate includes the gaps between transfers, so rows can come this much faster. */
#define BURST_GAIN_PERCENT	10
/* At a constant rate, an update may be late by one part in so many; else by all of its time. */
#define DELAY_PARTS		8

/* An address command with its range. One more word starts the pixels. */
#define ADDRESS_WORDS		5
#define RUN_WORDS		(ADDRESS_WORDS + 1)
#define WINDOW_WORDS		(2 * ADDRESS_WORDS + 1)

static const struct {
	const char *name;
	int width;
} bus_types[TFTDRM_NR_BUS_TYPES] = {
	[TFTDRM_SPI_3LINE] = { "3-line SPI", 8 },
	[TFTDRM_SPI_4LINE] = { "4-line SPI", 8 },
	[TFTDRM_SPI_16] = { "16-bit SPI", 16 },
	[TFTDRM_8080_8] = { "8-bit 8080", 8 },
	[TFTDRM_8080_9] = { "9-bit 8080", 9 },
	[TFTDRM_8080_16] = { "16-bit 8080", 16 },
	[TFTDRM_8080_18] = { "18-bit 8080", 18 },
};

const char *tftdrm_bus_name(enum tftdrm_bus_type type)
{
	return bus_types[type].name;
}

/* The data bits in one word. */
int tftdrm_bus_width(const struct tftdrm_bus *bus)
{
	return bus_types[bus->type].width;
}

/* The words that two pixels take. Where this is odd, they share one. */
int tftdrm_bus_words_per_pair(const struct tftdrm_bus *bus, enum tftdrm_depth depth)
{
	return tftdrm_words_per_pair(tftdrm_packing(depth, tftdrm_bus_width(bus)),
				     tftdrm_depth_cpp(depth));
}

/* The depth of all frames to come. */
void tftdrm_bus_set_depth(struct tftdrm_bus *bus, enum tftdrm_depth depth)
{
	bus->packing = tftdrm_packing(depth, tftdrm_bus_width(bus));
	bus->words_per_pair = tftdrm_bus_words_per_pair(bus, depth);
}

/* Whether &mipi_dbi.command is being asked to fill its buffer and not to send it. */
bool tftdrm_bus_is_read(const struct tftdrm_bus *bus, u8 command, size_t len)
{
	const u8 *read = bus->dbi.read_commands;

	while (read && *read && *read != command)
		read++;

	return len && read && *read;
}

int tftdrm_bus_write(struct tftdrm_bus *bus, u8 command, const void *params, size_t len)
{
	if (len > TFTDRM_MAX_PARAMS || tftdrm_bus_is_read(bus, command, len))
		return -EINVAL;

	return mipi_dbi_command_stackbuf(&bus->dbi, command, params, len);
}
EXPORT_SYMBOL_GPL(tftdrm_bus_write);

/* Every bus copies through buffers of its own, so @answer may be on the stack. */
int tftdrm_bus_read(struct tftdrm_bus *bus, u8 command, u8 *answer, size_t len)
{
	if (!bus->readable || !tftdrm_bus_is_read(bus, command, len))
		return -EOPNOTSUPP;

	return mipi_dbi_command_buf(&bus->dbi, command, answer, len);
}
EXPORT_SYMBOL_GPL(tftdrm_bus_read);

static int frame_command(struct tftdrm_bus *bus, u8 command, void *params, size_t len)
{
	lockdep_assert_held(&bus->dbi.cmdlock);

	return bus->dbi.command(&bus->dbi, &command, params, len);
}

int tftdrm_bus_set_scroll_start(struct tftdrm_bus *bus, u16 line)
{
	__be16 param = cpu_to_be16(line);
	int ret;

	mutex_lock(&bus->dbi.cmdlock);
	ret = frame_command(bus, MIPI_DCS_SET_SCROLL_START, &param, sizeof(param));
	mutex_unlock(&bus->dbi.cmdlock);

	return ret;
}

u32 tftdrm_bus_word_ps(const struct tftdrm_bus *bus)
{
	return max(READ_ONCE(bus->word_meter.value), bus->least_word_ps);
}

static u32 words_ns(u32 words, u32 word_ps)
{
	return div_u64((u64)words * word_ps, PSEC_PER_NSEC);
}

static struct tftdrm_cost cost_of(const struct tftdrm_bus *bus, u32 word_ps, u32 transfer_ns)
{
	u32 run_transfers = bus->batches ? 0 : DIV_ROUND_UP(bus->window_transfers * 2, 3);

	return (struct tftdrm_cost){
		.pixel_ns = words_ns(bus->words_per_pair, word_ps) / 2,
		.window_ns = words_ns(WINDOW_WORDS + bus->window_padding, word_ps) +
			     bus->window_transfers * transfer_ns,
		.run_ns = words_ns(RUN_WORDS, word_ps) + run_transfers * transfer_ns,
	};
}

/*
 * What to expect of one window among many. Where it has SPI transfers of its own,
 * each may wait for another device, so their mean time counts and not their least.
 */
struct tftdrm_cost tftdrm_bus_cost(const struct tftdrm_bus *bus)
{
	u32 transfer_ns = tftdrm_bus_is_spi(bus) ? READ_ONCE(bus->mean_transfer_ns) :
						   READ_ONCE(bus->transfer_meter.value);

	return cost_of(bus, tftdrm_bus_word_ps(bus), bus->batches ? 0 : transfer_ns);
}

/* The least that a window takes when sent alone, for those who must not overtake the scan. */
struct tftdrm_cost tftdrm_bus_min_cost(const struct tftdrm_bus *bus)
{
	u32 word_ps = bus->constant_rate ? READ_ONCE(bus->word_meter.value) : 0;

	word_ps = max(word_ps / 100 * (100 - BURST_GAIN_PERCENT), bus->least_word_ps);

	return cost_of(bus, word_ps, READ_ONCE(bus->transfer_meter.value));
}

/* What to allow for, so as not to be overtaken by it. */
struct tftdrm_cost tftdrm_bus_max_cost(const struct tftdrm_bus *bus)
{
	struct tftdrm_cost cost = tftdrm_bus_cost(bus);
	int parts = bus->constant_rate ? DELAY_PARTS : 1;

	cost.pixel_ns += cost.pixel_ns / parts;
	cost.window_ns += cost.window_ns / parts;
	cost.run_ns += cost.run_ns / parts;

	return cost;
}

/* Stands still during other panels' turns, which slow windows and pixels alike. */
static ktime_t bus_time(const struct tftdrm_bus *bus)
{
	return ktime_sub(ktime_get(), bus->waited);
}

static void meter_add(struct tftdrm_meter *meter, u32 sample)
{
	WRITE_ONCE(meter->value, min_not_zero(meter->last, sample));
	meter->last = sample;
}

/* So many short @transfers, of @words in all, took @ns. */
static void time_transfers(struct tftdrm_bus *bus, s64 ns, u32 words, int transfers)
{
	s32 overhead = clamp_t(s64, ns - words_ns(words, tftdrm_bus_word_ps(bus)), transfers,
			       NSEC_PER_SEC / 10);
	s32 sample = overhead / transfers;
	s32 mean = bus->mean_transfer_ns ?: sample;

	meter_add(&bus->transfer_meter, sample);
	bus->min_transfer_ns = min_not_zero(bus->min_transfer_ns, (u32)sample);
	WRITE_ONCE(bus->mean_transfer_ns, mean + (sample - mean) / MEAN_SAMPLES);
}

static void time_words(struct tftdrm_bus *bus, s64 ns, u32 words)
{
	meter_add(&bus->word_meter, min_t(u64, div_u64(ns * PSEC_PER_NSEC, words), U32_MAX));
}

static int set_address(struct tftdrm_bus *bus, u8 command, u32 range)
{
	__be32 params = cpu_to_be32(range);

	return frame_command(bus, command, &params, sizeof(params));
}

/* All of its transfers are timed: beside a busy device, it may be every other one that waits. */
static int open_window(struct tftdrm_bus *bus, const struct tftdrm_address *address)
{
	int addresses = address->set_columns + address->set_rows;
	ktime_t start = bus_time(bus);
	int ret = 0;

	if (address->set_columns)
		ret = set_address(bus, MIPI_DCS_SET_COLUMN_ADDRESS, address->columns);
	if (!ret && address->set_rows)
		ret = set_address(bus, MIPI_DCS_SET_PAGE_ADDRESS, address->rows);
	if (!ret)
		ret = frame_command(bus, MIPI_DCS_WRITE_MEMORY_START, NULL, 0);
	if (!ret)
		time_transfers(bus, bus_time(bus) - start, 1 + addresses * ADDRESS_WORDS,
			       1 + addresses * ((bus->window_transfers - 1) / 2));

	return ret;
}

/* Not inlined, so that the thousands of windows of a batch do not pay for its stack frame. */
static noinline int write_window(struct tftdrm_bus *bus, const struct tftdrm_address *address,
				 struct tftdrm_stream *stream)
{
	u32 words = DIV_ROUND_UP(stream->pixels_left * bus->words_per_pair, 2);
	ktime_t start;
	s64 ns;
	int ret;

	ret = open_window(bus, address);
	if (ret)
		return ret;

	start = bus_time(bus);
	ret = bus->funcs->write_pixels(bus, stream);
	ns = bus_time(bus) - start - bus->transfer_meter.value;
	if (!ret && ns >= MIN_TIMED_NS &&
	    bus->mean_transfer_ns < bus->min_transfer_ns + MAX_TIMED_WAIT_NS)
		time_words(bus, ns, words);

	return ret;
}

void tftdrm_bus_begin_windows(struct tftdrm_bus *bus)
{
	mutex_lock(&bus->dbi.cmdlock);
	if (bus->funcs->begin)
		bus->funcs->begin(bus);

	bus->batch_start = bus_time(bus);
	bus->batch_start_bits = atomic64_read(&bus->bits_sent);
	bus->batch_windows = 0;
}

/* Send @rect of @frame to @address. */
int tftdrm_bus_add_window(struct tftdrm_bus *bus, const struct tftdrm_address *address,
			  const struct tftdrm_frame *frame, const struct drm_rect *rect)
{
	struct tftdrm_stream stream;

	tftdrm_stream_begin(&stream, frame, rect, bus->packing);
	if (!bus->batches)
		return write_window(bus, address, &stream);

	bus->batch_windows++;

	return bus->funcs->add_window(bus, address, &stream);
}

static void time_batch(struct tftdrm_bus *bus)
{
	s64 bits = atomic64_read(&bus->bits_sent) - bus->batch_start_bits;
	s64 ns = bus_time(bus) - bus->batch_start;
	u32 words = div_u64(bits, bus->word_clocks);

	if (bus->batch_windows == 1 && ns < MIN_TIMED_NS)
		time_transfers(bus, ns, words, 1);
	else if (ns >= MIN_TIMED_NS && words > bus->batch_windows * MIN_TIMED_WINDOW_WORDS)
		time_words(bus, ns, words);
}

/* Returns @status, which is that of the last window added, or else that of those held back. */
int tftdrm_bus_end_windows(struct tftdrm_bus *bus, int status)
{
	int ret = bus->funcs->end ? bus->funcs->end(bus) : 0;

	if (bus->batches && !status && !ret)
		time_batch(bus);
	mutex_unlock(&bus->dbi.cmdlock);

	return status ?: ret;
}
