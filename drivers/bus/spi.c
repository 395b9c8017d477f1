// SPDX-License-Identifier: GPL-2.0-only
/*
 * Transfers on SPI: 4-line, 3-line, and into a 16-bit shift register.
 *
 * Everything is laid out in bytes, which all SPI controllers take, so all send the
 * same bits. 3-line's 9-bit words are packed eight to nine bytes; whole groups keep
 * the panel in step even where no chip select frames them. The chip select clears
 * a shift register's count of bits, so there each transfer is whole words.
 *
 * Pixels go in chunks, each filled while the last is sent. On 3-line SPI a chunk
 * can hold commands too, and so any number of windows.
 *
 * mipi_dbi_spi_init()'s own ->command() is not used: it loses pixels on controllers
 * with 9-bit words, cannot read on the others, and knows nothing of a shared D/C.
 */

#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>

#include <video/mipi_display.h>

#include "bus/bus.h"
#include "bus/internal.h"
#include "compat/unaligned.h"

/* No transfer holds the bus for longer, so that a touch controller on it is served. */
#define CHUNK_US		3500
#define MAX_CHUNK_SIZE		(SZ_32K - SZ_1K)
/*
 * Chunks shrink with the measured rate, but no further than a real controller is slower than
 * asked. The rest would be waiting for other devices, which smaller chunks only multiply.
 */
#define MAX_SLOWDOWN		3
/* Panels on one controller take turns, each of one chunk or as many small transfers. */
#define TURN_US			(CHUNK_US - 200)
/*
 * spi_sync() is cheaper than the controller's queue, but keeps others out of it:
 * they wait for that transfer, and then for whichever we queue before they wake.
 */
#define MAX_UNQUEUED_US		750
/* The bus waits for the first chunk to be packed, so where that is slow it is small. */
#define FIRST_CHUNK_SIZE	SZ_4K

/* So many pixels fill whole 3-line groups in every format, and two fill whole words. */
#define GROUP_PIXELS		16
#define MAX_CPP			3
#define MAX_ANSWER		4

#define ADDRESS_WORDS		5
/* Both addresses and the write, after the most NOPs that can be needed. */
#define MAX_HEADER_WORDS	(2 * ADDRESS_WORDS + TFTDRM_GROUP_WORDS)

/**
 * struct spi_bus - a panel's side of an SPI bus
 * @bus: what its users see
 * @config: its clocks
 * @dc: the D/C line; NULL on 3-line SPI
 * @turn: the controller, as shared with other panels
 * @turn_end: when to offer it to them, or 0 while no windows are being sent
 * @max_transfer: the most bytes of whole words or groups that a transfer may have
 * @step_pixels: a window is cut at multiples of so many pixels
 * @max_room: the most bytes that can be gathered for one transfer
 * @wide_words: chunks go as 16-bit words where they can
 * @headroom: 3-line words are gathered this far into a chunk, and expand towards its start
 * @chunks: the first is being filled; the second may be on the bus. Every transfer
 *	begins at the start of one, since a Pi 5's DMA takes only aligned buffers.
 * @len: the bytes in the first
 * @room: the most that it may get
 * @commands: on 3-line SPI, which of them are commands
 * @command_count: how many are
 * @max_commands: and how many can be
 * @transfer: of the second chunk
 * @message: holds @transfer
 * @queued: the controller's queue has it
 * @sent: completed when the controller is done with it
 */
struct spi_bus {
	struct tftdrm_bus bus;
	struct tftdrm_spi_config config;
	struct tftdrm_share *dc;
	struct tftdrm_share *turn;
	ktime_t turn_end;
	int max_transfer;
	int step_pixels;
	int max_room;
	bool wide_words;
	int headroom;

	u8 *chunks[2];
	int len;
	int room;
	u16 *commands;
	int command_count;
	int max_commands;

	struct spi_transfer transfer;
	struct spi_message message;
	bool queued;
	struct completion sent;
};

static struct spi_bus *to_spi_bus(struct tftdrm_bus *bus)
{
	return container_of(bus, struct spi_bus, bus);
}

