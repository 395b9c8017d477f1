// SPDX-License-Identifier: GPL-2.0-only
/* The 8080 protocol, over whatever port makes the bus cycles. */

#include <linux/device.h>
#include <linux/sched.h>

#include "bus/bus.h"
#include "bus/internal.h"

/* Pixels are packed, and the CPU is offered to other tasks, this many at a time. */
#define BATCH_PIXELS	128
#define BATCH_BYTES	(BATCH_PIXELS * 3)

/* What a command costs beyond its cycles, in calls and in moving D/C and CS, is measured. */
#define WINDOW_COMMANDS	3

struct bus8080 {
	struct tftdrm_bus bus;
	struct tftdrm_port *port;
	u8 bytes[BATCH_BYTES];
	u32 words[BATCH_BYTES];
};

static void select_chip(struct tftdrm_port *port, bool selected)
{
	if (port->select)
		port->select(port, selected);
}

static int write_bytes(struct bus8080 *par, bool data, const u8 *bytes, int len,
		       enum tftdrm_packing packing, const struct tftdrm_strobe *strobe)
{
	int count = tftdrm_pack_words(par->words, bytes, len, packing);
	int ret = count ? par->port->write(par->port, data, par->words, count, strobe) : 0;

	if (!ret)
		atomic64_add(count * par->port->width, &par->bus.bits_sent);

	return ret;
}

static int read_answer(struct bus8080 *par, const u8 *command, u8 *answer, size_t len)
{
	const struct tftdrm_8080_limits *limits = par->port->limits;
	int ret = write_bytes(par, false, command, 1, TFTDRM_PACK_BYTES, &limits->read);

	if (ret)
		return ret;

	ret = par->port->read(par->port, par->bytes, limits->dummy_read + len, &limits->read);
	memcpy(answer, par->bytes + limits->dummy_read, len);

	return ret;
}

/* Commands and parameters are one byte a cycle on the low lines, at any width. */
static int bus8080_command(struct mipi_dbi *dbi, u8 *command, u8 *params, size_t len)
{
	struct bus8080 *par = container_of(dbi, struct bus8080, bus.dbi);
	const struct tftdrm_strobe *strobe = &par->port->limits->command;
	int ret;

	select_chip(par->port, true);
	if (tftdrm_bus_is_read(&par->bus, *command, len))
		ret = read_answer(par, command, params, len);
	else
		ret = write_bytes(par, false, command, 1, TFTDRM_PACK_BYTES, strobe) ?:
		      write_bytes(par, true, params, len, TFTDRM_PACK_BYTES, strobe);
	select_chip(par->port, false);

	return ret;
}

static int write_stream(struct bus8080 *par, struct tftdrm_stream *stream)
{
	struct tftdrm_port *port = par->port;
	int words = port->write_pixels ? port->write_pixels(port, stream) : 0;
	int ret = 0;

	if (words < 0)
		return words;
	atomic64_add(words * port->width, &par->bus.bits_sent);

	while (stream->pixels_left && !ret) {
		int len = tftdrm_stream_read(stream, par->bytes, BATCH_PIXELS);

		ret = write_bytes(par, true, par->bytes, len, stream->packing,
				  &port->limits->pixel);
		cond_resched();
	}

	return ret;
}

static int bus8080_write_pixels(struct tftdrm_bus *bus, struct tftdrm_stream *stream)
{
	struct bus8080 *par = container_of(bus, struct bus8080, bus);
	int ret;

	select_chip(par->port, true);
	ret = write_stream(par, stream);
	select_chip(par->port, false);

	return ret;
}

static const struct tftdrm_bus_funcs bus8080_funcs = {
	.write_pixels = bus8080_write_pixels,
};

/* Not even SMI counts as offloaded: the CPU polls it through each command and small window. */
struct tftdrm_bus *tftdrm_8080_create(struct device *dev, struct tftdrm_port *port)
{
	struct bus8080 *par = devm_kzalloc(dev, sizeof(*par), GFP_KERNEL);
	struct tftdrm_bus *bus;

	if (!par)
		return ERR_PTR(-ENOMEM);

	par->port = port;
	bus = &par->bus;
	bus->type = TFTDRM_8080_8;
	while (tftdrm_bus_width(bus) != port->width)
		bus->type++;

	mutex_init(&bus->dbi.cmdlock);
	bus->dbi.command = bus8080_command;
	bus->dev = dev;
	bus->funcs = &bus8080_funcs;
	bus->readable = port->readable;
	bus->constant_rate = port->dma_bytes;
	bus->word_clocks = 1;
	bus->least_word_ps = port->limits->pixel.cycle_ns * PSEC_PER_NSEC;
	bus->window_transfers = WINDOW_COMMANDS;
	bus->buffer_bytes = port->dma_bytes + sizeof(par->bytes) + sizeof(par->words);

	return bus;
}
