/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_UPDATER_H
#define TFTDRM_FLUSH_UPDATER_H

#include <linux/completion.h>

#include "flush/output.h"
#include "sync/sync.h"

/**
 * struct tftdrm_updater - the thread that takes the newest picture to the panel
 * @output: the panel, as the thread sees it
 * @sync: its scan and vblank
 * @worker: the thread
 * @work: takes @pending and sends it
 * @taken: completed when a flip has been taken
 * @buffer_bytes: the memory of the two frames, and of the plans' bitmaps
 * @lock: guards all that follows. It is never held while anyone waits for the bus.
 * @pending: the newest picture
 * @shown: the picture that the panel should hold. Only the thread writes it, and
 *	so reads it without the lock.
 * @damage: the bounds of what was drawn in @pending since it was last taken
 * @new_scene: it was drawn by another program than @shown
 * @pacer: when to send. Only the thread writes it, and it locks just for what plans read.
 * @changes: from @shown to @pending, if @planned
 * @updates: room for two, so that one is planned while the other is sent
 * @next: that for @changes, if @planned
 * @last: that which was last taken
 * @planned: nothing has been drawn since @next was planned
 * @request: why the thread should take @pending
 */
struct tftdrm_updater {
	struct tftdrm_output output;
	struct tftdrm_sync sync;
	struct kthread_worker *worker;
	struct kthread_delayed_work work;
	struct completion taken;
	size_t buffer_bytes;

	struct mutex lock;	/* see above */
	struct tftdrm_frame pending;
	struct tftdrm_frame shown;
	struct drm_rect damage;
	bool new_scene;
	struct tftdrm_pacer pacer;
	struct tftdrm_changes changes;
	struct tftdrm_update updates[2];
	struct tftdrm_update *next;
	struct tftdrm_update *last;
	bool planned;
	enum { TFTDRM_REQUEST_NONE, TFTDRM_REQUEST_DAMAGE, TFTDRM_REQUEST_FLIP } request;
};

int tftdrm_updater_init(struct tftdrm_updater *updater, struct tftdrm_panel *panel);
void tftdrm_updater_enable(struct tftdrm_updater *updater);
void tftdrm_updater_disable(struct tftdrm_updater *updater);

const struct tftdrm_frame *tftdrm_updater_begin_drawing(struct tftdrm_updater *updater);
void tftdrm_updater_begin_scene(struct tftdrm_updater *updater);
void tftdrm_updater_end_drawing(struct tftdrm_updater *updater, const struct drm_rect *damage);

/* Two ways to have what was drawn sent, while the updater is enabled. */
void tftdrm_updater_flip(struct tftdrm_updater *updater);
void tftdrm_updater_queue(struct tftdrm_updater *updater, unsigned int delay_ms);

#endif