/*
 * Without turns, each of a window's small transfers would wait for a chunk of the
 * other panel's. Devices of other kinds take no turns, and wait for one transfer.
 */
static void take_turn(struct spi_bus *sb)
{
	ktime_t asked = ktime_get(), now;

	tftdrm_share_take(sb->turn, false);
	now = ktime_get();
	sb->bus.waited += now - asked;
	sb->turn_end = ktime_add_us(now, TURN_US);
}

static void end_turn(struct spi_bus *sb)
{
	sb->turn_end = 0;
	tftdrm_share_give(sb->turn);
}

static void begin_transfer(struct spi_bus *sb, bool data)
{
	if (sb->turn_end && ktime_after(ktime_get(), sb->turn_end)) {
		end_turn(sb);
		take_turn(sb);
	}
	if (sb->dc)
		tftdrm_share_take(sb->dc, data);
}

static int end_transfer(struct spi_bus *sb, size_t written, int status)
{
	if (sb->dc)
		tftdrm_share_give(sb->dc);
	if (!status)
		atomic64_add(written * BITS_PER_BYTE, &sb->bus.bits_sent);

	return status;
}

/* Like all that goes with a command, this needs both chunks to be free. */
static int write_bytes(struct spi_bus *sb, bool data, const u8 *bytes, int len)
{
	int ret = 0;

	while (len && !ret) {
		struct spi_transfer transfer = {
			.tx_buf = sb->chunks[0],
			.len = min(len, sb->max_transfer),
			.speed_hz = sb->config.command_hz,
		};

		memcpy(sb->chunks[0], bytes, transfer.len);
		bytes += transfer.len;
		len -= transfer.len;

		begin_transfer(sb, data);
		ret = spi_sync_transfer(sb->bus.dbi.spi, &transfer, 1);
		end_transfer(sb, transfer.len, ret);
	}

	return ret;
}

/* The bits as they come: an answer of several bytes may start with dummy clocks. */
static int read_answer(struct spi_bus *sb, u8 command, u8 *answer, size_t len)
{
	struct spi_transfer transfers[] = {
		{ .tx_buf = sb->chunks[0], .len = 1, .speed_hz = sb->config.read_hz },
		{ .rx_buf = sb->chunks[1], .len = len, .speed_hz = sb->config.read_hz },
	};
	int ret;

	if (len > MAX_ANSWER)
		return -EOPNOTSUPP;

	if (sb->dc)
		sb->chunks[0][0] = command;
	else
		transfers[0].len = tftdrm_pack_3line_command(sb->chunks[0], command, NULL, 0);

	begin_transfer(sb, false);
	ret = spi_sync_transfer(sb->bus.dbi.spi, transfers, ARRAY_SIZE(transfers));
	memcpy(answer, sb->chunks[1], len);

	return end_transfer(sb, transfers[0].len, ret);
}

/* Behind a shift register, commands and parameters are the low halves of words. */
static int write_words(struct spi_bus *sb, bool data, const u8 *bytes, int len)
{
	if (sb->bus.type != TFTDRM_SPI_16)
		return write_bytes(sb, data, bytes, len);

	for (int i = 0; i < len; i++)
		put_unaligned_be16(bytes[i], sb->chunks[1] + i * sizeof(u16));

	return write_bytes(sb, data, sb->chunks[1], len * sizeof(u16));
}

static int spi_bus_command(struct mipi_dbi *dbi, u8 *command, u8 *params, size_t len)
{
	struct spi_bus *sb = container_of(dbi, struct spi_bus, bus.dbi);

	if (tftdrm_bus_is_read(&sb->bus, *command, len))
		return read_answer(sb, *command, params, len);

	if (!sb->dc) {
		len = tftdrm_pack_3line_command(sb->chunks[1], *command, params, len);
		return write_bytes(sb, false, sb->chunks[1], len);
	}

	return write_words(sb, false, command, 1) ?: write_words(sb, true, params, len);
}

