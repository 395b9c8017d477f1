// SPDX-License-Identifier: GPL-2.0-only
/* A socket's oscillator, and the count of lines that 45h gives. */

#include <linux/math64.h>

#include "board.h"

#define NOMINAL_PPM	1000000
#define GLITCH_EVERY	37

/* tests/system/updates/test_scan_sync.py names these too. */
enum count { RUNS, IN_PAIRS, GLITCHES, STUCK, ABSENT, GARBAGE, BACKWARDS, NEVER_WRAPS };

/* How long the scan has run, by its own oscillator. */
static u64 own_ns(const struct panel_socket *socket, u64 now)
{
	return socket->scan.run_ns + mul_u64_u32_div(now - socket->scan.since_ns,
						     socket->scan.oscillator_ppm, NOMINAL_PPM);
}

u32 scan_true_ns(const struct panel_socket *socket, u32 nominal_ns)
{
	return mul_u64_u32_div(nominal_ns, NOMINAL_PPM, socket->scan.oscillator_ppm);
}

void scan_restart(struct panel_socket *socket)
{
	socket->scan.since_ns = ktime_get_ns();
	socket->scan.run_ns = 0;
}

u32 scan_noise(struct panel_socket *socket)
{
	socket->scan.noise = socket->scan.noise * 1664525 + 1013904223;

	return socket->scan.noise >> 16;
}

/* The lines since the scan began. The model learns the phase here, as it does from TE. */
static u64 lines_scanned(struct panel_socket *socket, const struct raster *raster)
{
	u64 now = ktime_get_ns(), refreshes, next;
	u32 elapsed;

	refreshes = div_u64_rem(own_ns(socket, now), raster->period_ns, &elapsed);
	next = now + scan_true_ns(socket, raster->period_ns - elapsed);
	if (!socket->te.running) {
		parallel_flush(socket);
		trace_put(socket->channel, TRACE_SCAN, now, &next, sizeof(next), NULL, 0);
	}

	return refreshes * raster->lines + div_u64((u64)elapsed * raster->lines, raster->period_ns);
}

u16 scan_count(struct panel_socket *socket)
{
	struct raster raster = chip_raster(&socket->chip);
	u64 scanned;
	u32 line;

	/* ST7789V page 231: undefined while asleep. */
	if (!socket->chip.awake)
		return scan_noise(socket);

	scanned = lines_scanned(socket, &raster);
	div_u64_rem(scanned + raster.lines - min(socket->scan.zero_line, raster.blank_lines),
		    raster.lines, &line);

	switch (socket->scan.count) {
	case IN_PAIRS:
		return line / 2;
	case GLITCHES:
		return ++socket->scan.readings % GLITCH_EVERY ? line : scan_noise(socket);
	case STUCK:
		return raster.lines / 3;
	case ABSENT:
		return U16_MAX;
	case GARBAGE:
		return scan_noise(socket) % raster.lines;
	case BACKWARDS:
		return raster.lines - 1 - line;
	case NEVER_WRAPS:
		return scanned;
	default:
		return line;
	}
}

static int oscillator_write(void *data, u64 ppm)
{
	struct panel_socket *socket = data;
	unsigned long flags;
	u64 now;

	if (ppm < NOMINAL_PPM / 10 || ppm > NOMINAL_PPM * 10)
		return -ERANGE;

	raw_spin_lock_irqsave(&board_lock, flags);
	now = ktime_get_ns();
	socket->scan.run_ns = own_ns(socket, now);
	socket->scan.since_ns = now;
	socket->scan.oscillator_ppm = ppm;
	parallel_flush(socket);
	trace_put(socket->channel, TRACE_OSCILLATOR, now, &ppm, sizeof(ppm), NULL, 0);
	raw_spin_unlock_irqrestore(&board_lock, flags);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(oscillator_fops, NULL, oscillator_write, "%llu\n");

/* By default as the ST7789V: line 0 follows its front porch, and a long answer one dummy clock. */
void scan_init(struct panel_socket *socket, struct dentry *controls)
{
	socket->scan.oscillator_ppm = NOMINAL_PPM;
	socket->scan.zero_line = 12;
	socket->scan.dummy_clocks = 1;

	debugfs_create_file_unsafe("oscillator_ppm", 0200, controls, socket, &oscillator_fops);
	debugfs_create_u32("scan_count", 0600, controls, &socket->scan.count);
	debugfs_create_u32("scan_zero_line", 0600, controls, &socket->scan.zero_line);
	debugfs_create_u32("scan_dummy_clocks", 0600, controls, &socket->scan.dummy_clocks);
}
