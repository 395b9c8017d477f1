// SPDX-License-Identifier: GPL-2.0-only
/*
 * The part of a controller that cannot wait for the host: its answers and its refresh
 * period. The models check both against their own.
 */

#include <linux/math64.h>

#include "board.h"

enum command {
	NOP = 0x00, SWRESET = 0x01, RDDID = 0x04, RDDPM = 0x0a, RDDMADCTL = 0x0b, RDDCOLMOD = 0x0c,
	SLPIN = 0x10, SLPOUT = 0x11, PTLON = 0x12, NORON = 0x13, DISPOFF = 0x28, DISPON = 0x29,
	RAMWR = 0x2c, TEOFF = 0x34, TEON = 0x35, MADCTL = 0x36, IDMOFF = 0x38, IDMON = 0x39,
	COLMOD = 0x3a, RAMWRC = 0x3c, RDID1 = 0xda, RDID3 = 0xdc,

	ST7789V_PORCTRL = 0xb2, ST7789V_FRCTRL2 = 0xc6,

	ILI9488_RDID4 = 0xd3,

	FRMCTR1 = 0xb1,		/* of the ILI9341, the ILI9486 and the ST7735 */

	SSD1963_READ_DDB = 0xa1, SSD1963_LCD_MODE = 0xb0, SSD1963_HORI_PERIOD = 0xb4,
	SSD1963_VERT_PERIOD = 0xb6, SSD1963_PLL = 0xe0, SSD1963_PLL_MN = 0xe2,
	SSD1963_PLL_STATUS = 0xe4, SSD1963_LSHIFT_FREQ = 0xe6, SSD1963_SET_PIXEL_DATA = 0xf0,
	SSD1963_GET_PIXEL_DATA = 0xf1,
};

#define ILI9488_PERIOD_NS	16458196	/* 60.76 Hz */

static bool survives_soft_reset(const struct chip *chip, int command)
{
	if (chip->kind == SSD1963)
		return command >= SSD1963_PLL && command < SSD1963_LSHIFT_FREQ;

	return chip->kind != ILI9488 && (command == MADCTL || command == COLMOD);
}

static void load_defaults(struct chip *chip, bool hard)
{
	static const struct {
		u8 kind, command, values[3];
	} defaults[] = {
		{ ST7789V, COLMOD, { 0x66 } },
		{ ST7789V, ST7789V_PORCTRL, { 0x0c, 0x0c } },
		{ ST7789V, ST7789V_FRCTRL2, { 0x0f } },
		{ ILI9488, COLMOD, { 0x06 } },
		{ ILI9341, FRMCTR1, { 0x00, 0x1b } },
		{ ILI9486, COLMOD, { 0x06 } },
		{ ILI9486, FRMCTR1, { 0xb0 } },
		{ ST7735, FRMCTR1, { 0x05, 0x3a, 0x3a } },
		{ ST7735R, FRMCTR1, { 0x05, 0x3a, 0x3a } },
		{ SSD1963, SSD1963_PLL_MN, { 0x2d, 0x03 } },
		{ SSD1963, SSD1963_LSHIFT_FREQ, { 0x07, 0xff, 0xff } },
		{ SSD1963, SSD1963_SET_PIXEL_DATA, { 0x05 } },
	};

	for (int command = 0; command < ARRAY_SIZE(chip->registers); command++) {
		if (hard || !survives_soft_reset(chip, command))
			memset(chip->registers[command], 0, KEPT_PARAMS);
	}
	for (int i = 0; i < ARRAY_SIZE(defaults); i++) {
		if (defaults[i].kind == chip->kind &&
		    (hard || !survives_soft_reset(chip, defaults[i].command)))
			memcpy(chip->registers[defaults[i].command], defaults[i].values, 3);
	}
}

void chip_reset(struct panel_socket *socket, bool hard)
{
	struct chip *chip = &socket->chip;

	chip->awake = false;
	chip->on = false;
	chip->idle = false;
	chip->partial = false;
	chip->te_on = false;
	chip->command = NOP;
	load_defaults(chip, hard);
	te_update(socket);
}

static void execute(struct panel_socket *socket, u8 command)
{
	struct chip *chip = &socket->chip;

	switch (command) {
	case SWRESET:
		chip_reset(socket, false);
		break;
	case SLPIN:
	case SLPOUT:
		if (!chip->awake)
			scan_restart(socket);
		chip->awake = command == SLPOUT;
		if (chip->kind == SSD1963)
			chip->on = chip->awake;
		break;
	case DISPOFF:
	case DISPON:
		chip->on = command == DISPON;
		if (chip->kind == SSD1963 && chip->on)
			chip->awake = true;
		break;
	case PTLON:
	case NORON:
		chip->partial = command == PTLON;
		break;
	case IDMOFF:
	case IDMON:
		chip->idle = command == IDMON;
		break;
	case TEOFF:
	case TEON:
		chip->te_on = command == TEON;
		break;
	case GET_SCANLINE:
		chip->scanline = scan_count(socket);
		break;
	}
	te_update(socket);
}

void chip_take(struct panel_socket *socket, bool data, u8 byte)
{
	struct chip *chip = &socket->chip;

	if (data) {
		if (chip->count < KEPT_PARAMS)
			chip->registers[chip->command][chip->count++] = byte;
	} else if (socket_is_alive(socket)) {
		chip->command = byte;
		chip->count = 0;
		execute(socket, byte);
	}
}

