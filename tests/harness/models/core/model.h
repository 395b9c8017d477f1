/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A display controller with its glass, as the datasheets describe them.
 *
 * Data flows trace.c -> serial.c, parallel.c, pins.c -> commands.c -> pixels.c
 * -> glass.c -> scan.c. On a hat, converter.c follows serial.c. What differs
 * between chips is in a struct chip.
 */
#ifndef MODEL_H
#define MODEL_H

#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>

typedef __u8 u8;
typedef __u32 u32;
typedef __u64 u64;
typedef __s64 s64;

#define BIT(n)		(1U << (n))
#define US		1000LL
#define MS		1000000LL
#define SECOND		1000000000LL
#define LONG_AGO	(-1000 * SECOND)

#define MAX_PARAMS	64
#define MAX_LINES	1024

/* A word of RAM is RGB888, plus this flag until it has been written. */
#define STALE		BIT(24)
#define WHITE		0xffffffU

/* In place of a RAM row, a line may show nothing, or what no datasheet defines. */
enum { NO_ROW = -1, UNDEFINED_ROW = -2 };

enum dcs {
	NOP = 0x00, SWRESET = 0x01, RDDID = 0x04, RDDPM = 0x0a, RDDMADCTL = 0x0b,
	RDDCOLMOD = 0x0c, SLPIN = 0x10, SLPOUT = 0x11, PTLON = 0x12, NORON = 0x13,
	INVOFF = 0x20, INVON = 0x21, DISPOFF = 0x28, DISPON = 0x29, CASET = 0x2a,
	RASET = 0x2b, RAMWR = 0x2c, PTLAR = 0x30, VSCRDEF = 0x33, TEOFF = 0x34,
	TEON = 0x35, MADCTL = 0x36, VSCSAD = 0x37, IDMOFF = 0x38, IDMON = 0x39,
	COLMOD = 0x3a, RAMWRC = 0x3c, TESCAN = 0x44, RDID1 = 0xda, RDID3 = 0xdc,
};

/* From here on, the standard leaves the codes to each chip's maker. */
#define MAKERS_COMMANDS	0xb0

#define MADCTL_MY	BIT(7)
#define MADCTL_MX	BIT(6)
#define MADCTL_MV	BIT(5)
#define MADCTL_ML	BIT(4)
#define MADCTL_BGR	BIT(3)

enum bus_kind { BUS_SPI4, BUS_SPI3, BUS_GPIO, BUS_MMIO, BUS_SPI16 };
enum pin { PIN_RESET, PIN_POWER, PIN_IO, PIN_BACKLIGHT, PIN_LR, PIN_UD, PIN_COUNT };

/* How the module is built and wired. Mirrored in native.py, like the next three. */
struct config {
	int chip, bus, bus_width;
	int width, height, x, y;		/* the glass, and its place in RAM */
	int inverted, bgr, mirror_x, mirror_y;
	int write_cycle_ns;			/* of the serial clock */
	int has_sdo;				/* else answers come on SDA */
	int wired;				/* BIT(enum pin) */
	int crystal_hz;
	/* Glass that counts from the syncs; zero where it follows DE. */
	int start_line, start_column, total_lines, total_columns;
	/* What no datasheet says of scrolling. */
	int areas_wait;				/* 33h and 13h wait for the next scan, like 37h */
	int late_latch;				/* a scan begins after its blanking, not with it */
	int tolerant;				/* a harmless slip breaks no rule */
};

struct counters {
	s64 bits, pixels, windows, commands, reads, busy_ns, resets;
};

struct command {
	s64 time;
	int code, count, pixels;
	u8 params[MAX_PARAMS];
};

struct sighting {
	s64 time;
	u64 hash;
};

/* A command of a chip's set. */
struct opcode {
	bool known, reads;
	u8 max, optional;			/* parameters */
	u8 reset[MAX_PARAMS];
};

#define TAKES(n, ...)		{ true, false, n, 0, { __VA_ARGS__ } }
#define TAKES_UP_TO(n, optional, ...) \
				{ true, false, n, optional, { __VA_ARGS__ } }
