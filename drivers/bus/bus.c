// SPDX-License-Identifier: GPL-2.0-only
/* What all buses have in common. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "bus/bus.h"

/* Of a shorter write, too much is the packing and the start of its first transfer. */
#define LEAST_TIMED_NS (2 * NSEC_PER_MSEC)

static const struct {
	const char *name;
	int width;
} bus_types[TFTDRM_NR_BUS_TYPES] = {
	[TFTDRM_SPI_3LINE] = { "3-line SPI", 8 },
	[TFTDRM_SPI_4LINE] = { "4-line SPI", 8 },
	[TFTDRM_8080_8] = { "8-bit 8080", 8 },
	[TFTDRM_8080_9] = { "9-bit 8080", 9 },
	[TFTDRM_8080_16] = { "16-bit 8080", 16 },
	[TFTDRM_8080_18] = { "18-bit 8080", 18 },
};

/* The data bits in one word. */
int tftdrm_bus_width(enum tftdrm_bus_type type)
{
	return bus_types[type].width;
}

const char *tftdrm_bus_name(enum tftdrm_bus_type type)
{
	return bus_types[type].name;
}

int tftdrm_bus_init(struct tftdrm_bus *bus, struct device *dev, enum tftdrm_bus_type type)
{
	bus->dev = dev;
	bus->type = type;
	mutex_init(&bus->dbi.cmdlock);

	bus->scratch = devm_kmalloc(dev, 1 + TFTDRM_MAX_PARAMS, GFP_KERNEL);

	return bus->scratch ? 0 : -ENOMEM;
}

/* Whether &mipi_dbi.command is being asked to fill its buffer and not to send it. */
bool tftdrm_bus_is_read(const struct tftdrm_bus *bus, u8 command, size_t len)
{
	const u8 *read = bus->dbi.read_commands;

	while (read && *read && *read != command)
		read++;

	return len && read && *read;
}

/* mipi_dbi_command_stackbuf() would do, but it allocates twice for each command. */
static int write_locked(struct tftdrm_bus *bus, u8 command, const void *params, size_t len)
{
	bus->scratch[0] = command;
	if (len)
		memcpy(bus->scratch + 1, params, len);

	return bus->dbi.command(&bus->dbi, bus->scratch, bus->scratch + 1, len);
}

int tftdrm_bus_write(struct tftdrm_bus *bus, u8 command, const void *params, size_t len)
{
	int ret;

	if (len > TFTDRM_MAX_PARAMS || tftdrm_bus_is_read(bus, command, len))
		return -EINVAL;

	mutex_lock(&bus->dbi.cmdlock);
	ret = write_locked(bus, command, params, len);
	mutex_unlock(&bus->dbi.cmdlock);

	return ret;
}
EXPORT_SYMBOL_GPL(tftdrm_bus_write);

/* Buses read through buffers of their own, so @answer may be on the stack. */
int tftdrm_bus_read(struct tftdrm_bus *bus, u8 command, u8 *answer, size_t len)
{
	if (!bus->readable || !tftdrm_bus_is_read(bus, command, len))
		return -EOPNOTSUPP;

	return mipi_dbi_command_buf(&bus->dbi, command, answer, len);
}
EXPORT_SYMBOL_GPL(tftdrm_bus_read);

static void meter_add(struct tftdrm_meter *meter, u64 sample)
{
	u32 clamped = clamp_t(u64, sample, 1, U32_MAX);

	WRITE_ONCE(meter->value, min_not_zero(meter->last, clamped));
	meter->last = clamped;
}

/* The time to reckon with for a word of pixels. On an unsteady bus it is only a bound. */
u32 tftdrm_bus_word_ps(const struct tftdrm_bus *bus)
{
	return max(bus->steady ? READ_ONCE(bus->word_meter.value) : 0, bus->least_word_ps);
}

/* About how long opening a window takes. */
u32 tftdrm_bus_window_ns(const struct tftdrm_bus *bus)
{
	return bus->window_transfers * READ_ONCE(bus->transfer_meter.value) +
	       bus->window_words * (tftdrm_bus_word_ps(bus) / PSEC_PER_NSEC);
}

static void learn(struct tftdrm_bus *bus, s64 command_ns, s64 pixels_ns, u32 words)
{
	s64 word_ns = tftdrm_bus_word_ps(bus) / PSEC_PER_NSEC;

	meter_add(&bus->transfer_meter, max_t(s64, command_ns - word_ns, 0));

	pixels_ns -= bus->transfer_meter.value;
	if (pixels_ns >= LEAST_TIMED_NS && pixels_ns > 4 * command_ns)
		meter_add(&bus->word_meter, div_u64(pixels_ns * PSEC_PER_NSEC, words));
}

/*
 * Fill the controller's current window, and time that. Hosts round their clock,
 * and some neither report it nor keep it: a Pi's follows the load on its core.
 */
int tftdrm_bus_write_memory(struct tftdrm_bus *bus, struct tftdrm_stream *stream)
{
	int pair = tftdrm_words_per_pair(stream->packing, stream->cpp);
	u32 words = DIV_ROUND_UP(stream->pixels_left * pair, 2);
	ktime_t start, commanded;
	int ret;

	mutex_lock(&bus->dbi.cmdlock);
	start = ktime_get();
	ret = write_locked(bus, MIPI_DCS_WRITE_MEMORY_START, NULL, 0);
	commanded = ktime_get();
	if (!ret)
		ret = bus->write_pixels(bus, stream);
	if (!ret)
		learn(bus, commanded - start, ktime_get() - commanded, words);
	mutex_unlock(&bus->dbi.cmdlock);

	return ret;
}
