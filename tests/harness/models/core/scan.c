// SPDX-License-Identifier: GPL-2.0-only
/*
 * Follows the picture through time.
 *
 * A row's hash is the sum of its dots' hashes, and a picture's is a weighted sum
 * of its rows', so one write updates both in constant time. The glass holds a
 * frame when the hashes agree. A refresh reads each row at its own moment, with
 * the scroll that it began with, and the sum of those rows is what the eye saw.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

static u64 dot_hash(int x, u32 colour)
{
	u64 hash = ((u64)(x + 1) << 24 | colour) * 0x9e3779b97f4a7c15ULL;

	hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93ULL;
	return hash ^ hash >> 29;
}

static u64 weight(int y)
{
	return dot_hash(y, 0) | 1;
}

u64 scan_hash(const struct panel *p, const u8 *rgb)
{
	u64 hash = 0;

	for (int y = 0; y < p->config.height; y++)
		for (int x = 0; x < p->config.width; x++, rgb += 3)
			hash += weight(y) * dot_hash(x, rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
	return hash;
}

static u64 hash_row(const struct panel *p, int row)
{
	u64 hash = 0;

	for (int x = 0; x < p->config.width; x++)
		hash += dot_hash(x, glass_dot(p, x, row));
	return hash;
}

static u64 row_hash(const struct panel *p, int row)
{
	return row < 0 ? hash_row(p, row) : p->scan.rows[row];
}

static int compare(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

static void record(struct sightings *list, s64 time, u64 hash)
{
	list->at = grow(list->at, list->count, sizeof(*list->at));
	list->at[list->count++] = (struct sighting) { time, hash };
}

static void look(struct panel *p)
{
	if (bsearch(&p->scan.glass, p->scan.frames, p->scan.frame_count, sizeof(u64), compare))
		record(&p->scan.held, p->now, p->scan.glass);
}

static double period_of(const struct raster *raster)
{
	return raster->line_ns * (raster->blank_lines + raster->lines);
}

/* ST7789V page 218: a new 37h takes effect at the next panel scan. */
static struct scroll scroll_in_force(const struct panel *p)
{
	struct scroll scroll = glass_scroll(p);

	if (p->config.areas_wait)
		return p->scan.scroll;
	scroll.on &= p->scan.scroll.on;
	scroll.start = p->scan.scroll.start;
	return scroll;
}

static void draw_line(struct panel *p, int y)
{
	struct scroll scroll = scroll_in_force(p);
	int row = glass_ram_row(p, &scroll, y);
	u64 hash = row_hash(p, row);

	p->scan.seen += weight(y) * hash;
	if (p->scan.film && p->scan.filmed[y] != hash) {
		glass_draw_row(p, row, p->scan.film + (size_t)y * p->config.width * 3);
		p->scan.filmed[y] = hash;
	}
}

static void begin_refresh(struct panel *p, double origin, bool whole)
{
	p->scan.origin = origin;
	p->scan.whole = whole;
	p->scan.line = -1;
	p->scan.seen = 0;
}

static void end_refresh(struct panel *p)
{
	double end = p->scan.origin + period_of(&p->scan.raster);

	if (p->scan.whole) {
		record(&p->scan.refreshes, (s64)end, p->scan.seen);
		if (p->scan.film)
			p->on_refresh((s64)end, p->scan.film);
	}
	begin_refresh(p, end, p->scan.held.count || p->scan.film);
}

static void read_line(struct panel *p)
{
	int y = p->scan.line < 0 ? -1 : glass_row_of_line(p, p->scan.line);

	if (p->scan.line == (p->config.late_latch ? 0 : -1))
		p->scan.scroll = glass_scroll(p);
	if (y >= 0)
		draw_line(p, y);
	if (++p->scan.line == p->scan.raster.lines)
		end_refresh(p);
}

static double next_line_time(const struct panel *p)
{
	const struct raster *raster = &p->scan.raster;

	return p->scan.origin +
	       (p->scan.line < 0 ? 0 : raster->line_ns * (raster->blank_lines + p->scan.line));
}

static void read_lines_until(struct panel *p, s64 time)
{
	if (!p->scan.frames || p->scan.raster.line_ns < 1)
		return;
	while (next_line_time(p) <= (double)time)
		read_line(p);
}

