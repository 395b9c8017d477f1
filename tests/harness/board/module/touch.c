// SPDX-License-Identifier: GPL-2.0-only
/* What the touch chips share: their wiring, the fingers on them, and their controls. */

#include <linux/slab.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "touch.h"

/* Both capacitive chips are rated for up to 100 reports a second. */
#define SCAN_NS		(10 * NSEC_PER_MSEC)
#define LONGEST_TEXT	128

static LIST_HEAD(touches);

/* The chip that answers there now, or NULL. */
struct touch *touch_at(struct device_node *host, u32 address)
{
	struct touch *touch;

	list_for_each_entry(touch, &touches, link) {
		const struct tap *reset = &touch->reset;
		bool in_reset = reset->lines && !(reset->lines->levels & BIT(reset->line));

		if (touch->host == host && touch->address == address && !touch->absent && !in_reset)
			return touch;
	}

	return NULL;
}

/* Without a chip or a wire, the host's pull-up holds the line. */
void touch_drive_irq(struct touch *touch, bool level)
{
	lines_drive(touch->irq_lines, touch->irq_line, level || touch->absent || touch->irq_cut);
}

/* The sum of two even chances, so that small errors are the most common. */
u16 touch_with_noise(struct touch *touch, int value)
{
	for (int i = 0; i < 2; i++) {
		touch->random = touch->random * 1664525 + 1013904223;
		value += (touch->random >> 8) % (touch->noise + 1);
	}

	return clamp(value - (int)touch->noise, 0, MAX_POSITION);
}

void touch_reset_changed(struct tap *tap, bool level)
{
	struct touch *touch = container_of(tap, struct touch, reset);
	unsigned long flags;

	if (!level)
		return;

	raw_spin_lock_irqsave(&touch->lock, flags);
	touch->chip->start(touch);
	raw_spin_unlock_irqrestore(&touch->lock, flags);
}

/* A capacitive chip pulses its interrupt for each report, and rests once all is told. */
static enum hrtimer_restart scan(struct hrtimer *timer)
{
	struct touch *touch = container_of(timer, struct touch, timer);
	unsigned long flags;
	bool reports;

	raw_spin_lock_irqsave(&touch->lock, flags);
	reports = touch->chip->scan(touch);
	touch->scanning = reports;
	if (reports) {
		touch->samples++;
		touch_drive_irq(touch, true);
		touch_drive_irq(touch, false);
		touch_drive_irq(touch, true);
		hrtimer_forward_now(timer, SCAN_NS);
	}
	raw_spin_unlock_irqrestore(&touch->lock, flags);

	return reports ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

/* Takes "ID:X,Y ..." for all the fingers that are down. */
int parse_fingers(const char *text, struct finger *fingers)
{
	unsigned int id, x, y;
	int used;

	for (; *skip_spaces(text); text += used) {
		if (sscanf(text, " %u:%u,%u%n", &id, &x, &y, &used) != 3 ||
		    id >= MAX_FINGERS || x > MAX_POSITION || y > MAX_POSITION)
			return -EINVAL;
		fingers[id] = (struct finger) { true, x, y };
	}

	return 0;
}

static ssize_t fingers_write(struct file *file, const char __user *from, size_t length, loff_t *at)
{
	struct touch *touch = file->private_data;
	struct finger fingers[MAX_FINGERS] = { };
	char text[LONGEST_TEXT] = "";
	unsigned long flags;

	if (length >= sizeof(text))
		return -EMSGSIZE;
	if (copy_from_user(text, from, length))
		return -EFAULT;
	if (parse_fingers(text, fingers))
		return -EINVAL;

	raw_spin_lock_irqsave(&touch->lock, flags);
	memcpy(touch->fingers, fingers, sizeof(fingers));
	if (touch->chip->touched) {
		touch->chip->touched(touch);
	} else if (!touch->scanning) {
		touch->scanning = true;
		hrtimer_start(&touch->timer, SCAN_NS, HRTIMER_MODE_REL);
	}
	raw_spin_unlock_irqrestore(&touch->lock, flags);

	return length;
}

static const struct file_operations fingers_fops = {
	.open = simple_open,
	.write = fingers_write,
};

static void add_controls(struct touch *touch, struct device_node *node)
{
	struct dentry *controls = debugfs_create_dir(node->full_name, board_controls);

	debugfs_create_file("fingers", 0200, controls, touch, &fingers_fops);
	debugfs_create_u32("absent", 0600, controls, &touch->absent);
	debugfs_create_u32("irq_cut", 0600, controls, &touch->irq_cut);
	debugfs_create_u32("noise", 0600, controls, &touch->noise);
	debugfs_create_u32("samples", 0600, controls, &touch->samples);
}

static const struct touch_chip *chip_of(struct device_node *node)
{
	static const struct touch_chip *const chips[] = { &xpt2046, &ft6236, &gt911 };

	for (int i = 0; i < ARRAY_SIZE(chips); i++) {
		if (of_property_match_string(node, "chip", chips[i]->name) == 0)
			return chips[i];
	}

	return NULL;
}

/* A wire's property has the lines' node and the line. */
static struct lines *wire_lines(struct device_node *node, const char *wire)
{
	struct device_node *source = of_parse_phandle(node, wire, 0);
	struct lines *lines = source ? lines_of(source) : NULL;

	of_node_put(source);

	return lines;
}

static int touch_create(struct device_node *node)
{
	struct lines *irq_lines = wire_lines(node, "irq-wire");
	struct lines *reset_lines = wire_lines(node, "reset-wire");
	const struct touch_chip *chip = chip_of(node);
	struct touch *touch;

	if (!chip || !irq_lines)
		return -EINVAL;
	touch = kzalloc(sizeof(*touch), GFP_KERNEL);
	if (!touch)
		return -ENOMEM;

	touch->chip = chip;
	touch->host = of_parse_phandle(node, "host", 0);
	touch->address = node_cell(node, "address", 0);
	touch->size_x = node_cell(node, "size", 0);
	touch->size_y = node_cell(node, "size", 1);
	touch->noise = node_cell(node, "noise", 0);
	touch->random = node_cell(node, "seed", 0);
	touch->absent = of_property_read_bool(node, "absent");
	touch->irq_cut = of_property_read_bool(node, "irq-cut");
	touch->irq_lines = irq_lines;
	touch->irq_line = node_cell(node, "irq-wire", 1);
	raw_spin_lock_init(&touch->lock);
	hrtimer_setup(&touch->timer, scan, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	chip->start(touch);
	touch_drive_irq(touch, true);
	if (reset_lines) {
		touch->reset.line = node_cell(node, "reset-wire", 1);
		touch->reset.pin = TRACE_PIN_RESET;
		lines_attach(reset_lines, &touch->reset);
	}
	add_controls(touch, node);
	list_add_tail(&touch->link, &touches);

	return 0;
}

int touches_create(void)
{
	struct device_node *node;
	int ret = 0;

	for_each_compatible_node(node, NULL, "tftdrm-test,touch")
		ret = ret ?: touch_create(node);

	return ret;
}
