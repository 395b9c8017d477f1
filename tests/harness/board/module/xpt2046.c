// SPDX-License-Identifier: GPL-2.0-only
/*
 * XPTEK's XPT2046 with a resistive sheet. It is a copy of TI's ADS7846, and the model follows
 * what that chip's driver and published traces show. The sheet's resistances are guesses.
 */

#include "touch.h"

#define CONTROL_START		BIT(7)
#define CONTROL_CHANNEL(bits)	((bits) >> 4 & 7)
#define CONTROL_8_BITS		BIT(3)
#define CONTROL_PD0		BIT(0)		/* the converter stays on, and PENIRQ off */

enum channel { TEMP0, Y, BATTERY, Z1, Z2, X, AUX, TEMP1 };

#define FULL_SCALE		4096
#define X_PLATE_OHMS		300
#define Y_PLATE_OHMS		500
#define TOUCH_OHMS		400

/* The diode at room temperature, against the reference of 2.5 V */
#define TEMP0_COUNTS		(600 * FULL_SCALE / 2500)
#define TEMP1_COUNTS		(715 * FULL_SCALE / 2500)

/* The current runs from Y+ through the touch to X-. Z1 is below the touch, and Z2 above it. */
static int z_counts(const struct finger *finger, enum channel channel)
{
	int below = X_PLATE_OHMS * finger->x / FULL_SCALE;
	int above = Y_PLATE_OHMS * (FULL_SCALE - finger->y) / FULL_SCALE;

	return FULL_SCALE * (channel == Z1 ? below : below + TOUCH_OHMS) /
	       (below + TOUCH_OHMS + above);
}

static u16 convert(struct touch *touch, enum channel channel)
{
	const struct finger *finger = &touch->fingers[0];

	switch (channel) {
	case X:
		return finger->down ? touch_with_noise(touch, finger->x) : 0;
	case Y:
		return finger->down ? touch_with_noise(touch, finger->y) : MAX_POSITION;
	case Z1:
		return finger->down ? z_counts(finger, Z1) : 0;
	case Z2:
		return finger->down ? z_counts(finger, Z2) : MAX_POSITION;
	case TEMP0:
		return TEMP0_COUNTS;
	case TEMP1:
		return TEMP1_COUNTS;
	default:
		return 0;	/* Modules ground the two inputs. */
	}
}

static void update_pen_irq(struct touch *touch)
{
	touch_drive_irq(touch, !(touch->spi.pen_irq_enabled && touch->fingers[0].down));
}

static void take_control(struct touch *touch, u8 control)
{
	enum channel channel = CONTROL_CHANNEL(control);
	u16 value = convert(touch, channel);

	/* The answer follows one clock of BUSY. */
	touch->spi.answer = (control & CONTROL_8_BITS ? value & 0xff0 : value) << 3;
	touch->samples += channel == X && touch->fingers[0].down;

	/* PENIRQ is low while the sheet is measured, touched or not. */
	if (channel == X || channel == Y || channel == Z1 || channel == Z2)
		touch_drive_irq(touch, false);
	touch->spi.pen_irq_enabled = !(control & CONTROL_PD0);
	update_pen_irq(touch);
}

/* Zeros before a start bit are ignored, so a command may overlap the last answer. */
static bool clock_bit(struct touch *touch, bool din)
{
	bool dout = touch->spi.answer & BIT(15);

	touch->spi.answer <<= 1;
	touch->spi.control = touch->spi.control << 1 | din;
	if (touch->spi.control & CONTROL_START) {
		take_control(touch, touch->spi.control);
		touch->spi.control = 0;
	}

	return dout;
}

/* In words of 8 bits. Either buffer may be NULL. */
void xpt2046_transfer(struct touch *touch, const u8 *out, u8 *in, size_t length)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&touch->lock, flags);
	for (size_t i = 0; i < length; i++) {
		u8 heard = 0;

		for (int bit = 7; bit >= 0; bit--)
			heard |= clock_bit(touch, out && out[i] & BIT(bit)) << bit;
		if (in)
			in[i] = heard;
	}
	raw_spin_unlock_irqrestore(&touch->lock, flags);
}

void xpt2046_deselect(struct touch *touch)
{
	touch->spi.control = 0;
	touch->spi.answer = 0;
}

static void start(struct touch *touch)
{
	touch->spi.pen_irq_enabled = true;
}

const struct touch_chip xpt2046 = {
	.name = "xpt2046",
	.start = start,
	.touched = update_pen_irq,
};
