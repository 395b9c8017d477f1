// SPDX-License-Identifier: GPL-2.0-only
/* A socket's TE pin, which is high during the chip's blanking. */

#include "board.h"
#include "compat.h"

/* The scan has been running for a while when TE is switched on. */
#define FIRST_EDGE_NS (3 * NSEC_PER_MSEC)

static bool te_wanted(const struct panel_socket *socket)
{
	return socket->pins[PIN_TE].lines && socket->chip.awake && socket->chip.te_on;
}

static enum hrtimer_restart te_edge(struct hrtimer *timer)
{
	struct panel_socket *socket = container_of(timer, struct panel_socket, te.timer);
	struct tap *tap = &socket->pins[PIN_TE];
	ktime_t next = hrtimer_get_expires(timer);
	unsigned long flags;

	raw_spin_lock_irqsave(&board_lock, flags);
	socket->te.running = te_wanted(socket);
	socket->te.high = socket->te.running && !socket->te.high;
	if (socket->te.high) {
		parallel_flush(socket);
		trace_put(socket->channel, TRACE_TE, hrtimer_get_expires(timer), NULL, 0, NULL, 0);
	}
	if (socket->te.running) {
		struct raster raster = chip_raster(&socket->chip);
		u32 blank_ns = raster.period_ns / raster.lines * raster.blank_lines;

		next += scan_true_ns(socket, socket->te.high ? blank_ns :
							       raster.period_ns - blank_ns);
		hrtimer_start(timer, next, HRTIMER_MODE_ABS);
	}
	raw_spin_unlock_irqrestore(&board_lock, flags);

	lines_drive(tap->lines, tap->line, socket->te.high && !socket->te_broken);

	return HRTIMER_NORESTART;
}

void te_init(struct panel_socket *socket)
{
	hrtimer_setup(&socket->te.timer, te_edge, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

/* Under board_lock. The timer stops by itself. */
void te_update(struct panel_socket *socket)
{
	if (socket->te.running || !te_wanted(socket))
		return;

	socket->te.running = true;
	hrtimer_start(&socket->te.timer, ktime_get_ns() + FIRST_EDGE_NS, HRTIMER_MODE_ABS);
}
