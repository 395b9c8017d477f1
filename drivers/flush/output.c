// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bring the panel from whatever state it is in to showing its frame.
 *
 * Switching on, a failed transfer and a panel that reset itself all end in
 * recover(): each only marks what can no longer be trusted.
 */

#include <linux/device.h>
#include <linux/property.h>

#include "flush/flush.h"
#include "panel/panel.h"

#define FIRST_RETRY_MS		20
#define LAST_RETRY_MS		1500
#define FAILURES_IN_A_ROW	4
#define PROBING_ROWS		8
#define POLL_MS			1000
#define MIN_REPAINT_MS		100
#define LOG_INTERVAL		(10 * HZ)
#define LOG_BURST		2

static void set_state(struct tftdrm_output *output, enum tftdrm_output_state state)
{
	lockdep_assert_held(&output->lock);
	WRITE_ONCE(output->state, state);
}

static void lose_all_rows(struct tftdrm_output *output)
{
	bitmap_set(output->lost, 0, output->frame->height);
}

static void note_failure(struct tftdrm_output *output, const char *what, int error)
{
	atomic64_inc(&output->counters.errors);
	if (__ratelimit(&output->log_limit))
		dev_err(output->panel->dev,
			"%s failed (%pe) and will be tried again; if this goes on, check the bus and the supplies\n",
			what, ERR_PTR(error));
}

static void run_later(struct tftdrm_output *output, struct kthread_delayed_work *work,
		      unsigned int ms)
{
	kthread_mod_delayed_work(output->worker, work, msecs_to_jiffies(ms));
}

/* Each failure shrinks the windows, so that a bus that often fails still gets through. */
static int write_lost_rows(struct tftdrm_output *output, const struct tftdrm_frame *frame)
{
	struct drm_rect window = { .x2 = frame->width };
	int most_rows = frame->height, failures = 0;

	/* A bus that was dead gets one small try, since its host may log each failure. */
	if (output->retry_ms) {
		most_rows = PROBING_ROWS;
		failures = FAILURES_IN_A_ROW - 1;
	}

	while ((window.y1 = find_first_bit(output->lost, frame->height)) < frame->height) {
		int ret;

		window.y2 = find_next_zero_bit(output->lost, frame->height, window.y1);
		window.y2 = min(window.y2, window.y1 + most_rows);

		ret = tftdrm_panel_write_window(output->panel, frame, &window);
		if (!ret) {
			bitmap_clear(output->lost, window.y1, drm_rect_height(&window));
			atomic64_inc(&output->counters.windows);
			failures = 0;
		} else if (++failures < FAILURES_IN_A_ROW) {
			atomic64_inc(&output->counters.errors);
			most_rows = DIV_ROUND_UP(drm_rect_height(&window), 4);
		} else {
			return ret;
		}
	}

	return 0;
}

static void start_watching(struct tftdrm_output *output)
{
	if (output->panel->bus->readable) {
		tftdrm_health_identify(&output->health, output->panel);
		run_later(output, &output->poll, POLL_MS);
	}
	if (output->repaint_ms)
		run_later(output, &output->repaint, output->repaint_ms);
}

static int try_to_recover(struct tftdrm_output *output, const struct tftdrm_frame *frame)
{
	struct tftdrm_panel *panel = output->panel;
	int ret;

	if (output->state == TFTDRM_OUTPUT_ENABLED) {
		lose_all_rows(output);
		ret = tftdrm_panel_set_up(panel);
		if (ret)
			return ret;
		set_state(output, TFTDRM_OUTPUT_SET_UP);
	}

	ret = tftdrm_panel_send_scroll(panel);
	if (ret)
		return ret;

	ret = write_lost_rows(output, frame);
	if (ret)
		return ret;

	if (output->state == TFTDRM_OUTPUT_SET_UP) {
		ret = tftdrm_panel_enable(panel);
		if (ret)
			return ret;
		set_state(output, TFTDRM_OUTPUT_SHOWING);
		start_watching(output);
	}

	return 0;
}

/* Judged by how far try_to_recover() came. */
static enum tftdrm_fault failing_part(const struct tftdrm_output *output)
{
	if (!output->panel->ctrl.powered)
		return TFTDRM_FAULT_SUPPLY;
	if (output->state == TFTDRM_OUTPUT_SET_UP && output->panel->backlight &&
	    bitmap_empty(output->lost, output->frame->height))
		return TFTDRM_FAULT_BACKLIGHT;

