// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send updates from a thread, so that one frame is drawn, converted and planned
 * while the one before is on the bus.
 */

#include <linux/device.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "compat/kernel.h"
#include "flush/flush.h"
#include "panel/panel.h"

/* No update that takes more refreshes than this can keep clear of the scan. */
#define MAX_REFRESHES 2

/* Plan the windows for the next update's scroll. Returns whether they cannot tear. */
static bool plan_windows(struct tftdrm_updater *updater, const struct tftdrm_cost *cost)
{
	const struct tftdrm_scroll *from = &updater->last->scroll, *to = &updater->next->scroll;
	bool scrolls = !tftdrm_scroll_equals(from, to);
	const struct tftdrm_pacer *pacer = &updater->pacer;
	struct tftdrm_plan *plan = &updater->next->plan;
	s64 slack, slack_in_bands;

	updater->next->scrolls = scrolls;
	tftdrm_scroll_plan(plan, &updater->changes, from, to, cost, false);
	if (!pacer->scan.period || tftdrm_plan_ns(plan, cost) > MAX_REFRESHES * pacer->scan.period)
		return false;

	slack = tftdrm_pacer_slack(pacer, plan, scrolls);
	if (slack > pacer->scan.period / 8)
		return true;

	/* Bands need more windows, but each can follow the scan more closely. */
	tftdrm_scroll_plan(plan, &updater->changes, from, to, cost, true);
	slack_in_bands = tftdrm_pacer_slack(pacer, plan, scrolls);
	if (slack_in_bands < slack)
		tftdrm_scroll_plan(plan, &updater->changes, from, to, cost, false);

	return max(slack, slack_in_bands) >= 0;
}

static void plan_scroll_and_windows(struct tftdrm_updater *updater, const struct tftdrm_cost *cost,
				    int step)
{
	const struct tftdrm_scroll *from = &updater->last->scroll;
	struct tftdrm_update *next = updater->next;
	struct tftdrm_scroll to;

	/* Another program's first picture replaces all, and its motion will lie elsewhere. */
	if (updater->new_scene && updater->changes.count) {
		next->scroll = (struct tftdrm_scroll){ };
		plan_windows(updater, cost);
		return;
	}

	to = tftdrm_scroll_choose(from, &updater->changes, step);
	next->scroll = to;
	if (plan_windows(updater, cost) || !next->scrolls || !updater->pacer.scan.period)
		return;

	/* Not tearing comes first. */
	next->scroll = *from;
	if (plan_windows(updater, cost))
		return;

	next->scroll = to;
	plan_windows(updater, cost);
}

static void plan_update(struct tftdrm_updater *updater)
{
	const struct tftdrm_config *config = updater->output.panel->config;
	struct tftdrm_span damage = { updater->damage.y1, updater->damage.y2 };
	const struct tftdrm_cost cost = tftdrm_bus_cost(config->bus);
	const struct tftdrm_field *last_field = &updater->last->field;
	struct tftdrm_update *next = updater->next;
	int step;

	if (updater->planned)
		return;

	tftdrm_find_changes(&updater->changes, &updater->pending, &updater->shown, damage);
	step = config->can_scroll ? tftdrm_find_step(&updater->changes) : 0;
	plan_scroll_and_windows(updater, &cost, step);
	updater->planned = true;

	/*
	 * A picture of two fields cannot be scrolled, so one that moves is made whole
	 * first. A panel that is not showing is about to be painted whole anyway.
	 */
	next->field = (struct tftdrm_field){ };
	if (config->interlace && !next->scrolls && !(step && last_field->lines) &&
	    tftdrm_output_state(&updater->output) == TFTDRM_OUTPUT_SHOWING &&
	    tftdrm_plan_ns(&next->plan, &cost) > MAX_REFRESHES * updater->pacer.period)
		next->field = tftdrm_field_choose(&next->plan, &cost, last_field);
}