/* The bytes, before any 3-line packing, that are sent in @us. */
static int bytes_in(const struct spi_bus *sb, u32 us)
{
	u32 word_ps = tftdrm_bus_word_ps(&sb->bus);
	int words;

	if (sb->bus.offloaded)
		word_ps = min(word_ps, MAX_SLOWDOWN * sb->bus.least_word_ps);
	words = us * NSEC_PER_USEC / (word_ps / PSEC_PER_NSEC + 1);

	return words * tftdrm_bus_width(&sb->bus) / BITS_PER_BYTE;
}

static void begin_chunk(struct spi_bus *sb, bool small)
{
	int max_room = small ? min(sb->max_room, FIRST_CHUNK_SIZE) : sb->max_room;

	sb->room = clamp(bytes_in(sb, CHUNK_US), sb->step_pixels * MAX_CPP, max_room);
}

static void chunk_sent(void *sent)
{
	complete(sent);
}

static bool try_to_queue(struct spi_bus *sb)
{
	sb->message.complete = chunk_sent;
	sb->message.context = &sb->sent;

	/* This refuses while another driver has locked the bus; spi_sync() waits. */
	sb->queued = !spi_async(sb->bus.dbi.spi, &sb->message);

	/* On one CPU without preemption, the queue starts only if it is let. */
	cond_resched();

	return sb->queued;
}

/*
 * Wide words cost a pass over the bytes. They pay on a controller that pauses after
 * each word, such as the i.MX's, whose words take far longer than its clock explains.
 */
static void choose_word_size(struct spi_bus *sb, u32 reported_hz)
{
	u64 clock_ps = READ_ONCE(sb->bus.word_meter.value) / sb->bus.word_clocks;

	if (clock_ps * reported_hz > PSEC_PER_SEC / 4 * 5)
		sb->wide_words = spi_is_bpw_supported(sb->bus.dbi.spi, 16);
}

static int wait_for_queue(struct spi_bus *sb)
{
	if (!sb->queued)
		return 0;

	wait_for_completion(&sb->sent);
	sb->queued = false;
	choose_word_size(sb, sb->transfer.effective_speed_hz);

	return end_transfer(sb, sb->transfer.len, sb->message.status);
}

/* Reorder @bytes so that the same bits go out in the word size that is returned. */
static u8 widen_words(struct spi_bus *sb, u8 *bytes, int len)
{
	if (!sb->wide_words || len % 2)
		return 8;

	if (!IS_ENABLED(CONFIG_CPU_BIG_ENDIAN))
		tftdrm_swap_byte_pairs(bytes, len);

	return 16;
}

/* Send what was gathered, as soon as the chunk before has gone. The first is empty afterwards. */
static int send_chunk(struct spi_bus *sb, bool last)
{
	u8 *bytes = sb->chunks[0], bits_per_word;
	int len = sb->len, ret;

	if (!sb->dc) {
		len = tftdrm_pack_3line_data(bytes, bytes + sb->headroom, len);
		tftdrm_mark_3line_commands(bytes, sb->commands, sb->command_count);
	}
	bits_per_word = widen_words(sb, bytes, len);
	sb->len = 0;
	sb->command_count = 0;

	ret = wait_for_queue(sb);
	if (ret)
		return ret;

	swap(sb->chunks[0], sb->chunks[1]);
	sb->transfer = (struct spi_transfer){
		.tx_buf = bytes,
		.len = len,
		.bits_per_word = bits_per_word,
		.speed_hz = sb->config.pixel_hz,
	};
	spi_message_init_with_transfers(&sb->message, &sb->transfer, 1);
	begin_transfer(sb, true);

	if (!last)
		begin_chunk(sb, false);
	if ((!last || len > bytes_in(sb, MAX_UNQUEUED_US)) && try_to_queue(sb))
		return 0;

	return end_transfer(sb, len, spi_sync(sb->bus.dbi.spi, &sb->message));
}

static int flush_chunks(struct spi_bus *sb)
{
	int ret = sb->len ? send_chunk(sb, true) : 0;

	sb->room = 0;

	return ret ?: wait_for_queue(sb);
}