bool chip_takes_pixels(const struct chip *chip)
{
	return chip->command == RAMWR || chip->command == RAMWRC;
}

static u8 byte_of(const char *bytes, u32 length, u32 index)
{
	return index < length ? bytes[index] : 0;
}

static u8 ssd1963_answer(const struct chip *chip, u32 index)
{
	switch (chip->command) {
	case SSD1963_READ_DDB:
		return byte_of("\x01\x57\x61\x01\xff", 5, index);
	case SSD1963_PLL_STATUS:
		return chip->registers[SSD1963_PLL][0] & BIT(0) ? BIT(2) : 0;
	case SSD1963_GET_PIXEL_DATA:
		return chip->registers[SSD1963_SET_PIXEL_DATA][0];
	default:
		return 0;
	}
}

u8 chip_answer(const struct chip *chip, u32 index)
{
	const char *id = chip->kind == ST7789V ? "\x85\x85\x52" : "\x54\x80\x66";
	bool booster = chip->awake && chip->kind != SSD1963;

	if (chip->command == RDDPM)
		return booster << 7 | chip->idle << 6 | chip->partial << 5 | chip->awake << 4 |
		       !chip->partial << 3 | chip->on << 2;
	if (chip->command == RDDMADCTL)
		return chip->registers[MADCTL][0] & 0xfc;
	if (chip->command == GET_SCANLINE)
		return index < 2 ? chip->scanline >> (8 - 8 * index) : 0;
	if (chip->kind == SSD1963)
		return ssd1963_answer(chip, index);

	switch (chip->command) {
	case RDDID:
		return byte_of(id, 3, index);
	case RDID1 ... RDID3:
		return id[chip->command - RDID1];
	case RDDCOLMOD:
		return chip->registers[COLMOD][0] & 0x77;
	case ILI9488_RDID4:
		return chip->kind == ILI9488 ? byte_of("\x00\x94\x88", 3, index) : 0;
	default:
		return 0;
	}
}

/* The SSD1963 keeps each size less one. */
static u32 ssd1963_size(const u8 *bytes)
{
	return (bytes[0] << 8 | bytes[1]) + 1;
}

static struct raster ssd1963_raster(const struct chip *chip)
{
	const u8 *pll = chip->registers[SSD1963_PLL_MN];
	const u8 *ratio = chip->registers[SSD1963_LSHIFT_FREQ];
	u32 columns = ssd1963_size(chip->registers[SSD1963_HORI_PERIOD]);
	u32 lines = ssd1963_size(chip->registers[SSD1963_VERT_PERIOD]);
	u32 shown = ssd1963_size(chip->registers[SSD1963_LCD_MODE] + 4);
	u64 hz = div_u64((u64)chip->crystal_hz * (pll[0] + 1), (pll[1] & 0xf) + 1);

	hz = hz * (((ratio[0] & 0xf) << 16 | ratio[1] << 8 | ratio[2]) + 1) >> 20;

	return (struct raster) {
		.period_ns = clamp_t(u64, div64_u64((u64)columns * lines * NSEC_PER_SEC, hz ?: 1),
				     NSEC_PER_MSEC, NSEC_PER_SEC),
		.lines = lines,
		.blank_lines = lines - min(shown, lines - 1),
	};
}

static struct raster raster_of(u32 oscillator_hz, u32 line_clocks, u32 rows, u32 blank_lines)
{
	u32 lines = rows + blank_lines;

	return (struct raster) {
		div_u64((u64)line_clocks * lines * NSEC_PER_SEC, oscillator_hz), lines, blank_lines
	};
}

static struct raster raster_at_60_hz(u32 rows)
{
	return (struct raster) { NSEC_PER_SEC / 60, rows + 4, 4 };
}

static struct raster ili9486_raster(u8 rate)
{
	static const u8 hz[] = { 28, 30, 32, 34, 36, 39, 42, 46, 50, 56, 62, 70, 81, 96, 117, 117 };

	return (struct raster) { (u32)NSEC_PER_SEC / hz[rate >> 4] << (rate & 3), 484, 4 };
}

struct raster chip_raster(const struct chip *chip)
{
	const u8 *porches = chip->registers[ST7789V_PORCTRL], *rate = chip->registers[FRMCTR1];

	switch (chip->kind) {
	case ST7789V:
		return raster_of(10000000, 250 + 16 * (chip->registers[ST7789V_FRCTRL2][0] & 0x1f),
				 320, (porches[0] & 0x7f) + (porches[1] & 0x7f));
	case ILI9488:
		return (struct raster) { ILI9488_PERIOD_NS, 484, 4 };
	case SSD1963:
		return ssd1963_raster(chip);
	case ILI9341:
		return raster_of(615000, max(rate[1] & 0x1f, 16) << (rate[0] & 3), 320, 4);
	case ST7735:
	case ST7735R:
		return raster_of(850000, 2 * (rate[0] & 0xf) + 40, chip->kind == ST7735 ? 162 : 160,
				 (rate[1] & 0x3f) + (rate[2] & 0x3f));
	case ILI9486:
		return ili9486_raster(rate[0]);
	case HX8357D:
		return (struct raster) { NSEC_PER_SEC / 70, 484, 4 };
	case ST7796:
		return raster_at_60_hz(480);
	case GC9A01:
		return raster_at_60_hz(240);
	default:
		return raster_at_60_hz(1024);
	}
}
