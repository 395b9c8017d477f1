// SPDX-License-Identifier: GPL-2.0-only
/* FocalTech's FT6236. Its registers are second-hand, from drivers that cite its datasheet. */

#include "touch.h"

#define POINTS		2
#define POINT_BYTES	6

enum { TD_STATUS = 0x02, P1_XH = 0x03, CHIP_ID = 0xa3, FOCALTECH_ID = 0xa8 };
enum event { PRESS_DOWN, LIFT_UP, CONTACT };

static void clear_points(struct touch *touch)
{
	touch->i2c.registers[TD_STATUS] = 0;
	memset(&touch->i2c.registers[P1_XH], 0xff, POINTS * POINT_BYTES);
}

static void start(struct touch *touch)
{
	clear_points(touch);
	touch->i2c.registers[CHIP_ID] = 0x36;
	touch->i2c.registers[FOCALTECH_ID] = 0x11;
}

/* Points fill the table from its start, so a finger's place there is not its ID. */
static bool scan(struct touch *touch)
{
	u8 *point = &touch->i2c.registers[P1_XH];
	bool reports = false;

	for (int id = 0; id < POINTS; id++)
		reports |= touch->fingers[id].down || touch->reported[id].down;
	if (!reports)
		return false;

	clear_points(touch);
	for (int id = 0; id < POINTS; id++) {
		const struct finger *now = &touch->fingers[id];
		struct finger *last = &touch->reported[id];
		enum event event = LIFT_UP;

		if (now->down) {
			event = last->down ? CONTACT : PRESS_DOWN;
			last->x = touch_with_noise(touch, now->x);
			last->y = touch_with_noise(touch, now->y);
			touch->i2c.registers[TD_STATUS]++;
		} else if (!last->down) {
			continue;
		}
		last->down = now->down;
		point[0] = event << 6 | last->x >> 8;
		point[1] = last->x;
		point[2] = id << 4 | last->y >> 8;
		point[3] = last->y;
		point += POINT_BYTES;
	}

	return true;
}

/* A write begins with the register's number. */
static void message(struct touch *touch, struct i2c_msg *message)
{
	for (int i = 0; i < message->len; i++) {
		if (message->flags & I2C_M_RD)
			message->buf[i] = touch->i2c.registers[(u8)touch->i2c.pointer++];
		else if (i == 0)
			touch->i2c.pointer = message->buf[0];
		else
			touch->i2c.registers[(u8)touch->i2c.pointer++] = message->buf[i];
	}
}

const struct touch_chip ft6236 = {
	.name = "ft6236",
	.start = start,
	.scan = scan,
	.message = message,
};
