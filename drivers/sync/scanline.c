// SPDX-License-Identifier: GPL-2.0-only
/*
 * Work out the scan's period and phase from get_scanline (45h).
 *
 * No datasheet draws the answer's serial framing, and not every chip answers. So
 * nothing is assumed: the count is whichever bits of the answer run evenly and
 * wrap about where the panel's timing says. After that, a reading now and then
 * keeps up with the oscillator.
 */

#include <linux/device.h>
#include <linux/log2.h>
#include <linux/math64.h>

#include <video/mipi_display.h>

#include "panel/panel.h"
#include "sync/sync.h"

/* These see two wraps at anything from 0.6 to 3 times the nominal rate. */
#define READINGS_A_PERIOD	8
#define CALIBRATION_READINGS	28
/* A count may be read just as it changes, and a busy CPU may sleep through a wrap. */
#define TRIES			3
/* That of a count with no dummy clocks before it. Lesser ones also double a count of pairs. */
#define MAX_SHIFT		16

#define NOISE_LINES		4
#define MAX_DRIFT		128	/* one part in so many, between readings */
#define SETTLING_PERIODS	16
#define MAX_BUS_SHARE		100	/* likewise */
#define FORGET_MS		1000

#define FIRST_RETRY_MS		500
#define LAST_RETRY_MS		(3600 * MSEC_PER_SEC)

/* The chip took @bits at most @took ns before @time. */
struct reading {
	ktime_t time;
	s32 took;
	u32 bits;
};

/**
 * struct tftdrm_scanline - the controller's count of its lines
 * @config: of the panel to ask
 * @shift: where the count lies in an answer
 * @lines: where it wraps
 * @period: how long that takes, in ns
 * @zero: a recent time by which it had become 0
 * @read_ns: how long a reading takes when nothing delays it
 * @read_at: when the last one ended
 * @retry_ms: how long after that a useless count is tried again
 * @resets: those of the panel, when the count was last found useless
 * @warned: about that
 */
struct tftdrm_scanline {
	const struct tftdrm_config *config;
	int shift;
	int lines;
	s32 period;
	ktime_t zero;
	s32 read_ns;
	ktime_t read_at;
	unsigned int retry_ms;
	unsigned int resets;
	bool warned;
};

static int read_once(struct tftdrm_scanline *scanline, struct reading *reading)
{
	struct tftdrm_bus *bus = scanline->config->bus;
	size_t len = tftdrm_bus_is_spi(bus) ? 4 : 2;
	ktime_t start = ktime_get();
	__be32 answer = 0;
	int ret;

	ret = tftdrm_bus_read(bus, MIPI_DCS_GET_SCANLINE, (u8 *)&answer, len);
	scanline->read_at = ktime_get();

	reading->time = scanline->read_at;
	reading->took = min_t(s64, ktime_sub(reading->time, start), NSEC_PER_SEC);
	reading->bits = be32_to_cpu(answer);

	return ret;
}

/* A reading that was held up says little about when it was taken, so try for a quick one. */
static bool take_reading(struct tftdrm_scanline *scanline, struct reading *quickest)
{
	struct reading reading;

	quickest->took = S32_MAX;
	for (int i = 0; i < TRIES; i++) {
		if (!read_once(scanline, &reading) && reading.took < quickest->took)
			*quickest = reading;
		if (quickest->took / 2 <= scanline->read_ns)
			break;
	}
	if (quickest->took == S32_MAX)
		return false;

	scanline->read_ns = quickest->took;

	return true;
}

/* The most is twice the least, so that only one shift can fit. */
static int min_lines(const struct tftdrm_config *config)
{
	return config->timing.vtotal * 3 / 4;
}

static int count_of(const struct tftdrm_scanline *scanline, const struct reading *reading)
{
	u32 mask = roundup_pow_of_two(2 * min_lines(scanline->config) + 1) - 1;

	return reading->bits >> scanline->shift & mask;
}

static s32 line_ns(const struct tftdrm_scanline *scanline)
{
	return scanline->period / scanline->lines;
}

static ktime_t zero_of(const struct tftdrm_scanline *scanline, const struct reading *reading)
{
	return ktime_sub_ns(reading->time, div_u64((u64)count_of(scanline, reading) *
						   scanline->period, scanline->lines));
}

/* How much later than foretold @reading puts the scan, and in which refresh after @zero. */
static s32 error_of(const struct tftdrm_scanline *scanline, const struct reading *reading,
		    int *periods)
{
	s64 since = ktime_sub(zero_of(scanline, reading), scanline->zero);

	*periods = div_s64(since + scanline->period / 2, scanline->period);

	return since - (s64)*periods * scanline->period;
}

static bool agrees(const struct tftdrm_scanline *scanline, const struct reading *reading, s32 drift)
{
	int periods;

	return count_of(scanline, reading) < scanline->lines + NOISE_LINES &&
	       abs(error_of(scanline, reading, &periods)) <=
	       reading->took + NOISE_LINES * line_ns(scanline) + drift;
}

