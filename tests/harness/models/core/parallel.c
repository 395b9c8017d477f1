// SPDX-License-Identifier: GPL-2.0-only
/* The 8080 interface, one cycle at a time. */
#include "model.h"

static void check_cycle(struct panel *p, const char *pin, const struct strobe *least,
			s64 fall, s64 rise)
{
	s64 last = p->parallel.last_rise;

	p->now = rise;
	p->parallel.last_rise = rise;
	p->counters.bits += p->config.bus_width;
	p->counters.busy_ns += least->cycle;
	if (p->chip->cycle)
		p->chip->cycle(p, rise - last);

	/* A memory bus takes its strobe times from the SoC's set-up, not from the driver. */
	if (p->config.bus == BUS_MMIO)
		return;
	if (rise - fall < least->low || fall - last < least->high || rise - last < least->cycle)
		violate(p, "strobe", "%s high for %lld ns, then low for %lld ns", pin,
			fall - last, rise - fall);
}

void parallel_write(struct panel *p, s64 fall, s64 rise, bool dc, u32 word)
{
	check_cycle(p, "WR", &p->chip->write, fall, rise);
	bus_word(p, dc, word & (BIT(p->config.bus_width) - 1));
}

/* @word is NULL where a stuck line answered in place of the chip. */
void parallel_read(struct panel *p, s64 fall, s64 rise, bool host_drives, const u32 *word)
{
	int index;

	check_cycle(p, "RD", &p->chip->read, fall, rise);
	p->counters.reads++;
	if (host_drives)
		violate(p, "contention", "the host drives the data lines while RD is low");
	if (!is_reading(p))
		return;
	index = p->answered++ - p->chip->read_dummy;
	if (index >= 0 && word)
		check_answer(p, index, (u8)*word);
}
