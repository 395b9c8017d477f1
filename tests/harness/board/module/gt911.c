// SPDX-License-Identifier: GPL-2.0-only
/* Goodix's GT911. Its registers are second-hand, from drivers that cite its datasheet. */

#include "touch.h"

enum {
	FIRST_REGISTER = 0x8040, CONFIG_VERSION = 0x8047, X_OUTPUT_MAX = 0x8048,
	Y_OUTPUT_MAX = 0x804a, TOUCH_NUMBER = 0x804c, MODULE_SWITCH1 = 0x804d,
	PRODUCT_ID = 0x8140, FIRMWARE_VERSION = 0x8144, STATUS = 0x814e, POINT1 = 0x814f,
};

#define INT_FALLING_EDGE	1
#define STATUS_READY		BIT(7)
#define POINT_BYTES		8
#define POINT_SIZE		30

#define ADDRESS_FOR_INT_LOW	0x5d
#define ADDRESS_FOR_INT_HIGH	0x14

/* NULL outside the registers that are modelled. */
static u8 *at(struct touch *touch, u16 address)
{
	u16 index = address - FIRST_REGISTER;

	return index < sizeof(touch->i2c.registers) ? &touch->i2c.registers[index] : NULL;
}

static void put_word(u8 *bytes, u16 word)
{
	bytes[0] = word;
	bytes[1] = word >> 8;
}

/* Where the host drives INT as the reset ends, that level chooses the address. */
static void start(struct touch *touch)
{
	const struct lines *lines = touch->irq_lines;

	if (test_bit(touch->irq_line, &lines->outputs))
		touch->address = lines->levels & BIT(touch->irq_line) ? ADDRESS_FOR_INT_HIGH :
									ADDRESS_FOR_INT_LOW;

	*at(touch, CONFIG_VERSION) = 'A';
	put_word(at(touch, X_OUTPUT_MAX), touch->size_x);
	put_word(at(touch, Y_OUTPUT_MAX), touch->size_y);
	*at(touch, TOUCH_NUMBER) = MAX_FINGERS;
	*at(touch, MODULE_SWITCH1) = INT_FALLING_EDGE;
	memcpy(at(touch, PRODUCT_ID), "911", sizeof("911"));
	put_word(at(touch, FIRMWARE_VERSION), 0x1060);
	*at(touch, STATUS) = 0;
}

/* A report stands, and is announced again, until the host has cleared the status. */
static bool scan(struct touch *touch)
{
	bool was_touched = false;
	int count = 0;

	if (*at(touch, STATUS) & STATUS_READY)
		return true;

	for (int id = 0; id < MAX_FINGERS; id++) {
		const struct finger *finger = &touch->fingers[id];
		u8 *point = at(touch, POINT1 + count * POINT_BYTES);

		was_touched |= touch->reported[id].down;
		touch->reported[id] = *finger;
		if (!finger->down)
			continue;
		point[0] = id;
		put_word(point + 1, touch_with_noise(touch, finger->x));
		put_word(point + 3, touch_with_noise(touch, finger->y));
		put_word(point + 5, POINT_SIZE);
		count++;
	}
	if (!count && !was_touched)
		return false;
	*at(touch, STATUS) = STATUS_READY | count;

	return true;
}

/* A write begins with the register's two bytes, the high one first. */
static void message(struct touch *touch, struct i2c_msg *message)
{
	bool reads = message->flags & I2C_M_RD;

	for (int i = 0; i < message->len; i++) {
		u8 *value;

		if (!reads && i < 2) {
			touch->i2c.pointer = touch->i2c.pointer << 8 | message->buf[i];
			continue;
		}
		value = at(touch, touch->i2c.pointer++);
		if (reads)
			message->buf[i] = value ? *value : 0;
		else if (value)
			*value = message->buf[i];
	}
}

const struct touch_chip gt911 = {
	.name = "gt911",
	.start = start,
	.scan = scan,
	.message = message,
};