/* Tell the pacer where the scan is, and how fast the bus. May sleep for a few refreshes. */
static void update_pacer(struct tftdrm_updater *updater)
{
	const struct tftdrm_config *config = updater->output.panel->config;
	struct tftdrm_scan scan = { };
	struct tftdrm_refresh refresh;

	if (tftdrm_output_state(&updater->output) == TFTDRM_OUTPUT_SHOWING &&
	    tftdrm_sync_find_refresh(&updater->sync, &refresh))
		scan = (struct tftdrm_scan){
			.start = refresh.start,
			.uncertainty = refresh.uncertainty_ns,
			.period = refresh.period_ns,
			.line = refresh.period_ns / refresh.lines,
			.lead_lines = refresh.lines - config->ram_height + config->area.y1,
		};

	mutex_lock(&updater->lock);
	if (!scan.period != !updater->pacer.scan.period)
		updater->planned = false;
	updater->pacer.scan = scan;
	updater->pacer.early = tftdrm_bus_min_cost(config->bus);
	updater->pacer.late = tftdrm_bus_max_cost(config->bus);
	mutex_unlock(&updater->lock);
}

/* Bring the shown frame up to the pending one, and return what does so on the panel. */
static const struct tftdrm_update *take_pending(struct tftdrm_updater *updater)
{
	const struct tftdrm_update *update;
	bool flip;

	mutex_lock(&updater->lock);
	plan_update(updater);
	update = updater->next;
	tftdrm_field_copy(&update->field, &update->plan, &updater->changes);
	swap(updater->next, updater->last);
	updater->planned = false;

	if (updater->changes.count)
		updater->new_scene = false;
	if (!update->field.lines)
		updater->damage = (struct drm_rect){ };
	flip = updater->request == TFTDRM_REQUEST_FLIP;
	WRITE_ONCE(updater->request, TFTDRM_REQUEST_NONE);
	mutex_unlock(&updater->lock);

	if (flip)
		complete(&updater->taken);

	return update;
}

static void update_work(struct kthread_work *work)
{
	struct tftdrm_updater *updater = container_of(work, struct tftdrm_updater, work.work);
	int request = READ_ONCE(updater->request);
	const struct tftdrm_update *update;

	/* What came while the last run waited for its turn went with that run. */
	if (request == TFTDRM_REQUEST_NONE)
		return;

	update_pacer(updater);
	tftdrm_sleep_until(tftdrm_pacer_next_slot(&updater->pacer, request == TFTDRM_REQUEST_FLIP,
						  ktime_get()));
	update = take_pending(updater);
	tftdrm_output_update(&updater->output, update, &updater->pacer);
	if (update->field.lines)
		tftdrm_updater_queue(updater, 0);
}

/* Lend out the pending frame. The thread cannot take half of a drawing. */
const struct tftdrm_frame *tftdrm_updater_begin_drawing(struct tftdrm_updater *updater)
{
	mutex_lock(&updater->lock);

	return &updater->pending;
}

/* While drawing: another program has taken over, so nothing in the picture stands still. */
void tftdrm_updater_begin_scene(struct tftdrm_updater *updater)
{
	lockdep_assert_held(&updater->lock);
	updater->new_scene = true;
}

void tftdrm_updater_end_drawing(struct tftdrm_updater *updater, const struct drm_rect *damage)
{
	tftdrm_rect_include(&updater->damage, damage);
	updater->planned = false;
	mutex_unlock(&updater->lock);
}

/*
 * Wait until the thread has taken what was drawn, which is when the update
 * before has left the bus. The caller paces its flips, and makes one at a time.
 */
void tftdrm_updater_flip(struct tftdrm_updater *updater)
{
	/* The thread could plan too, but the bus would idle meanwhile. */
	mutex_lock(&updater->lock);
	plan_update(updater);
	WRITE_ONCE(updater->request, TFTDRM_REQUEST_FLIP);
	mutex_unlock(&updater->lock);

	kthread_mod_delayed_work(updater->worker, &updater->work, 0);
	wait_for_completion_state(&updater->taken, TASK_IDLE);
}

/* Have what was drawn join the next update, and start one after @delay_ms if none comes. */
void tftdrm_updater_queue(struct tftdrm_updater *updater, unsigned int delay_ms)
{
	mutex_lock(&updater->lock);
	if (updater->request == TFTDRM_REQUEST_NONE)
		WRITE_ONCE(updater->request, TFTDRM_REQUEST_DAMAGE);
	mutex_unlock(&updater->lock);

	if (delay_ms)
		kthread_queue_delayed_work(updater->worker, &updater->work,
					   msecs_to_jiffies(delay_ms));
	else
		kthread_mod_delayed_work(updater->worker, &updater->work, 0);
}

