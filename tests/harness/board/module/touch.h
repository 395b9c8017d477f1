/* SPDX-License-Identifier: GPL-2.0-only */
/* Touch chips on the board's SPI and I2C hosts. tests/harness/README.md lists their controls. */
#ifndef BOARD_TOUCH_H
#define BOARD_TOUCH_H

#include <linux/i2c.h>

#include "board.h"

#define MAX_FINGERS	5
#define MAX_POSITION	0xfff

/* Along the chip's own axes, in its own units. */
struct finger {
	bool down;
	u16 x, y;
};

struct touch;

/* All are called under the touch's lock. */
struct touch_chip {
	const char *name;
	/* It has power, and is out of reset. */
	void (*start)(struct touch *touch);
	/* On I2C: looks at the fingers, and returns whether it has something to report. */
	bool (*scan)(struct touch *touch);
	void (*message)(struct touch *touch, struct i2c_msg *message);
	/* On SPI: the fingers have changed. */
	void (*touched)(struct touch *touch);
};

struct touch {
	struct list_head link;
	const struct touch_chip *chip;
	struct device_node *host;
	u32 address;			/* on I2C; or the chip select */
	u32 size_x, size_y;		/* as its maker has set it up */
	struct lines *irq_lines;
	u32 irq_line;
	struct tap reset;
	struct hrtimer timer;

	raw_spinlock_t lock;		/* guards what follows */
	struct finger fingers[MAX_FINGERS];
	struct finger reported[MAX_FINGERS];
	bool scanning;
	u32 random;

	/* Controls */
	u32 absent, irq_cut, noise, samples;

	struct {
		u8 registers[0x140];
		u16 pointer;
	} i2c;

	struct {
		u32 control;		/* the bits so far, from the start bit on */
		u16 answer;
		bool pen_irq_enabled;
	} spi;
};

extern const struct touch_chip xpt2046, ft6236, gt911;
extern struct platform_driver board_i2c_driver, wf102_touch_driver;

/* touch.c */
int touches_create(void);
int parse_fingers(const char *text, struct finger *fingers);
struct touch *touch_at(struct device_node *host, u32 address);
void touch_reset_changed(struct tap *tap, bool level);
void touch_drive_irq(struct touch *touch, bool level);
u16 touch_with_noise(struct touch *touch, int value);

/* xpt2046.c */
void xpt2046_deselect(struct touch *touch);
void xpt2046_transfer(struct touch *touch, const u8 *out, u8 *in, size_t length);

#endif