#define PLAIN			{ true, false, 0, 0, { 0 } }
#define READS			{ true, true, 0, 0, { 0 } }

/* Which wires of each write carry a pixel's bits. They join top bit first. */
struct packing {
	const char *format;			/* as the device tree spells it */
	u8 red, green, blue;			/* bits */
	u8 cycles;
	u32 wires[3];
	bool low_byte_first;
};

/* One refresh: blanking, then the lines. */
struct raster {
	double line_ns;
	int blank_lines, lines;
};

/* How RAM reaches the glass. */
struct view {
	int x, y;				/* the glass's corner among the driven dots */
	int columns, lines;			/* how many the chip drives */
	bool mirror_x, mirror_y;		/* the glass itself */
	bool flip_x, flip_y;			/* the chip's scan-out */
	bool gates_flip;			/* @flip_y turns the refresh round too */
	bool bottom_up, invert, swap;
};

/* 33h and 37h */
struct scroll {
	bool on;
	int top, rows, start;
};

struct strobe {
	int low, high, cycle;			/* least times, ns */
};

struct panel;

struct chip {
	int ram_width, ram_height;
	const struct opcode *opcodes;		/* beyond the common ones */
	struct strobe write, read;
	bool read_dummy;			/* on the parallel bus */
	bool physical_windows;			/* 36h orders the fill inside the window */
	s64 reset_pulse, reset_to_wake, wake_to_sleep, sleep_to_wake;

	bool (*survives_soft_reset)(int code);
	/* Whether the bus has a packing for the format that is set. */
	bool (*packing)(const struct panel *p, struct packing *packing);
	/* 36h as it acts. */
	u8 (*address_mode)(const struct panel *p);
	void (*view)(const struct panel *p, struct view *view);
	struct raster (*raster)(const struct panel *p);
	/* Byte @index of the answer to the running command, or -1 if unspecified. */
	int (*answer)(const struct panel *p, int index);
	/* Optional: a command has all its parameters. */
	void (*execute)(struct panel *p, int code);
	/* Optional: a parallel cycle ended @gap ns after the last. */
	void (*cycle)(struct panel *p, s64 gap);
	/* Optional: whether a serial answer appears on SDA. */
	bool (*answers_on_sda)(const struct panel *p);
};

extern const struct chip st7789v, ili9488, ssd1963, ili9341, st7735, st7796, gc9a01, plain_dcs,
			 ili9486, hx8357d, st7735r;

/* The ILI9486 and the ILI9488 have the same formats. */
bool ili948x_packing(const struct panel *p, struct packing *packing);

struct sightings {
	struct sighting *at;
	size_t count;
};

struct panel {
	struct config config;
	const struct chip *chip;
	void (*on_violation)(const char *rule, s64 time, const char *detail);
	void (*on_pin)(int pin, s64 time, int level);
	void (*on_refresh)(s64 end, const u8 *rgb);
	s64 now;
	struct counters counters;
	struct command *log;
	size_t logged;

	bool pins[PIN_COUNT];
	bool awake, on, inverted, idle, partial, scrolling, te_on;
	/* Reset behind the driver's back, so what it sends next is not its fault. */
	bool upset;
	s64 reset_began, reset_ended, woke, slept, quiet_until, blank_until;
	s64 pll_started;
	bool pll_running;
	u8 regs[256][MAX_PARAMS];
	u8 reg_length[256];

	/* The running command; code is -1 without one. */
	int code, count, answered;
	bool broke_off;
	u8 params[MAX_PARAMS];

	struct {
		u64 shift;
		int bits;
		bool dc;
	} serial;
	struct {
		s64 last_rise;
	} parallel;
	struct {
		struct packing packing;
		bool valid, in_ram, full, overran;
		int cycle, bits;
		u64 shift;
		int left, right, top, bottom, column, row;
		u8 mode;
	} write;

	u32 *ram;
	u32 noise;
	struct view view;
	int y_of_row[MAX_LINES], row_of_y[MAX_LINES];	/* glass rows and RAM rows, or -1 */

