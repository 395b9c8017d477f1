// SPDX-License-Identifier: GPL-2.0-only
/* A model's life cycle, and what Python may ask of it. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

struct state {
	int powered, awake, on, inverted, lit, te_on, scroll_start;
	double refresh_hz;
	const char *format;
	struct counters counters;
	const struct command *log;
	size_t logged;
	struct sightings held, refreshes;
};

void violate(struct panel *p, const char *rule, const char *format, ...)
{
	char detail[160];
	va_list args;

	if (p->upset && strcmp(rule, "wrong-answer") != 0 && strcmp(rule, "contention") != 0)
		return;
	va_start(args, format);
	vsnprintf(detail, sizeof(detail), format, args);
	va_end(args);
	p->on_violation(rule, p->now, detail);
}

static void *or_abort(void *memory)
{
	if (!memory) {
		perror("panel model");
		abort();
	}
	return memory;
}

/* Makes room for one more element in an array of @count. */
void *grow(void *array, size_t count, size_t size)
{
	if (count & (count - 1))
		return array;
	return or_abort(realloc(array, (count ? 2 * count : 1) * size));
}

struct panel *panel_new(const struct config *config,
			void (*on_violation)(const char *rule, s64 time, const char *detail),
			void (*on_pin)(int pin, s64 time, int level))
{
	static const struct chip *const chips[] = {
		&st7789v, &ili9488, &ssd1963, &ili9341, &st7735, &st7796, &gc9a01, &plain_dcs,
		&ili9486, &hx8357d, &st7735r,
	};
	struct panel *p = or_abort(calloc(1, sizeof(*p)));

	p->config = *config;
	p->chip = chips[config->chip];
	p->on_violation = on_violation;
	p->on_pin = on_pin;
	p->ram = or_abort(calloc((size_t)p->chip->ram_width * p->chip->ram_height, sizeof(u32)));
	p->noise = 1;
	p->scan.oscillator = 1;
	p->parallel.last_rise = LONG_AGO;
	pins_init(p);
	return p;
}

void panel_free(struct panel *p)
{
	free(p->scan.frames);
	free(p->scan.film);
	free(p->scan.held.at);
	free(p->scan.refreshes.at);
	free(p->log);
	free(p->ram);
	free(p);
}

void panel_state(const struct panel *p, struct state *state)
{
	struct raster raster = scan_raster(p);
	double period = raster.line_ns * (raster.blank_lines + raster.lines);
	struct packing packing;

	*state = (struct state) {
		.powered = is_powered(p),
		.awake = p->awake,
		.on = p->on,
		.inverted = p->inverted,
		.lit = p->pins[PIN_BACKLIGHT],
		.te_on = p->te_on,
		.scroll_start = p->scrolling ? be16(p->regs[VSCSAD]) : 0,
		.refresh_hz = period > 0 ? SECOND / period : 0,
		.format = p->chip->packing(p, &packing) ? packing.format : NULL,
		.counters = p->counters,
		.log = p->log,
		.logged = p->logged,
		.held = p->scan.held,
		.refreshes = p->scan.refreshes,
	};
}

int panel_register(const struct panel *p, int code, u8 *params)
{
	memcpy(params, p->regs[code], MAX_PARAMS);
	return p->reg_length[code];
}

void panel_render(const struct panel *p, u8 *rgb)
{
	for (int y = 0; y < p->config.height; y++)
		glass_draw_row(p, p->row_of_y[y], rgb + (size_t)y * p->config.width * 3);
}