/* Find @lines and @period: the rises tell a line's time, and so what the wraps passed over. */
static bool measure(struct tftdrm_scanline *scanline, const struct reading *readings)
{
	const struct tftdrm_config *config = scanline->config;
	u32 nominal = tftdrm_period_ns(config);
	int rise = 0, fall = 0, wraps = 0, lines;
	u64 rise_ns = 0, wrap_ns = 0, period;

	for (int i = 1; i < CALIBRATION_READINGS; i++) {
		int step = count_of(scanline, &readings[i]) - count_of(scanline, &readings[i - 1]);
		u64 gap = ktime_sub(readings[i].time, readings[i - 1].time);

		if (step < 0) {
			fall -= step;
			wrap_ns += gap;
			wraps++;
		} else {
			rise += step;
			rise_ns += gap;
		}
	}
	if (wraps < 2 || rise < config->ram_height / 2 || !rise_ns)
		return false;

	lines = DIV_ROUND_CLOSEST(fall + (int)div64_u64(wrap_ns * rise, rise_ns), wraps);
	if (abs(lines - (int)config->timing.vtotal) <= NOISE_LINES / 2)
		lines = config->timing.vtotal;
	if (lines < max(min_lines(config), config->ram_height) || lines >= 2 * min_lines(config))
		return false;

	period = div_u64((rise_ns + wrap_ns) * lines, max(rise - fall + wraps * lines, 1));
	if (period < nominal / 3 || period > nominal * 2)
		return false;

	scanline->lines = lines;
	scanline->period = period;

	return true;
}

static bool fits(struct tftdrm_scanline *scanline, const struct reading *readings)
{
	if (!measure(scanline, readings))
		return false;

	scanline->zero = zero_of(scanline, &readings[0]);
	for (int i = 1; i < CALIBRATION_READINGS; i++) {
		if (!agrees(scanline, &readings[i], readings[0].took))
			return false;
	}
	scanline->zero = zero_of(scanline, &readings[CALIBRATION_READINGS - 1]);

	return true;
}

static bool calibrate(struct tftdrm_scanline *scanline)
{
	u32 gap = tftdrm_period_ns(scanline->config) / READINGS_A_PERIOD;
	struct reading readings[CALIBRATION_READINGS];
	ktime_t start = ktime_get();

	for (int i = 0; i < CALIBRATION_READINGS; i++) {
		tftdrm_sleep_until(ktime_add_ns(start, (u64)i * gap));
		if (!take_reading(scanline, &readings[i]))
			return false;
		/* A chip that lacks the command is soon known, and is best left alone. */
		if (i == 2 && readings[0].bits == readings[1].bits &&
		    readings[1].bits == readings[2].bits)
			return false;
	}

	for (scanline->shift = MAX_SHIFT; scanline->shift >= 0; scanline->shift--) {
		if (fits(scanline, readings))
			return true;
	}

	return false;
}

static bool keep_up(struct tftdrm_scanline *scanline)
{
	s32 line = line_ns(scanline), error;
	struct reading reading;
	int periods;

	if (!take_reading(scanline, &reading) ||
	    !agrees(scanline, &reading,
		    div_s64(ktime_sub(reading.time, scanline->zero), MAX_DRIFT)))
		return false;

	/* An error of up to a line may be the count's own rounding, so it counts half. */
	error = error_of(scanline, &reading, &periods);
	scanline->zero = ktime_sub(zero_of(scanline, &reading), clamp(error, -line, line) / 2);
	scanline->period += error / (periods + SETTLING_PERIODS);

	return true;
}

static bool still_locked(struct tftdrm_scanline *scanline, s64 age)
{
	if (age < max_t(s64, scanline->period * 3 / 2, (s64)scanline->read_ns * MAX_BUS_SHARE))
		return true;

	for (int i = 0; i < TRIES && age < FORGET_MS * NSEC_PER_MSEC; i++) {
		if (keep_up(scanline))
			return true;
	}

	return false;
}

/*
 * As a rule this takes one reading or none, but after a time out of use it takes
 * three refreshes. A useless count is tried ever more rarely, in case it mends,
 * and at once when the panel has been reset.
 */
static bool follow(struct tftdrm_sync *sync, struct tftdrm_scanline *scanline)
{
	bool useless = sync->status == TFTDRM_SYNC_LOST && sync->panel->resets == scanline->resets;
	s64 age = ktime_sub(ktime_get(), scanline->read_at);

	if (sync->status == TFTDRM_SYNC_LOCKED && still_locked(scanline, age))
		return true;
	if (useless && age < (s64)scanline->retry_ms * NSEC_PER_MSEC)
		return false;

	for (int tries = useless ? 1 : TRIES; tries; tries--) {
		if (calibrate(scanline))
			return true;
	}

	scanline->resets = sync->panel->resets;
	scanline->retry_ms = useless ? min_t(u32, scanline->retry_ms * 2, LAST_RETRY_MS) :
				       FIRST_RETRY_MS;

	return false;
}

static bool scanline_find_refresh(struct tftdrm_sync *sync, struct tftdrm_refresh *refresh)
{
	struct tftdrm_scanline *scanline = sync->source;
	int blank_lines;

	if (!follow(sync, scanline)) {
		if (!scanline->warned)
			dev_warn(sync->panel->dev,
				 "the panel gives no running scan line (45h), so the picture may tear; check the wire that it answers on, or remove scan-sync\n");
		scanline->warned = true;
		return false;
	}

	/* Only the ST7789V's datasheet says where line 0 lies, so allow for all the blanking. */
	blank_lines = scanline->lines - sync->panel->config->ram_height;
	refresh->uncertainty_ns = (blank_lines + NOISE_LINES) * line_ns(scanline) +
				  scanline->read_ns;
	refresh->start = scanline->zero;
	refresh->period_ns = scanline->period;
	refresh->lines = scanline->lines;
	tftdrm_sync_expect_vblank(sync, refresh->start, refresh->period_ns);

	return true;
}

static int scanline_init(struct tftdrm_sync *sync)
{
	struct tftdrm_scanline *scanline;

	scanline = devm_kzalloc(sync->panel->dev, sizeof(*scanline), GFP_KERNEL);
	if (!scanline)
		return -ENOMEM;

	scanline->config = sync->panel->config;
	sync->source = scanline;

	return 0;
}

const struct tftdrm_sync_ops tftdrm_scanline_ops = {
	.init = scanline_init,
	.find_refresh = scanline_find_refresh,
};