/* An odd window may be read with one pixel more. */
static bool fits(const struct spi_bus *sb, int header, const struct tftdrm_stream *stream)
{
	return sb->len + header + (stream->pixels_left + 1) * stream->cpp <= sb->room;
}

static void gather(struct spi_bus *sb, struct tftdrm_stream *stream, int pixels)
{
	sb->len += tftdrm_stream_read(stream, sb->chunks[0] + sb->headroom + sb->len, pixels);
}

/* On 3-line SPI, a stream that does not fit in the chunk must begin with a group. */
static int add_pixels(struct spi_bus *sb, struct tftdrm_stream *stream)
{
	while (!fits(sb, 0, stream)) {
		int ret;

		gather(sb, stream, round_down((sb->room - sb->len) / stream->cpp, sb->step_pixels));
		if (!stream->pixels_left)
			return 0;

		ret = send_chunk(sb, false);
		if (ret)
			return ret;
	}
	gather(sb, stream, stream->pixels_left);

	return 0;
}

static int spi_bus_write_pixels(struct tftdrm_bus *bus, struct tftdrm_stream *stream)
{
	struct spi_bus *sb = to_spi_bus(bus);

	begin_chunk(sb, !sb->dc || stream->packing != TFTDRM_PACK_BYTES);

	return add_pixels(sb, stream) ?: flush_chunks(sb);
}

/* These two return where the next word goes. */
static __always_inline int add_command(struct spi_bus *sb, u8 *words, int at, u8 command)
{
	sb->commands[sb->command_count++] = at;
	words[at] = command;

	return at + 1;
}

static __always_inline int add_address(struct spi_bus *sb, u8 *words, int at, u8 command, u32 range)
{
	put_unaligned_be32(range, words + add_command(sb, words, at, command));

	return at + ADDRESS_WORDS;
}

static int spi_bus_add_window(struct tftdrm_bus *bus, const struct tftdrm_address *address,
			      struct tftdrm_stream *stream)
{
	int header = (address->set_columns + address->set_rows) * ADDRESS_WORDS + 1, at;
	struct spi_bus *sb = to_spi_bus(bus);
	u8 *words;

	if (!sb->room)
		begin_chunk(sb, true);

	if (sb->len + MAX_HEADER_WORDS > sb->room ||
	    sb->command_count + MAX_HEADER_WORDS > sb->max_commands) {
		int ret = send_chunk(sb, false);

		if (ret)
			return ret;
	}

	words = sb->chunks[0] + sb->headroom;
	at = sb->len;

	/* A chunk ends with a group, and no pixel is to lie in two chunks. */
	if (!fits(sb, header, stream)) {
		while ((at + header) % TFTDRM_GROUP_WORDS)
			at = add_command(sb, words, at, MIPI_DCS_NOP);
	}

	if (address->set_columns)
		at = add_address(sb, words, at, MIPI_DCS_SET_COLUMN_ADDRESS, address->columns);
	if (address->set_rows)
		at = add_address(sb, words, at, MIPI_DCS_SET_PAGE_ADDRESS, address->rows);
	sb->len = add_command(sb, words, at, MIPI_DCS_WRITE_MEMORY_START);

	return add_pixels(sb, stream);
}

static void spi_bus_begin(struct tftdrm_bus *bus)
{
	take_turn(to_spi_bus(bus));
}

static int spi_bus_end(struct tftdrm_bus *bus)
{
	int ret = flush_chunks(to_spi_bus(bus));

	end_turn(to_spi_bus(bus));

	return ret;
}

static const struct tftdrm_bus_funcs spi_bus_funcs = {
	.begin = spi_bus_begin,
	.write_pixels = spi_bus_write_pixels,
	.add_window = spi_bus_add_window,
	.end = spi_bus_end,
};

