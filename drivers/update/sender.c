// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send updates from a thread, so that one frame is drawn, converted and planned
 * while the one before is on the wire.
 */

#include <linux/device.h>
#include <linux/sched.h>

#include "compat/kthread.h"
#include "update/sender.h"

static bool has_lost_rows(const struct tftdrm_sender *sender)
{
	return !bitmap_empty(sender->lost, sender->held.height);
}

/* Make the offered frame the held one, and let its commit go on. */
static void take_update(struct tftdrm_sender *sender)
{
	struct tftdrm_update *update = &sender->offered;

	update->on_te = tftdrm_pacer_begin(&sender->pacer, update->plan,
					   update->use_te && sender->showing);
	tftdrm_diff_apply(update->plan, update->frame, &sender->held);
	sender->plan = *update->plan;
	complete(&update->taken);

	/*
	 * While a retry is pending, flips leave the dead bus alone. And lost rows
	 * would move with a scroll, which is too rare to be worth tracking.
	 */
	if (sender->distrusted || !sender->set_up || sender->retry_ms ||
	    (sender->plan.scroll && has_lost_rows(sender))) {
		sender->distrusted = false;
		sender->plan.scroll = 0;
		sender->plan.count = 0;
		tftdrm_lose_all_rows(sender);
	}
}

/* After a failure, the rest of the plan is left to tftdrm_mend(). */
static void send_plan(struct tftdrm_sender *sender)
{
	const struct tftdrm_plan *plan = &sender->plan;
	int ret = 0;

	if (plan->scroll) {
		tftdrm_panel_scroll(sender->panel, plan->scroll);
		atomic64_inc(&sender->counters.scrolls);
		ret = tftdrm_panel_send_scroll(sender->panel);
	}

	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_window *window = &plan->windows[i];

		if (!ret) {
			tftdrm_pacer_hold(&sender->pacer, window);
			ret = tftdrm_panel_write_window(sender->panel, &sender->held, window);
		}

		if (ret)
			bitmap_set(sender->lost, window->y1, tftdrm_window_height(window));
		else
			atomic64_inc(&sender->counters.windows);
	}

	if (ret)
		tftdrm_note_failure(sender, "an update", ret);
}

static void send(struct kthread_work *work)
{
	struct tftdrm_sender *sender = container_of(work, struct tftdrm_sender, send);

	mutex_lock(&sender->lock);
	take_update(sender);
	send_plan(sender);
	if (!sender->retry_ms)
		tftdrm_mend(sender);
	atomic64_inc(&sender->counters.frames);
	mutex_unlock(&sender->lock);
}

/**
 * tftdrm_sender_submit() - hand a frame over
 * @sender: a started sender
 * @frame: the frame
 * @plan: how it differs from @sender->held
 * @use_te: the caller holds a vblank reference
 *
 * This returns when the frame's turn has come: the one before has left the wire,
 * and the refresh rate allows another. @frame and @plan may then be reused.
 *
 * Return: whether TE pulses are arriving.
 */
bool tftdrm_sender_submit(struct tftdrm_sender *sender, const struct tftdrm_frame *frame,
			  struct tftdrm_plan *plan, bool use_te)
{
	struct tftdrm_update *update = &sender->offered;

	update->frame = frame;
	update->plan = plan;
	update->use_te = use_te;
	kthread_queue_work(sender->worker, &sender->send);
	wait_for_completion_state(&update->taken, TASK_IDLE);

	return update->on_te;
}

/* Wait until what was submitted has been sent, or has failed. */
void tftdrm_sender_flush(struct tftdrm_sender *sender)
{
	kthread_flush_work(&sender->send);
}

/* The panel comes up with the first frame, so that it never shows anything else. */
void tftdrm_sender_start(struct tftdrm_sender *sender)
{
	mutex_lock(&sender->lock);
	sender->active = true;
	mutex_unlock(&sender->lock);
}

void tftdrm_sender_stop(struct tftdrm_sender *sender)
{
	tftdrm_sender_flush(sender);

	mutex_lock(&sender->lock);
	sender->active = false;
	sender->set_up = false;
	sender->showing = false;
	sender->retry_ms = 0;
	tftdrm_panel_shut_down(sender->panel);
	mutex_unlock(&sender->lock);

	tftdrm_mend_cancel(sender);
}

static void destroy_worker(void *worker)
{
	kthread_destroy_worker(worker);
}

int tftdrm_sender_init(struct tftdrm_sender *sender, struct tftdrm_panel *panel,
		       struct tftdrm_te *te)
{
	int ret;

	sender->panel = panel;
	sender->pacer.panel = panel;
	sender->pacer.te = te;
	mutex_init(&sender->lock);
	init_completion(&sender->offered.taken);
	kthread_init_work(&sender->send, send);

	ret = tftdrm_mend_init(sender);
	if (ret)
		return ret;

	sender->worker = kthread_run_worker(0, "tftdrm/%s", dev_name(panel->dev));
	if (IS_ERR(sender->worker))
		return PTR_ERR(sender->worker);

	/*
	 * On a clocked bus the thread sleeps but for moments, in each of which the
	 * wire is idle. On any other it is the wire, and must share the CPU.
	 */
	if (panel->ctrl.bus->offloaded)
		sched_set_fifo_low(sender->worker->task);

	return devm_add_action_or_reset(panel->dev, destroy_worker, sender->worker);
}
