// SPDX-License-Identifier: GPL-2.0-only
/* A socket's serial interface. */

#include <linux/spi/spi.h>

#include "board.h"

/* A longer burst within a memory write is taken for pixels unread, to spare the guest's CPU. */
#define LONGEST_COMMAND_BYTES	96

#define RDDID			0x04
#define ILI9488_IFMODE		0xb0
#define ILI9488_SDA_EN		BIT(7)

static bool has_converter(const struct panel_socket *socket)
{
	return socket->serial.frame_bits == 16;
}

struct panel_socket *serial_socket(struct device_node *host, int chip_select)
{
	struct panel_socket *socket;

	list_for_each_entry(socket, &board_sockets, link) {
		if (socket->serial.host == host && socket->serial.chip_select == chip_select)
			return socket;
	}

	return NULL;
}

void serial_select(struct panel_socket *socket, bool level)
{
	unsigned long flags;

	if (socket->serial.cs_tied)
		return;

	raw_spin_lock_irqsave(&board_lock, flags);
	socket->serial.bits = 0;
	socket->serial.selected = !level;
	trace_pin(socket->channel, TRACE_PIN_CS, level);
	raw_spin_unlock_irqrestore(&board_lock, flags);
}

void serial_begin(struct panel_socket *socket, struct burst *burst)
{
	burst->dc_edges = socket->serial.dc_edges;
	if (pin_level(socket, PIN_DC, false))
		burst->spi.flags |= TRACE_SPI_DC;
}

static u32 word_at(const struct burst *burst, u32 index)
{
	switch (bytes_of_word(burst->spi.word_bits)) {
	case 1:
		return ((const u8 *)burst->out)[index];
	case 2:
		return ((const u16 *)burst->out)[index];
	default:
		return ((const u32 *)burst->out)[index];
	}
}

static void take_words(struct panel_socket *socket, const struct burst *burst)
{
	u32 frame = socket->serial.frame_bits, word_bits = burst->spi.word_bits;
	u32 words = burst->length / bytes_of_word(word_bits);
	bool data = burst->spi.flags & TRACE_SPI_DC;

	socket->serial.answered_bits = 0;
	if (chip_takes_pixels(&socket->chip) &&
	    (frame == 9 ? burst->length > LONGEST_COMMAND_BYTES : data)) {
		/* Any bits left over begin a word of data. */
		socket->serial.bits = (socket->serial.bits + words * word_bits) % frame;
		socket->serial.shift = U64_MAX;
		return;
	}

	for (u32 i = 0; i < words; i++) {
		u32 word = word_at(burst, i);

		socket->serial.shift = socket->serial.shift << word_bits |
				       (word & (BIT_ULL(word_bits) - 1));
		socket->serial.bits += word_bits;
		while (socket->serial.bits >= frame) {
			socket->serial.bits -= frame;
			word = socket->serial.shift >> socket->serial.bits;
			chip_take(socket, frame == 9 ? word & BIT(8) : data, word);
		}
	}
}

static bool answer_is_heard(const struct panel_socket *socket, const struct burst *burst)
{
	const struct chip *chip = &socket->chip;
	bool on_sda = !socket->serial.has_sdo;

	if (has_converter(socket))
		return false;

	if (chip->kind == ILI9488)
		on_sda = chip->registers[ILI9488_IFMODE][0] & ILI9488_SDA_EN;
	else if (burst->sda_released)
		return true;	/* The IM straps choose the pin, and suit the wiring. */

	return burst->sda_released ? on_sda : socket->serial.has_sdo && !on_sda;
}

/* An answer of several bytes follows one dummy clock. Around that to 45h, anything may come. */
static bool answer_bit(struct panel_socket *socket, int bit)
{
	if (socket->chip.command == GET_SCANLINE) {
		bit -= socket->scan.dummy_clocks;
		if (bit < 0 || bit >= 16)
			return scan_noise(socket) & 1;
	}
	bit -= socket->chip.command == RDDID;

	return bit >= 0 && chip_answer(&socket->chip, bit / 8) << bit % 8 & 0x80;
}

static void give_answer(struct panel_socket *socket, struct burst *burst)
{
	u8 *bytes = burst->in;

	burst->spi.flags |= TRACE_SPI_READ | (burst->sda_released ? 0 : TRACE_SPI_HOST_DRIVES);
	if (socket->stuck_at != NOT_STUCK || !socket_is_alive(socket) ||
	    !answer_is_heard(socket, burst)) {
		burst->spi.flags |= TRACE_SPI_FORCED;
		memset(bytes, (u8)socket->stuck_at, burst->length);
		return;
	}

	for (u32 i = 0; i < burst->length * 8; i++) {
		if (answer_bit(socket, socket->serial.answered_bits++))
			bytes[i / 8] |= 0x80 >> i % 8;
	}
}

static void log_burst(struct panel_socket *socket, const struct burst *burst, const void *words)
{
	trace_put(socket->channel, TRACE_SPI, burst->start_ns, &burst->spi, sizeof(burst->spi),
		  words, burst->length);
}

/* The buffer is read only now, so a driver that reuses it too early gets a wrong picture. */
void serial_end(struct panel_socket *socket, struct burst *burst)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&board_lock, flags);
	socket->activity++;
	if (burst->dc_edges != socket->serial.dc_edges)
		burst->spi.flags |= TRACE_SPI_DC_MOVED;

	if (burst->out) {
		take_words(socket, burst);
		log_burst(socket, burst, burst->out);
	} else if (burst->in) {
		give_answer(socket, burst);
		log_burst(socket, burst, burst->in);
	}

	if (socket->upset_after) {
		socket->upset_after -= min_t(size_t, socket->upset_after, burst->length);
		if (!socket->upset_after)
			socket_upset(socket);
	}
	raw_spin_unlock_irqrestore(&board_lock, flags);
}

/* The clock went to a new idle level. A chip counts a rise as a bit, and a converter a fall. */
void serial_stray_edge(struct panel_socket *socket, bool rising)
{
	static const u8 low;
	u64 now = ktime_get_ns();
	struct burst burst = {
		.start_ns = now,
		.spi = { .end_ns = now, .word_bits = 1, .mode = rising ? SPI_MODE_3 : SPI_MODE_0 },
		.out = &low,
		.length = sizeof(low),
	};

	if (rising == has_converter(socket))
		return;
	if (!socket->serial.cs_tied && !socket->serial.selected)
		return;

	serial_begin(socket, &burst);
	serial_end(socket, &burst);
}