	return TFTDRM_FAULT_BUS;
}

/* An empty console is black, and must not take the boot picture away. */
static bool keeps_boot_picture(const struct tftdrm_output *output)
{
	const struct tftdrm_frame *frame = output->frame;

	return output->panel->inherited && output->state == TFTDRM_OUTPUT_ENABLED &&
	       !memchr_inv(frame->pixels, 0, frame->height * frame->pitch);
}

/* Does nothing if nothing is amiss. DirtyFB may bring an update just before the enable. */
static void recover(struct tftdrm_output *output)
{
	int ret;

	if (output->state == TFTDRM_OUTPUT_OFF || keeps_boot_picture(output))
		return;

	ret = try_to_recover(output, output->frame);
	WRITE_ONCE(output->fault, ret ? failing_part(output) : TFTDRM_FAULT_NONE);
	if (!ret) {
		output->retry_ms = 0;
		return;
	}

	note_failure(output, output->state == TFTDRM_OUTPUT_ENABLED ? "setting the panel up" :
								      "painting the panel", ret);
	output->retry_ms = clamp_t(unsigned int, output->retry_ms * 4, FIRST_RETRY_MS,
				   LAST_RETRY_MS);
	run_later(output, &output->retry, output->retry_ms);
}

static void retry_work(struct kthread_work *work)
{
	struct tftdrm_output *output = container_of(work, struct tftdrm_output, retry.work);

	mutex_lock(&output->lock);
	recover(output);
	mutex_unlock(&output->lock);
}

static void restore_after_reset(struct tftdrm_output *output)
{
	atomic64_inc(&output->counters.recoveries);
	if (__ratelimit(&output->log_limit))
		dev_warn(output->panel->dev,
			 "the panel was reset or out of reach (its power mode reads %02x) and is being restored; if this recurs, check its cable and supply\n",
			 output->health.power_mode);

	set_state(output, TFTDRM_OUTPUT_ENABLED);
	recover(output);
}

static void poll_work(struct kthread_work *work)
{
	struct tftdrm_output *output = container_of(work, struct tftdrm_output, poll.work);
	struct tftdrm_health *health = &output->health;

	mutex_lock(&output->lock);
	if (output->state == TFTDRM_OUTPUT_SHOWING) {
		if (!output->retry_ms && tftdrm_health_poll(health, output->panel))
			restore_after_reset(output);
		if (health->armed || health->answer == TFTDRM_ANSWER_UNKNOWN)
			run_later(output, &output->poll, POLL_MS);
	}
	mutex_unlock(&output->lock);
}

static void repaint_work(struct kthread_work *work)
{
	struct tftdrm_output *output = container_of(work, struct tftdrm_output, repaint.work);

	mutex_lock(&output->lock);
	if (output->state == TFTDRM_OUTPUT_SHOWING) {
		int ret = tftdrm_panel_set_up_again(output->panel);

		set_state(output, ret ? TFTDRM_OUTPUT_ENABLED : TFTDRM_OUTPUT_SET_UP);
		lose_all_rows(output);
		recover(output);
	}
	mutex_unlock(&output->lock);
}

/* After a failure, the update's rows are left to recover(). */
static void write_update(struct tftdrm_output *output, const struct tftdrm_update *update,
			 struct tftdrm_pacer *pacer)
{
	int ret = tftdrm_send_update(output->panel, output->frame, update, pacer);

	atomic64_add(update->scrolls, &output->counters.scrolls);
	if (ret >= 0) {
		atomic64_add(ret, &output->counters.windows);
		return;
	}

	if (ret == -ECANCELED) {
		lose_all_rows(output);
		return;
	}

	for (int i = 0; i < update->plan.count; i++) {
		const struct drm_rect *rect = &update->plan.parts[i].rect;

		bitmap_set(output->lost, rect->y1, drm_rect_height(rect));
	}
	note_failure(output, "an update", ret);
}

/* The frame has just been changed as @update says. Called from the thread. */
void tftdrm_output_update(struct tftdrm_output *output, const struct tftdrm_update *update,
			  struct tftdrm_pacer *pacer)
{
	mutex_lock(&output->lock);
	tftdrm_panel_set_scroll(output->panel, &update->scroll);