/* TE rises as the blanking begins. The board makes it, so it sets the scan's phase. */
static void follow_te(struct panel *p)
{
	read_lines_until(p, p->scan.last_te);
	begin_refresh(p, (double)p->scan.last_te, p->scan.held.count || p->scan.film);
	p->scan.te_pending = false;
}

/* Reads every line whose moment has passed. */
void scan_advance(struct panel *p)
{
	if (p->scan.te_pending && p->scan.last_te <= p->now)
		follow_te(p);
	read_lines_until(p, p->now);
}

struct raster scan_raster(const struct panel *p)
{
	struct raster raster = p->chip->raster(p);

	raster.line_ns /= p->scan.oscillator;
	return raster;
}

/* The scan goes on from where it is at @time. */
void scan_set_oscillator(struct panel *p, s64 time, double speed)
{
	double stretch = p->scan.oscillator / speed;

	p->scan.oscillator = speed;
	p->scan.raster = scan_raster(p);
	p->scan.origin = (double)time + (p->scan.origin - (double)time) * stretch;
	if (p->scan.last_te)
		p->scan.last_te = time + (s64)((double)(p->scan.last_te - time) * stretch);
}

void scan_retime(struct panel *p)
{
	struct raster raster = scan_raster(p), *old = &p->scan.raster;

	if (p->awake && raster.line_ns == old->line_ns && raster.lines == old->lines &&
	    raster.blank_lines == old->blank_lines && p->woke != p->now)
		return;
	*old = raster;
	begin_refresh(p, (double)p->now, false);
	p->scan.last_te = 0;
	p->scan.te_pending = false;
}

void scan_dot_changed(struct panel *p, int x, int row, u32 before, u32 after)
{
	int y = p->y_of_row[row];
	u64 change;

	if (before == after)
		return;
	scan_advance(p);
	change = dot_hash(x, after) - dot_hash(x, before);
	p->scan.rows[row] += change;
	if (y < 0)
		return;
	p->scan.glass += weight(y) * change;
	look(p);
}

void scan_glass_changed(struct panel *p)
{
	u64 before = p->scan.glass;

	if (!p->scan.frames)
		return;
	p->scan.glass = 0;
	for (int row = 0; row < p->view.lines; row++)
		p->scan.rows[row] = hash_row(p, row);
	for (int y = 0; y < p->config.height; y++)
		p->scan.glass += weight(y) * row_hash(p, p->row_of_y[y]);
	if (p->scan.glass != before)
		look(p);
}

/* A blanking is logged before the transfer that it falls in, or foretold, so it acts later. */
void scan_te(struct panel *p, s64 time)
{
	double period = period_of(&p->scan.raster), gap = (double)(time - p->scan.last_te);

	if (p->scan.last_te && fabs(remainder(gap, period)) > fabs(gap) / 100 + US)
		violate(p, "wrong-answer", "TE came after %.0f us; the chip's period is %.0f us",
			gap / US, period / US);
	p->scan.last_te = time;
	p->scan.te_pending = true;
}

void scan_watch(struct panel *p, const u64 *hashes, size_t count)
{
	double period = period_of(&p->scan.raster);

	free(p->scan.frames);
	p->scan.frames = calloc(count + 1, sizeof(u64));
	if (!p->scan.frames)
		abort();
	memcpy(p->scan.frames, hashes, count * sizeof(u64));
	qsort(p->scan.frames, count, sizeof(u64), compare);
	p->scan.frame_count = count;
	p->scan.held.count = 0;
	p->scan.refreshes.count = 0;

	if (period >= 1)
		p->scan.origin += floor(((double)p->now - p->scan.origin) / period) * period;
	begin_refresh(p, p->scan.origin, false);
	p->scan.glass = 0;
	scan_glass_changed(p);
}

/* Hands over each refresh that is recorded from now on, or with NULL, no more. */
void scan_film(struct panel *p, void (*on_refresh)(s64 end, const u8 *rgb))
{
	free(p->scan.film);
	p->scan.film = on_refresh ? calloc((size_t)p->config.width * p->config.height, 3) : NULL;
	if (on_refresh && !p->scan.film)
		abort();
	memset(p->scan.filmed, 0, sizeof(p->scan.filmed));
	p->on_refresh = on_refresh;
}

/* Lets time pass with nothing on the wire. */
void scan_wait(struct panel *p, s64 time)
{
	if (p->now < time)
		p->now = time;
	scan_advance(p);
}
