// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send updates from a thread, so that one frame is drawn, converted and planned
 * while the one before is on the wire.
 */

#include <linux/device.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "compat/kthread.h"
#include "flush/rules.h"
#include "flush/updater.h"

static void make_plan(struct tftdrm_updater *updater)
{
	struct tftdrm_span damage = { updater->damage.y1, updater->damage.y2 };
	struct tftdrm_plan_rules *rules = &updater->diff.rules;

	if (updater->plan)
		return;

	*rules = tftdrm_plan_rules(updater->output.panel, updater->slow_updates);
	rules->scan = updater->scan;
	/* A panel that is not showing is about to be painted whole. */
	if (tftdrm_output_state(&updater->output) != TFTDRM_OUTPUT_SHOWING)
		rules->interlace_ns = 0;

	updater->plan = tftdrm_diff_plan(&updater->diff, damage, updater->new_scene);
}

/* Bring the shown frame up to the pending one, and return the plan that does so on the panel. */
static const struct tftdrm_plan *take_pending(struct tftdrm_updater *updater)
{
	struct tftdrm_scan scan = tftdrm_pacer_scan(&updater->pacer);
	const struct tftdrm_plan *plan;
	bool flip;

	mutex_lock(&updater->lock);
	if (!scan.period != !updater->scan.period)
		updater->plan = NULL;
	updater->scan = scan;
	make_plan(updater);
	plan = updater->plan;
	tftdrm_diff_take(&updater->diff, plan);
	updater->plan = NULL;
	updater->slow_updates = tftdrm_count_slow_updates(updater->output.panel, plan,
							  updater->slow_updates);
	updater->new_scene &= !plan->count && !plan->scrolls;
	if (!plan->interlace)
		updater->damage = (struct drm_rect){ };
	flip = updater->request == TFTDRM_REQUEST_FLIP;
	WRITE_ONCE(updater->request, TFTDRM_REQUEST_NONE);
	mutex_unlock(&updater->lock);

	if (flip)
		complete(&updater->taken);

	return plan;
}

/*
 * On an offloaded bus the thread sleeps but for moments, in each of which the
 * wire is idle. On any other it is the wire, and must share the CPU.
 */
static void choose_priority(struct tftdrm_updater *updater)
{
	bool offloaded = READ_ONCE(updater->output.panel->ctrl.bus->offloaded);

	if (offloaded && !updater->realtime)
		sched_set_fifo_low(current);
	else if (!offloaded && updater->realtime)
		sched_set_normal(current, 0);
	updater->realtime = offloaded;
}

static void update_work(struct kthread_work *work)
{
	struct tftdrm_updater *updater = container_of(work, struct tftdrm_updater, work.work);
	bool showing = tftdrm_output_state(&updater->output) == TFTDRM_OUTPUT_SHOWING;
	int request = READ_ONCE(updater->request);
	struct tftdrm_timetable timetable;
	const struct tftdrm_plan *plan;

	/* What came while the last run waited for its turn went with that run. */
	if (request == TFTDRM_REQUEST_NONE)
		return;

	choose_priority(updater);
	tftdrm_pacer_wait(&updater->pacer, showing, request == TFTDRM_REQUEST_FLIP);
	plan = take_pending(updater);

	tftdrm_output_prepare(&updater->output, plan);
	timetable = tftdrm_pacer_schedule(&updater->pacer, plan);
	tftdrm_output_update(&updater->output, plan, &timetable);
	if (plan->interlace)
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
	tftdrm_window_include(&updater->damage, damage);
	updater->plan = NULL;
	mutex_unlock(&updater->lock);
}

/*
 * Wait until the thread has taken what was drawn, which is when the update
 * before has left the wire. The caller paces its flips, and makes one at a time.
 */
void tftdrm_updater_flip(struct tftdrm_updater *updater)
{
	/* The thread could plan too, but the wire would idle meanwhile. */
	mutex_lock(&updater->lock);
	make_plan(updater);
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
	tftdrm_diff_forget(&updater->diff);
	updater->plan = NULL;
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
	u32 *marks = NULL;

	frame->width = drm_rect_width(&panel->area);
	frame->height = drm_rect_height(&panel->area);
	frame->cpp = tftdrm_depth_cpp(panel->depth);
	frame->pitch = ALIGN(frame->width * frame->cpp, TFTDRM_ROW_ALIGN);
	updater->shown = *frame;

	frame->pixels = alloc_buffer(updater, panel->dev, frame->height * frame->pitch);
	updater->shown.pixels = alloc_buffer(updater, panel->dev, frame->height * frame->pitch);
	if (!frame->pixels || !updater->shown.pixels)
		return -ENOMEM;

	if (tftdrm_bus_has_cheap_windows(panel->ctrl.bus)) {
		marks = alloc_buffer(updater, panel->dev,
				     TFTDRM_DIFF_PLANS * tftdrm_marks_size(frame));
		if (!marks)
			return -ENOMEM;
	}

	tftdrm_diff_init(&updater->diff, &updater->pending, &updater->shown, marks);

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

	return devm_add_action_or_reset(panel->dev, destroy_worker, updater->worker);
}

/* The thread and the frames are device-managed. */
int tftdrm_updater_init(struct tftdrm_updater *updater, struct tftdrm_panel *panel)
{
	int ret;

	mutex_init(&updater->lock);
	init_completion(&updater->taken);
	kthread_init_delayed_work(&updater->work, update_work);
	tftdrm_pacer_init(&updater->pacer, panel, &updater->sync);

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