/* Returns when the panel shows the pending frame, or has failed to for now. */
void tftdrm_updater_enable(struct tftdrm_updater *updater)
{
	tftdrm_output_enable(&updater->output);
	tftdrm_updater_flip(updater);
	kthread_flush_work(&updater->work.work);
}

/* The vblank must be off. Safe on a disabled updater, even once its device is gone. */
void tftdrm_updater_disable(struct tftdrm_updater *updater)
{
	if (tftdrm_output_state(&updater->output) == TFTDRM_OUTPUT_OFF)
		return;

	kthread_cancel_delayed_work_sync(&updater->work);
	tftdrm_sync_stop(&updater->sync);
	tftdrm_output_disable(&updater->output);

	mutex_lock(&updater->lock);
	updater->last->scroll = (struct tftdrm_scroll){ };
	updater->planned = false;
	mutex_unlock(&updater->lock);
}

static void free_buffer(void *buffer)
{
	kvfree(buffer);
}

static void *alloc_buffer(struct tftdrm_updater *updater, struct device *dev, size_t size)
{
	void *buffer = kvzalloc(size, GFP_KERNEL);

	if (!buffer || devm_add_action_or_reset(dev, free_buffer, buffer))
		return NULL;

	updater->buffer_bytes += size;

	return buffer;
}

static int alloc_frames(struct tftdrm_updater *updater, const struct tftdrm_panel *panel)
{
	struct tftdrm_frame *frame = &updater->pending;

	frame->width = drm_rect_width(&panel->config->area);
	frame->height = drm_rect_height(&panel->config->area);
	frame->cpp = tftdrm_depth_cpp(panel->config->depth);
	frame->pitch = ALIGN(frame->width * frame->cpp, TFTDRM_ROW_ALIGN);
	updater->shown = *frame;

	frame->pixels = alloc_buffer(updater, panel->dev, frame->height * frame->pitch);
	updater->shown.pixels = alloc_buffer(updater, panel->dev, frame->height * frame->pitch);
	if (!frame->pixels || !updater->shown.pixels)
		return -ENOMEM;

	for (int i = 0; i < 2 && tftdrm_bus_has_cheap_windows(panel->bus); i++) {
		struct tftdrm_plan *plan = &updater->updates[i].plan;

		plan->bitmap = alloc_buffer(updater, panel->dev, tftdrm_plan_bitmap_size(frame));
		if (!plan->bitmap)
			return -ENOMEM;
	}

	return 0;
}

static void destroy_worker(void *worker)
{
	kthread_destroy_worker(worker);
}

static int create_worker(struct tftdrm_updater *updater, const struct tftdrm_panel *panel)
{
	updater->worker = kthread_run_worker(0, "tftdrm/%s", dev_name(panel->dev));
	if (IS_ERR(updater->worker))
		return PTR_ERR(updater->worker);

	/*
	 * On an offloaded bus the thread sleeps but for moments, in each of which the
	 * bus is idle. On any other it moves each word itself, and must share the CPU.
	 */
	if (panel->bus->offloaded)
		sched_set_fifo_low(updater->worker->task);

	return devm_add_action_or_reset(panel->dev, destroy_worker, updater->worker);
}

/* The thread and the frames are device-managed. */
int tftdrm_updater_init(struct tftdrm_updater *updater, struct tftdrm_panel *panel)
{
	int ret;

	mutex_init(&updater->lock);
	init_completion(&updater->taken);
	kthread_init_delayed_work(&updater->work, update_work);
	updater->pacer.period = tftdrm_period_ns(panel->config);
	updater->next = &updater->updates[0];
	updater->last = &updater->updates[1];

	ret = alloc_frames(updater, panel);
	if (ret)
		return ret;

	ret = create_worker(updater, panel);
	if (ret)
		return ret;

	ret = tftdrm_sync_init(&updater->sync, panel, updater->worker);
	if (ret)
		return ret;

	return tftdrm_output_init(&updater->output, panel, &updater->shown, updater->worker);
}