	struct {
		u64 *frames;			/* sorted hashes; NULL unless watching */
		size_t frame_count;
		u64 glass, seen;		/* as the registers say; as this refresh drew */
		u64 rows[MAX_LINES];		/* by RAM row */
		struct scroll scroll;		/* as this refresh found it */
		u8 *film;			/* what the scan drew; NULL unless filming */
		u64 filmed[MAX_LINES];		/* the hashes of its rows */
		double oscillator;		/* its speed; 1 is nominal */
		struct raster raster;
		double origin;			/* when this refresh's blanking began */
		int line;			/* the next to be drawn, or -1 before @origin */
		bool whole;			/* it began with a watched frame seen */
		s64 last_te;
		bool te_pending;
		struct sightings held, refreshes;
	} scan;
};

static inline int be16(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

/* Of the chip's own port, which is parallel behind a converter. */
static inline bool is_serial(const struct panel *p)
{
	return p->config.bus == BUS_SPI4 || p->config.bus == BUS_SPI3;
}

static inline bool has_converter(const struct panel *p)
{
	return p->config.bus == BUS_SPI16;
}

static inline bool is_powered(const struct panel *p)
{
	return p->pins[PIN_POWER] && p->pins[PIN_IO];
}

static inline bool writes_pixels(int code)
{
	return code == RAMWR || code == RAMWRC;
}

/* panel.c */
void violate(struct panel *p, const char *rule, const char *format, ...);
void *grow(void *array, size_t count, size_t size);

/* pins.c */
void pins_init(struct panel *p);
void pin_set(struct panel *p, s64 time, int pin, int level);
void pin_upset(struct panel *p, s64 time);

/* serial.c */
struct burst {
	s64 start, end;
	int hz, word_bits, mode, dc, dc_moved;
	int word_bytes;
	int pause_clocks;			/* after each word */
	int host_drives;			/* SDA, during a read */
};

void serial_write(struct panel *p, const struct burst *burst, const u8 *data, size_t length);
void serial_read(struct panel *p, const struct burst *burst, const u8 *data, size_t length);
void serial_deselect(struct panel *p);

/* converter.c */
void converter_begin(struct panel *p, const struct burst *burst);
void converter_strobe(struct panel *p, const struct burst *burst, bool last);
void converter_deselect(struct panel *p);

/* parallel.c */
void parallel_write(struct panel *p, s64 fall, s64 rise, bool dc, u32 word);
void parallel_read(struct panel *p, s64 fall, s64 rise, bool host_drives, const u32 *word);

/* commands.c */
const struct opcode *opcode_of(const struct panel *p, int code);
void registers_reset(struct panel *p, bool hard);
void bus_word(struct panel *p, bool data, u32 word);
void bus_broke_off(struct panel *p);
bool is_reading(const struct panel *p);
void check_answer(struct panel *p, int index, int got);
int dcs_answer(const struct panel *p, const u8 id[3], int index);

/* pixels.c */
void pixels_begin(struct panel *p, bool restart);
void pixels_word(struct panel *p, u32 word);
void pixels_end(struct panel *p);
struct packing packing_565(int bus_width);
struct packing packing_666(int bus_width);

/* glass.c */
void glass_forget(struct panel *p, bool scramble);
void glass_update(struct panel *p);
void glass_store(struct panel *p, int column, int row, u32 colour);
struct scroll glass_scroll(const struct panel *p);
int glass_ram_row(const struct panel *p, const struct scroll *scroll, int y);
u32 glass_dot(const struct panel *p, int x, int row);
void glass_draw_row(const struct panel *p, int row, u8 *rgb);
int glass_row_of_line(const struct panel *p, int line);
void glass_check_fresh(struct panel *p);

/* scan.c */
void scan_advance(struct panel *p);
void scan_retime(struct panel *p);
void scan_dot_changed(struct panel *p, int x, int row, u32 before, u32 after);
void scan_glass_changed(struct panel *p);
void scan_te(struct panel *p, s64 time);
void scan_set_oscillator(struct panel *p, s64 time, double speed);
struct raster scan_raster(const struct panel *p);

#endif
