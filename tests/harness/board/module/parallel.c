// SPDX-License-Identifier: GPL-2.0-only
/* A socket's 8080 interface. Cycles are gathered, and logged many to a record. */

#include "board.h"

void parallel_flush(struct panel_socket *socket)
{
	if (socket->parallel.staged)
		trace_put(socket->channel, TRACE_CYCLES, socket->parallel.staged_ns,
			  socket->parallel.cycles,
			  socket->parallel.staged * sizeof(struct trace_cycle), NULL, 0);
	socket->parallel.staged = 0;
}

static void end_cycle(struct panel_socket *socket, u32 bits, u64 fall_ns, u64 rise_ns)
{
	struct trace_cycle *cycle;
	unsigned long flags;

	raw_spin_lock_irqsave(&board_lock, flags);
	if (rise_ns - socket->parallel.staged_ns > NSEC_PER_SEC)
		parallel_flush(socket);
	if (!socket->parallel.staged)
		socket->parallel.staged_ns = fall_ns;

	cycle = &socket->parallel.cycles[socket->parallel.staged++];
	cycle->bits = bits;
	cycle->fall_ns = fall_ns - socket->parallel.staged_ns;
	cycle->rise_ns = rise_ns - socket->parallel.staged_ns;
	socket->activity++;

	/* A command may be the last thing before a power-off. */
	if (socket->parallel.staged == STAGED_CYCLES || !(bits & TRACE_CYCLE_DC))
		parallel_flush(socket);
	if (!(bits & TRACE_CYCLE_READ))
		chip_take(socket, bits & TRACE_CYCLE_DC, bits);
	if (fault_is_due(&socket->upset_after))
		socket_upset(socket);
	raw_spin_unlock_irqrestore(&board_lock, flags);
}

static u32 next_answer(struct panel_socket *socket)
{
	struct chip *chip = &socket->chip;
	int index = chip->count++ - (chip->kind != SSD1963);

	if (socket->stuck_at != NOT_STUCK || !socket_is_alive(socket))
		return TRACE_CYCLE_READ | TRACE_CYCLE_FORCED | (u8)socket->stuck_at;

	return TRACE_CYCLE_READ | (index < 0 ? 0 : chip_answer(chip, index));
}

/*
 * A line that moves in the very call that ends the strobe has no set-up time. It is
 * latched as the level that it has just left.
 */
static u32 latched_level(const struct tap *tap, const struct lines *strobe_lines, u32 moved)
{
	return (tap->lines->levels ^ (tap->lines == strobe_lines ? moved : 0)) >> tap->line & 1;
}

static u64 edge_time(const struct lines *lines)
{
	return lines->edge_ns ?: ktime_get_ns();
}

void parallel_wr_changed(struct panel_socket *socket, bool level, struct lines *lines, u32 moved)
{
	u64 now = edge_time(lines);
	u32 bits = 0;

	if (!level) {
		socket->parallel.fell_ns = now;
		return;
	}
	if (pin_level(socket, TRACE_PIN_CS, false))
		return;

	for (int i = 0; i < socket->parallel.width; i++)
		bits |= latched_level(&socket->pins[PIN_DB0 + i], lines, moved) << i;
	if (latched_level(&socket->pins[PIN_DC], lines, moved))
		bits |= TRACE_CYCLE_DC;
	end_cycle(socket, bits, socket->parallel.fell_ns, now);
}

void parallel_rd_changed(struct panel_socket *socket, bool level)
{
	const struct lines *lines = socket->pins[PIN_RD].lines;
	u32 bits = socket->parallel.read_bits;

	if (pin_level(socket, TRACE_PIN_CS, false))
		return;

	if (!level) {
		socket->parallel.fell_ns = edge_time(lines);
		bits = next_answer(socket) | (pin_level(socket, PIN_DC, true) ? TRACE_CYCLE_DC : 0);
	}
	for (int i = 0; i < socket->parallel.width; i++) {
		struct tap *tap = &socket->pins[PIN_DB0 + i];

		if (test_bit(tap->line, &tap->lines->outputs))
			bits |= TRACE_CYCLE_HOST_DRIVES;
		/* The answer is gone once RD has risen. */
		lines_drive(tap->lines, tap->line, !level && bits & BIT(i));
	}

	socket->parallel.read_bits = bits;
	if (level)
		end_cycle(socket, bits, socket->parallel.fell_ns, edge_time(lines));
}

/* One cycle of a host that makes its own strobes. Returns the word on the data lines. */
u32 parallel_access(struct panel_socket *socket, u32 bits, u64 fall_ns, u64 rise_ns)
{
	if (bits & TRACE_CYCLE_READ)
		bits |= next_answer(socket);
	end_cycle(socket, bits, fall_ns, rise_ns);

	return bits & TRACE_CYCLE_WORD;
}

/* Logs data cycles for the price of a copy. Returns false if each must be looked at. */
bool parallel_stream(struct panel_socket *socket, u64 start_ns, const struct trace_stream *stream,
		     const void *words, size_t length)
{
	unsigned long flags;

	if (!chip_takes_pixels(&socket->chip) || socket->upset_after)
		return false;

	raw_spin_lock_irqsave(&board_lock, flags);
	parallel_flush(socket);
	trace_put(socket->channel, TRACE_STREAM, start_ns, stream, sizeof(*stream), words, length);
	socket->activity++;
	raw_spin_unlock_irqrestore(&board_lock, flags);

	return true;
}
