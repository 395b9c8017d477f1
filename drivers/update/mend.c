// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bring the panel from whatever state it is in to showing the held frame.
 *
 * Switching on, a failed transfer and a panel that reset itself all end here:
 * each only marks what can no longer be trusted.
 */

#include <linux/device.h>
#include <linux/property.h>

#include "update/sender.h"

#define FIRST_RETRY_MS		20
#define LAST_RETRY_MS		1500
#define FAILURES_IN_A_ROW	4
#define PROBING_ROWS		8
#define POLL_MS			1000
#define MIN_REPAINT_MS		100
#define LOG_INTERVAL		(10 * HZ)
#define LOG_BURST		2

void tftdrm_note_failure(struct tftdrm_sender *sender, const char *what, int error)
{
	atomic64_inc(&sender->counters.errors);
	if (__ratelimit(&sender->log_limit))
		dev_err(sender->panel->dev,
			"%s failed (%pe) and will be tried again; if this goes on, check the bus and the supplies\n",
			what, ERR_PTR(error));
}

static void run_later(struct tftdrm_sender *sender, struct kthread_delayed_work *work,
		      unsigned int ms)
{
	kthread_mod_delayed_work(sender->worker, work, msecs_to_jiffies(ms));
}

/* Each failure shrinks the windows, so that a bus that often fails still gets through. */
static int repaint_lost_rows(struct tftdrm_sender *sender)
{
	const struct tftdrm_frame *held = &sender->held;
	struct tftdrm_window window = { .x2 = held->width };
	int most_rows = held->height, failures = 0;

	/* A bus that was dead gets one small try, since its host may log each failure. */
	if (sender->retry_ms) {
		most_rows = PROBING_ROWS;
		failures = FAILURES_IN_A_ROW - 1;
	}

	while ((window.y1 = find_first_bit(sender->lost, held->height)) < held->height) {
		int ret;

		window.y2 = find_next_zero_bit(sender->lost, held->height, window.y1);
		window.y2 = min(window.y2, window.y1 + most_rows);

		ret = tftdrm_panel_write_window(sender->panel, held, &window);
		if (!ret) {
			bitmap_clear(sender->lost, window.y1, tftdrm_window_height(&window));
			atomic64_inc(&sender->counters.windows);
			failures = 0;
		} else if (++failures < FAILURES_IN_A_ROW) {
			atomic64_inc(&sender->counters.errors);
			most_rows = DIV_ROUND_UP(tftdrm_window_height(&window), 4);
		} else {
			return ret;
		}
	}

	return 0;
}

static int set_up(struct tftdrm_sender *sender)
{
	int ret;

	if (sender->set_up)
		return 0;

	sender->showing = false;
	tftdrm_lose_all_rows(sender);
	tftdrm_panel_darken(sender->panel);
	ret = tftdrm_panel_set_up(sender->panel);
	sender->set_up = !ret;

	return ret;
}

static int show(struct tftdrm_sender *sender)
{
	int ret;

	if (sender->showing)
		return 0;

	ret = tftdrm_panel_light(sender->panel);
	if (ret)
		return ret;
	sender->showing = true;

	if (sender->panel->ctrl.bus->readable) {
		tftdrm_health_greet(&sender->health, sender->panel);
		run_later(sender, &sender->poll, POLL_MS);
	}
	if (sender->repaint_ms)
		run_later(sender, &sender->repaint, sender->repaint_ms);

	return 0;
}

/* Does nothing if nothing is amiss. Called with the lock held. */
void tftdrm_mend(struct tftdrm_sender *sender)
{
	int ret = set_up(sender) ?: tftdrm_panel_send_scroll(sender->panel) ?:
		  repaint_lost_rows(sender) ?: show(sender);

	if (!ret) {
		sender->retry_ms = 0;
		return;
	}

	tftdrm_note_failure(sender, sender->set_up ? "painting the panel" : "setting the panel up",
			    ret);
	sender->retry_ms = clamp_t(unsigned int, sender->retry_ms * 4, FIRST_RETRY_MS,
				   LAST_RETRY_MS);
	run_later(sender, &sender->retry, sender->retry_ms);
}

static void retry(struct kthread_work *work)
{
	struct tftdrm_sender *sender = container_of(work, struct tftdrm_sender, retry.work);

	mutex_lock(&sender->lock);
	if (sender->active)
		tftdrm_mend(sender);
	mutex_unlock(&sender->lock);
}

static void recover(struct tftdrm_sender *sender)
{
	atomic64_inc(&sender->counters.recoveries);
	if (__ratelimit(&sender->log_limit))
		dev_warn(sender->panel->dev,
			 "the panel was reset or out of reach (0Ah reads %02x) and is being restored; if this recurs, check its cable and supply\n",
			 sender->health.power_mode);

	sender->set_up = false;
	tftdrm_mend(sender);
}

static void poll(struct kthread_work *work)
{
	struct tftdrm_sender *sender = container_of(work, struct tftdrm_sender, poll.work);
	struct tftdrm_health *health = &sender->health;

	mutex_lock(&sender->lock);
	if (sender->showing) {
		if (!sender->retry_ms && tftdrm_health_poll(health, sender->panel))
			recover(sender);
		if (health->armed || health->answer == TFTDRM_ANSWER_UNKNOWN)
			run_later(sender, &sender->poll, POLL_MS);
	}
	mutex_unlock(&sender->lock);
}

static void repaint(struct kthread_work *work)
{
	struct tftdrm_sender *sender = container_of(work, struct tftdrm_sender, repaint.work);

	mutex_lock(&sender->lock);
	if (sender->showing) {
		sender->showing = false;
		sender->set_up = !tftdrm_panel_set_up_again(sender->panel);
		tftdrm_lose_all_rows(sender);
		tftdrm_mend(sender);
	}
	mutex_unlock(&sender->lock);
}

/* Called without the lock, once the sender is neither active nor showing. */
void tftdrm_mend_cancel(struct tftdrm_sender *sender)
{
	kthread_cancel_delayed_work_sync(&sender->retry);
	kthread_cancel_delayed_work_sync(&sender->poll);
	kthread_cancel_delayed_work_sync(&sender->repaint);
}

int tftdrm_mend_init(struct tftdrm_sender *sender)
{
	struct device *dev = sender->panel->dev;

	device_property_read_u32(dev, "repaint-interval-ms", &sender->repaint_ms);
	if (sender->repaint_ms && sender->repaint_ms < MIN_REPAINT_MS)
		return dev_err_probe(dev, -EINVAL, "repaint-interval-ms is %u; use %d or more\n",
				     sender->repaint_ms, MIN_REPAINT_MS);

	kthread_init_delayed_work(&sender->retry, retry);
	kthread_init_delayed_work(&sender->poll, poll);
	kthread_init_delayed_work(&sender->repaint, repaint);
	ratelimit_state_init(&sender->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&sender->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return 0;
}
