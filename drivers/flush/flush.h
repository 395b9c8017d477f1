/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's thread: it takes a frame, sends it, and recovers from whatever fails. */
#ifndef TFTDRM_FLUSH_FLUSH_H
#define TFTDRM_FLUSH_FLUSH_H

#include <linux/bitmap.h>
#include <linux/completion.h>
#include <linux/kthread.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>

#include "panel/panel.h"
#include "sync/pacer.h"
#include "sync/sync.h"

/* health.c */

enum tftdrm_answer {
	TFTDRM_ANSWER_UNKNOWN,
	TFTDRM_ANSWER_OK,
	TFTDRM_ANSWER_NONE,
	TFTDRM_ANSWER_WRONG_ID,
};

/**
 * struct tftdrm_health - what a readable panel says about itself
 * @answer: how it answered when it was last lit
 * @armed: it has once said that it is running, so its word is worth acting on
 * @power_mode: its last answer to MIPI_DCS_GET_POWER_MODE
 * @polls_asleep: how many polls in a row have found it asleep
 */
struct tftdrm_health {
	enum tftdrm_answer answer;
	bool armed;
	u8 power_mode;
	unsigned int polls_asleep;
};

void tftdrm_health_identify(struct tftdrm_health *health, struct tftdrm_panel *panel);
bool tftdrm_health_poll(struct tftdrm_health *health, struct tftdrm_panel *panel);

/* send.c */

/**
 * struct tftdrm_update - what takes a panel from one frame to the next
 * @scroll: as it is afterwards. The windows are written to where this has their rows.
 * @scrolls: it differs from the one before, and is sent first
 * @plan: the windows,
 * @field: and which of their lines are sent
 */
struct tftdrm_update {
	struct tftdrm_scroll scroll;
	bool scrolls;
	struct tftdrm_plan plan;
	struct tftdrm_field field;
};

int tftdrm_send_update(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
		       const struct tftdrm_update *update, struct tftdrm_pacer *pacer);

/* output.c */

/* docs/tfttest.md says what each counts. */
struct tftdrm_counters {
	atomic64_t frames;
	atomic64_t windows;
	atomic64_t errors;
	atomic64_t scrolls;
	atomic64_t recoveries;
};

/**
 * enum tftdrm_output_state - how far a panel has come towards showing its frame
 * @TFTDRM_OUTPUT_OFF: it is disabled, and no work is queued
 * @TFTDRM_OUTPUT_ENABLED: its registers are unknown
 * @TFTDRM_OUTPUT_SET_UP: its registers are believed right
 * @TFTDRM_OUTPUT_SHOWING: it has been lit since they were written
 *
 * Recovery climbs these in order. A fault only steps back down.
 */
enum tftdrm_output_state {
	TFTDRM_OUTPUT_OFF,
	TFTDRM_OUTPUT_ENABLED,
	TFTDRM_OUTPUT_SET_UP,
	TFTDRM_OUTPUT_SHOWING,
};

enum tftdrm_system_state { TFTDRM_SYSTEM_RUNNING, TFTDRM_SYSTEM_SUSPENDED, TFTDRM_SYSTEM_DOWN };

/**
 * struct tftdrm_output - keeps a panel showing a frame. Only output.c writes it.
 * @panel: the panel
 * @frame: what it should hold; changed only by @worker's thread
 * @worker: the thread
 * @retry: tries again what failed
 * @poll: asks a readable panel how it is
 * @repaint: the periodic resend
 * @repaint_ms: its interval, or 0
 * @counters: statistics
 * @lock: guards @panel and all that follows
 * @state: the panel's
 * @system_state: decides how the panel is left when it is disabled
 * @lost: the rows of @frame that the panel may not hold
 * @health: what the panel says
 * @retry_ms: how long @retry was last put off, or 0 if all is well
 * @fault: why the last recovery failed; may be read without @lock
 * @log_limit: for failures
 */
struct tftdrm_output {
	struct tftdrm_panel *panel;
	const struct tftdrm_frame *frame;
	struct kthread_worker *worker;
	struct kthread_delayed_work retry;
	struct kthread_delayed_work poll;
	struct kthread_delayed_work repaint;
	u32 repaint_ms;
	struct tftdrm_counters counters;

	struct mutex lock;	/* see above */
	enum tftdrm_output_state state;
	enum tftdrm_system_state system_state;
	DECLARE_BITMAP(lost, TFTDRM_MAX_ROWS);
	struct tftdrm_health health;
	unsigned int retry_ms;
	enum tftdrm_fault fault;
	struct ratelimit_state log_limit;
};

int tftdrm_output_init(struct tftdrm_output *output, struct tftdrm_panel *panel,
		       const struct tftdrm_frame *frame, struct kthread_worker *worker);
void tftdrm_output_enable(struct tftdrm_output *output);
void tftdrm_output_disable(struct tftdrm_output *output);
void tftdrm_output_set_system_state(struct tftdrm_output *output, enum tftdrm_system_state state);
void tftdrm_output_update(struct tftdrm_output *output, const struct tftdrm_update *update,
			  struct tftdrm_pacer *pacer);

/* A user's raw commands. Both fail with -EHOSTDOWN unless the panel is set up. */
int tftdrm_output_write(struct tftdrm_output *output, u8 command, const u8 *params, size_t len);
int tftdrm_output_read(struct tftdrm_output *output, u8 command, u8 *answer, size_t len);

static inline enum tftdrm_output_state tftdrm_output_state(const struct tftdrm_output *output)
{
	return READ_ONCE(output->state);
}

/* updater.c */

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