	/* A plan presumes that the panel held the frame before. */
	if (output->state == TFTDRM_OUTPUT_SHOWING &&
	    bitmap_empty(output->lost, output->frame->height) && !output->retry_ms)
		write_update(output, update, pacer);
	else
		lose_all_rows(output);

	/* While a retry is pending, updates leave the dead bus alone. */
	if (!output->retry_ms)
		recover(output);

	atomic64_inc(&output->counters.frames);
	mutex_unlock(&output->lock);
}

int tftdrm_output_write(struct tftdrm_output *output, u8 command, const u8 *params, size_t len)
{
	int ret = -EHOSTDOWN;

	mutex_lock(&output->lock);
	if (output->state >= TFTDRM_OUTPUT_SET_UP) {
		ret = tftdrm_panel_send_raw(output->panel, command, params, len);
		lose_all_rows(output);
	}
	mutex_unlock(&output->lock);

	return ret;
}

int tftdrm_output_read(struct tftdrm_output *output, u8 command, u8 *answer, size_t len)
{
	int ret = -EHOSTDOWN;

	mutex_lock(&output->lock);
	if (output->state >= TFTDRM_OUTPUT_SET_UP)
		ret = tftdrm_bus_read(output->panel->bus, command, answer, len);
	mutex_unlock(&output->lock);

	return ret;
}

/* The panel comes up with the next update, so that it never shows anything else. */
void tftdrm_output_enable(struct tftdrm_output *output)
{
	mutex_lock(&output->lock);
	if (output->state == TFTDRM_OUTPUT_OFF)
		set_state(output, TFTDRM_OUTPUT_ENABLED);
	mutex_unlock(&output->lock);
}

static int show_black(struct tftdrm_output *output)
{
	const struct tftdrm_frame black = tftdrm_panel_black_frame(output->panel);

	if (output->state == TFTDRM_OUTPUT_OFF)
		set_state(output, TFTDRM_OUTPUT_ENABLED);
	lose_all_rows(output);

	return try_to_recover(output, &black);
}

/* Stop the panel, or if that would make it white, keep it running black. */
static void darken(struct tftdrm_output *output)
{
	if (output->system_state == TFTDRM_SYSTEM_SUSPENDED ||
	    !tftdrm_panel_is_white_when_stopped(output->panel) || show_black(output))
		tftdrm_panel_shut_down(output->panel);
}

void tftdrm_output_disable(struct tftdrm_output *output)
{
	mutex_lock(&output->lock);
	if (output->system_state != TFTDRM_SYSTEM_DOWN || !output->panel->config->keep_last_picture)
		darken(output);
	set_state(output, TFTDRM_OUTPUT_OFF);
	output->retry_ms = 0;
	mutex_unlock(&output->lock);

	kthread_cancel_delayed_work_sync(&output->retry);
	kthread_cancel_delayed_work_sync(&output->poll);
	kthread_cancel_delayed_work_sync(&output->repaint);
}

/* Call before the CRTC is suspended or shut down, and after it is resumed. */
void tftdrm_output_set_system_state(struct tftdrm_output *output, enum tftdrm_system_state state)
{
	mutex_lock(&output->lock);
	output->system_state = state;
	mutex_unlock(&output->lock);

	/* A panel that is kept running black stops for a suspend too. */
	if (tftdrm_output_state(output) == TFTDRM_OUTPUT_OFF && state != TFTDRM_SYSTEM_DOWN)
		tftdrm_output_disable(output);
}

int tftdrm_output_init(struct tftdrm_output *output, struct tftdrm_panel *panel,
		       const struct tftdrm_frame *frame, struct kthread_worker *worker)
{
	device_property_read_u32(panel->dev, "repaint-interval-ms", &output->repaint_ms);
	if (output->repaint_ms && output->repaint_ms < MIN_REPAINT_MS)
		return dev_err_probe(panel->dev, -EINVAL,
				     "repaint-interval-ms is %u; use %d or more\n",
				     output->repaint_ms, MIN_REPAINT_MS);

	output->panel = panel;
	output->frame = frame;
	output->worker = worker;
	mutex_init(&output->lock);
	kthread_init_delayed_work(&output->retry, retry_work);
	kthread_init_delayed_work(&output->poll, poll_work);
	kthread_init_delayed_work(&output->repaint, repaint_work);
	ratelimit_state_init(&output->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&output->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return 0;
}
