// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set a word of GPIO lines as fast as their chips allow.
 *
 * gpiolib checks, traces and enters SRCU for every line, which costs several
 * times what a SoC's GPIO driver then does, and a frame is a million line
 * changes. So lines that never sleep are set through their chip's own
 * operations. They are still requested and configured through gpiolib, and a
 * device link keeps the chip from going away first.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/property.h>

#include "bus/lines.h"

#define WORD_BYTES DIV_ROUND_UP(TFTDRM_MAX_LINES, 8)

static int set_through_gpiolib(struct tftdrm_lines *lines, u32 changed, u32 value)
{
	struct gpio_desc *descs[TFTDRM_MAX_LINES];
	unsigned long levels = 0;
	int count = 0;

	for (int i = 0; i < lines->count; i++) {
		int bit = lines->by_chip[i];

		if (changed & BIT(bit)) {
			levels |= (value >> bit & 1) << count;
			descs[count++] = lines->line[bit].desc;
		}
	}
	gpiod_set_array_value_cansleep(count, descs, NULL, &levels);

	return 1;
}

static int set_one_by_one(struct tftdrm_lines *lines, u32 changed, u32 value)
{
	int calls = 0;

	value ^= lines->inverted;
	for (; changed; changed &= changed - 1, calls++) {
		unsigned int bit = __ffs(changed);
		const struct tftdrm_line *line = &lines->line[bit];

		line->chip->set(line->chip, line->offset, value >> bit & 1);
	}

	return calls;
}

static int set_at_once(struct tftdrm_lines *lines, u32 changed, u32 value)
{
	struct gpio_chip *chip = lines->line[0].chip;

	lines->mask[0] = tftdrm_lines_chip_bits(lines, changed);
	lines->bits[0] = tftdrm_lines_chip_bits(lines, value ^ lines->inverted);
	chip->set_multiple(chip, lines->mask, lines->bits);

	return 1;
}

/* An open-drain or open-source line is often gpiolib's doing, by turning it into an input. */
static bool may_bypass_gpiolib(const struct tftdrm_lines *lines, struct device *dev)
{
	for (int i = 0; i < lines->count; i++) {
		const struct tftdrm_line *line = &lines->line[i];

		if (line->chip->can_sleep ||
		    gpiochip_line_is_open_drain(line->chip, line->offset) ||
		    gpiochip_line_is_open_source(line->chip, line->offset))
			return false;
	}

	return !device_property_present(dev, "gpiolib-only");
}

static bool can_set_one_by_one(const struct tftdrm_lines *lines)
{
	for (int i = 0; i < lines->count; i++) {
		const struct gpio_chip *chip = lines->line[i].chip;

		if (!chip->set || chip->set_multiple)
			return false;
	}

	return true;
}

static bool share_a_word(const struct tftdrm_lines *lines)
{
	for (int i = 0; i < lines->count; i++) {
		if (lines->line[i].chip != lines->line[0].chip || lines->line[i].offset >= 32)
			return false;
	}

	return true;
}

static bool can_set_at_once(const struct tftdrm_lines *lines)
{
	const struct gpio_chip *chip = lines->line[0].chip;

	return lines->chip_bits && chip->set_multiple && chip->ngpio <= TFTDRM_MAX_CHIP_LINES;
}

static bool pin_chips(const struct tftdrm_lines *lines, struct device *dev)
{
	for (int i = 0; i < lines->count; i++) {
		struct device *supplier = lines->line[i].chip->parent;

		if (!supplier || !device_link_add(dev, supplier, DL_FLAG_AUTOREMOVE_CONSUMER))
			return false;
	}

	return true;
}

static int make_chip_bits(struct tftdrm_lines *lines, struct device *dev)
{
	lines->chip_bits = devm_kcalloc(dev, WORD_BYTES, sizeof(*lines->chip_bits), GFP_KERNEL);
	if (!lines->chip_bits)
		return -ENOMEM;

	for (int i = 0; i < lines->count; i++) {
		for (int byte = 0; byte < 256; byte++) {
			if (byte & BIT(i % 8))
				lines->chip_bits[i / 8][byte] |= BIT(lines->line[i].offset);
		}
	}

	return 0;
}

/* gpiolib calls a chip once for each run of its lines in an array. */
static void group_by_chip(struct tftdrm_lines *lines)
{
	u32 left = BIT(lines->count) - 1;
	int placed = 0;

	while (left) {
		const struct gpio_chip *chip = lines->line[__ffs(left)].chip;

		for (int i = 0; i < lines->count; i++) {
			if (lines->line[i].chip == chip) {
				lines->by_chip[placed++] = i;
				left &= ~BIT(i);
			}
		}
	}
}

/* The caller has set @count and each line's @desc, an output at logical 0. */
int tftdrm_lines_init(struct tftdrm_lines *lines, struct device *dev)
{
	bool direct;

	for (int i = 0; i < lines->count; i++) {
		struct tftdrm_line *line = &lines->line[i];

		line->chip = gpiod_to_chip(line->desc);
		line->offset = desc_to_gpio(line->desc) - line->chip->base;
		if (gpiod_is_active_low(line->desc))
			lines->inverted |= BIT(i);
	}

	direct = may_bypass_gpiolib(lines, dev) && pin_chips(lines, dev);
	if (direct && share_a_word(lines)) {
		int ret = make_chip_bits(lines, dev);

		if (ret)
			return ret;
	}

	if (can_set_at_once(lines)) {
		lines->set = set_at_once;
	} else if (direct && can_set_one_by_one(lines)) {
		lines->set = set_one_by_one;
	} else {
		lines->set = set_through_gpiolib;
		group_by_chip(lines);
	}

	return 0;
}
