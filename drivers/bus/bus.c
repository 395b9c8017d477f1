// SPDX-License-Identifier: GPL-2.0-only
/* What all buses have in common. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "bus/bus.h"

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

/* Fill the controller's current window. */
int tftdrm_bus_write_memory(struct tftdrm_bus *bus, struct tftdrm_stream *stream)
{
	int ret;

	mutex_lock(&bus->dbi.cmdlock);
	ret = write_locked(bus, MIPI_DCS_WRITE_MEMORY_START, NULL, 0);
	if (!ret)
		ret = bus->write_pixels(bus, stream);
	mutex_unlock(&bus->dbi.cmdlock);

	return ret;
}
