// SPDX-License-Identifier: GPL-2.0-only
/* Levels on wires, and who hears them change. */

#include <linux/slab.h>

#include "board.h"

static LIST_HEAD(all_lines);
static DEFINE_MUTEX(all_lines_lock);

static struct lines *lines_create(struct device_node *node)
{
	struct lines *lines = kzalloc(sizeof(*lines), GFP_KERNEL);

	if (!lines)
		return NULL;

	lines->node = of_node_get(node);
	for (int line = 0; line < MAX_LINES; line++)
		INIT_LIST_HEAD(&lines->taps[line]);
	lines->logged = !of_property_read_u32(node, "channel", &lines->channel);
	lines->watched = lines->logged ? U32_MAX : 0;

	lines->controls = debugfs_create_dir(node->full_name, board_controls);
	debugfs_create_u32("fail_at", 0600, lines->controls, &lines->fail_at);
	debugfs_create_u32("levels", 0400, lines->controls, &lines->levels);
	list_add(&lines->link, &all_lines);

	return lines;
}

/* The wires are there before their host's driver binds, and after it has gone. */
struct lines *lines_of(struct device_node *node)
{
	struct lines *lines, *found = NULL;

	mutex_lock(&all_lines_lock);
	list_for_each_entry(lines, &all_lines, link) {
		if (lines->node == node)
			found = lines;
	}
	found = found ?: lines_create(node);
	mutex_unlock(&all_lines_lock);

	return found;
}

void lines_attach(struct lines *lines, struct tap *tap)
{
	const u32 pulled_up = BIT(TRACE_PIN_RESET) | BIT(TRACE_PIN_CS) | BIT(TRACE_PIN_LR) |
			      BIT(TRACE_PIN_UD) | BIT(PIN_WR) | BIT(PIN_RD);

	tap->lines = lines;
	if (pulled_up & BIT(tap->pin))
		lines->levels |= BIT(tap->line);

	if (tap->pin >= TRACE_PIN_CS && tap->pin != PIN_TE)
		lines->on_a_bus |= BIT(tap->line);

	/* Data lines are looked at only when a strobe rises. */
	if (tap->pin < PIN_TE) {
		list_add_tail(&tap->link, &lines->taps[tap->line]);
		lines->watched |= BIT(tap->line);
	}
}

static noinline void announce(struct lines *lines, u32 moved, u32 levels)
{
	for (u32 left = moved & lines->watched; left; left &= left - 1) {
		int line = __ffs(left);
		bool level = levels >> line & 1;
		struct tap *tap;

		if (lines->logged) {
			unsigned long flags;

			raw_spin_lock_irqsave(&board_lock, flags);
			trace_pin(lines->channel, line, level);
			raw_spin_unlock_irqrestore(&board_lock, flags);
		}
		list_for_each_entry(tap, &lines->taps[line], link)
			socket_pin_changed(tap, level, moved);
	}
}

/* Without logging this stands for a SoC's write to a register, and costs about as little. */
void lines_set(struct lines *lines, u32 mask, u32 levels)
{
	u32 old, new;

	do {
		old = READ_ONCE(lines->levels);
		new = (old & ~mask) | (levels & mask);
	} while (cmpxchg_relaxed(&lines->levels, old, new) != old);

	if ((old ^ new) & lines->watched)
		announce(lines, old ^ new, new);
}

/* A panel drives one of the host's inputs. Not under board_lock: a handler may run. */
void lines_drive(struct lines *lines, int line, bool level)
{
	if (test_bit(line, &lines->outputs) || (lines->levels >> line & 1) == level)
		return;

	lines_set(lines, BIT(line), level ? U32_MAX : 0);
	if (lines->interrupt)
		lines->interrupt(lines, line, level);
}