static int alloc_chunks(struct spi_bus *sb, struct spi_device *spi)
{
	int limit = min_t(size_t, spi_max_transfer_size(spi), MAX_CHUNK_SIZE);
	int needed = sb->dc ? 2 * MAX_CPP :
			      GROUP_PIXELS * MAX_CPP / TFTDRM_GROUP_WORDS * TFTDRM_GROUP_BYTES;
	int size = sb->config.pixel_hz / BITS_PER_BYTE / MSEC_PER_SEC * CHUNK_US / USEC_PER_MSEC;
	struct device *dev = &spi->dev;

	if (limit < needed)
		return dev_err_probe(dev, -EINVAL,
				     "the SPI controller moves %d bytes at a time and %d are needed; use another\n",
				     limit, needed);

	size = ALIGN(clamp(size, SZ_1K, MAX_CHUNK_SIZE), sizeof(u32));
	sb->chunks[0] = devm_kmalloc(dev, size, GFP_KERNEL);
	sb->chunks[1] = devm_kmalloc(dev, size, GFP_KERNEL);
	if (!sb->chunks[0] || !sb->chunks[1])
		return -ENOMEM;

	sb->bus.buffer_bytes = 2 * size;
	sb->step_pixels = min_t(int, GROUP_PIXELS, rounddown_pow_of_two(limit / MAX_CPP));
	if (sb->dc) {
		sb->max_transfer = round_down(limit, sizeof(u16));
		sb->max_room = min(size, limit);
		return 0;
	}

	sb->max_transfer = rounddown(limit, TFTDRM_GROUP_BYTES);
	sb->headroom = ALIGN(size / TFTDRM_GROUP_BYTES + TFTDRM_GROUP_BYTES, 8);
	sb->max_room = min(size - sb->headroom, limit / TFTDRM_GROUP_BYTES * TFTDRM_GROUP_WORDS);
	sb->max_commands = size / 8;
	sb->commands = devm_kcalloc(dev, sb->max_commands, sizeof(*sb->commands), GFP_KERNEL);
	sb->bus.buffer_bytes += sb->max_commands * sizeof(*sb->commands);

	return sb->commands ? 0 : -ENOMEM;
}

static void init_bus(struct tftdrm_bus *bus, struct spi_device *spi,
		     const struct tftdrm_spi_config *config)
{
	mutex_init(&bus->dbi.cmdlock);
	bus->dbi.spi = spi;
	bus->dbi.command = spi_bus_command;
	bus->dev = &spi->dev;
	bus->type = config->type;
	bus->funcs = &spi_bus_funcs;
	bus->constant_rate = true;
	bus->word_clocks = bus->type == TFTDRM_SPI_3LINE ? 9 : tftdrm_bus_width(bus);
	bus->least_word_ps = div_u64(bus->word_clocks * (u64)PSEC_PER_SEC, config->pixel_hz);

	if (bus->type != TFTDRM_SPI_3LINE) {
		/* Each of the three commands is one transfer, and its data another. */
		bus->window_transfers = 6;
	} else if (config->command_hz < config->pixel_hz) {
		/* Commands keep to the rated clock, so each is a group of its own. */
		bus->window_transfers = 4;
		bus->window_padding = 17;
	} else {
		bus->window_transfers = 1;
		bus->batches = true;
	}
}

struct tftdrm_bus *tftdrm_spi_create(struct spi_device *spi, const struct tftdrm_spi_config *config)
{
	struct device *dev = &spi->dev;
	struct spi_bus *sb;
	int ret;

	sb = devm_kzalloc(dev, sizeof(*sb), GFP_KERNEL);
	if (!sb)
		return ERR_PTR(-ENOMEM);

	sb->config = *config;
	init_completion(&sb->sent);
	init_bus(&sb->bus, spi, config);

	sb->dc = config->type == TFTDRM_SPI_3LINE ? NULL : devm_tftdrm_share_dc(spi);
	if (IS_ERR(sb->dc))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(sb->dc), "cannot get dc-gpios\n"));

	sb->turn = devm_tftdrm_share_controller(spi);
	if (IS_ERR(sb->turn))
		return ERR_CAST(sb->turn);

	ret = alloc_chunks(sb, spi);

	return ret ? ERR_PTR(ret) : &sb->bus;
}
