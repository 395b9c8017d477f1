// SPDX-License-Identifier: GPL-2.0-only
/*
 * Follows the picture through time.
 *
 * A picture's hash is the sum of its dots' hashes, so one write updates it in
 * constant time. The glass holds a frame when the hashes agree. A refresh reads
 * each row at its own moment, and the sum of those rows is what the eye saw.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

static u64 dot_hash(int x, int y, u32 colour)
{
	u64 hash = ((u64)y << 40 | (u64)x << 24 | colour) * 0x9e3779b97f4a7c15ULL;

	hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93ULL;
	return hash ^ hash >> 29;
}

u64 scan_hash(const struct panel *p, const u8 *rgb)
{
	u64 hash = 0;

	for (int y = 0; y < p->config.height; y++)
		for (int x = 0; x < p->config.width; x++, rgb += 3)
			hash += dot_hash(x, y, rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
	return hash;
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

static void read_line(struct panel *p)
{
	int y = glass_row_of_line(p, p->scan.line);

	if (y >= 0)
		p->scan.latched += p->scan.rows[y];
	if (++p->scan.line < p->scan.raster.lines)
		return;
	p->scan.origin += period_of(&p->scan.raster);
	if (p->scan.whole)
		record(&p->scan.refreshes, (s64)p->scan.origin, p->scan.latched);
	p->scan.whole = p->scan.held.count;
	p->scan.latched = 0;
	p->scan.line = 0;
}

static void read_lines_until(struct panel *p, s64 time)
{
	const struct raster *raster = &p->scan.raster;

	if (!p->scan.frames || raster->line_ns < 1)
		return;
	while (p->scan.origin + raster->line_ns * (raster->blank_lines + p->scan.line) <=
	       (double)time)
		read_line(p);
}

/* TE rises as the blanking begins. The board makes it, so it sets the scan's phase. */
static void follow_te(struct panel *p)
{
	read_lines_until(p, p->scan.last_te);
	p->scan.origin = (double)p->scan.last_te;
	p->scan.te_pending = false;
	p->scan.line = 0;
	p->scan.latched = 0;
	p->scan.whole = p->scan.held.count;
}

/* Reads every line whose moment has passed. */
void scan_advance(struct panel *p)
{
	if (p->scan.te_pending && p->scan.last_te <= p->now)
		follow_te(p);
	read_lines_until(p, p->now);
}

void scan_retime(struct panel *p)
{
	struct raster raster = p->chip->raster(p), *old = &p->scan.raster;

	if (p->awake && raster.line_ns == old->line_ns && raster.lines == old->lines &&
	    raster.blank_lines == old->blank_lines && p->woke != p->now)
		return;
	*old = raster;
	p->scan.origin = (double)p->now;
	p->scan.line = 0;
	p->scan.whole = false;
	p->scan.last_te = 0;
	p->scan.te_pending = false;
}

void scan_dot_changed(struct panel *p, int x, int y, u32 before, u32 after)
{
	u64 change;

	if (before == after)
		return;
	scan_advance(p);
	change = dot_hash(x, y, after) - dot_hash(x, y, before);
	p->scan.rows[y] += change;
	p->scan.glass += change;
	look(p);
}

void scan_glass_changed(struct panel *p)
{
	u64 before = p->scan.glass;

	if (!p->scan.frames)
		return;
	p->scan.glass = 0;
	for (int y = 0; y < p->config.height; y++) {
		p->scan.rows[y] = 0;
		for (int x = 0; x < p->config.width; x++)
			p->scan.rows[y] += dot_hash(x, y, glass_dot(p, x, y));
		p->scan.glass += p->scan.rows[y];
	}
	if (p->scan.glass != before)
		look(p);
}

/* The edge is logged before the transfer that it falls in, so it acts later. */
void scan_te(struct panel *p, s64 time)
{
	double period = period_of(&p->scan.raster), gap = (double)(time - p->scan.last_te);

	if (p->scan.last_te && fabs(remainder(gap, period)) > gap / 100)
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
	p->scan.line = 0;
	p->scan.whole = false;
	p->scan.glass = 0;
	scan_glass_changed(p);
}

/* Lets time pass with nothing on the wire. */
void scan_wait(struct panel *p, s64 time)
{
	if (p->now < time)
		p->now = time;
	scan_advance(p);
}
