/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the controller's scan is, and the vblank that follows it. */
#ifndef TFTDRM_SYNC_SYNC_H
#define TFTDRM_SYNC_SYNC_H

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/spinlock.h>

struct drm_crtc;
struct tftdrm_panel;
struct tftdrm_sync;

/**
 * struct tftdrm_refresh - one pass of the controller over the panel
 * @start: when its blanking began,
 * @uncertainty_ns: or up to this much earlier
 * @period_ns: how long it takes, as measured: oscillators are several percent off
 * @lines: its lines, with the blanking
 */
struct tftdrm_refresh {
	ktime_t start;
	s32 uncertainty_ns;
	s32 period_ns;
	int lines;
};

/**
 * struct tftdrm_sync_ops - a source of the scan's position. Each member is optional.
 * @init: at probe; takes device-managed resources, and sets &tftdrm_sync.source
 * @start: begin to watch the scan
 * @stop: cease to
 * @find_refresh: describe a recent refresh, if that is possible; may sleep for a few
 */
struct tftdrm_sync_ops {
	int (*init)(struct tftdrm_sync *sync);
	void (*start)(struct tftdrm_sync *sync);
	void (*stop)(struct tftdrm_sync *sync);
	bool (*find_refresh)(struct tftdrm_sync *sync, struct tftdrm_refresh *refresh);
};

extern const struct tftdrm_sync_ops tftdrm_te_ops, tftdrm_scanline_ops;

/**
 * struct tftdrm_vblank - a timer that ticks once a refresh, and that a source keeps in step
 * @crtc: told of each tick; NULL while that is off
 * @timer: runs while @enabled
 * @lock: guards all else
 * @enabled: DRM wants the ticks
 * @count: the ticks so far, including those that nobody wanted
 * @unreported: @crtc has yet to be told of the last
 * @last: the time of that one
 * @next: and of the next
 * @period_ns: from that to the one after
 */
struct tftdrm_vblank {
	struct drm_crtc *crtc;
	struct hrtimer timer;
	spinlock_t lock;	/* see above */
	bool enabled;
	u32 count;
	bool unreported;
	ktime_t last;
	ktime_t next;
	u32 period_ns;
};

/**
 * struct tftdrm_sync - the scan and the vblank of one panel
 * @panel: the panel
 * @ops: its source: TE, get_scanline, or none but the timer
 * @source: for the use of @ops
 * @vblank: the timer
 * @worker: the panel's thread, which owns all that follows and makes all calls of @ops
 * @watch_work: keeps the source going while it is used, and stops it afterwards
 * @watching: the source has been started
 * @last_used: when a vblank or an update last needed it
 * @status: whether it last found a refresh; for sysfs
 */
struct tftdrm_sync {
	const struct tftdrm_panel *panel;
	const struct tftdrm_sync_ops *ops;
	void *source;
	struct tftdrm_vblank vblank;

	struct kthread_worker *worker;
	struct kthread_delayed_work watch_work;
	bool watching;
	ktime_t last_used;
	enum { TFTDRM_SYNC_UNKNOWN, TFTDRM_SYNC_LOCKED, TFTDRM_SYNC_LOST } status;
};

int tftdrm_sync_init(struct tftdrm_sync *sync, const struct tftdrm_panel *panel,
		     struct kthread_worker *worker);
bool tftdrm_sync_find_refresh(struct tftdrm_sync *sync, struct tftdrm_refresh *refresh);
void tftdrm_sync_stop(struct tftdrm_sync *sync);

/* For the CRTC. All but the first two may be called in atomic context. */
void tftdrm_sync_vblank_on(struct tftdrm_sync *sync, struct drm_crtc *crtc);
void tftdrm_sync_vblank_off(struct tftdrm_sync *sync, struct drm_crtc *crtc);
int tftdrm_sync_enable_vblank(struct tftdrm_sync *sync);
void tftdrm_sync_disable_vblank(struct tftdrm_sync *sync);
u32 tftdrm_sync_last_vblank(struct tftdrm_sync *sync, ktime_t *time);

/* For the sources, in any context. */
void tftdrm_sync_expect_vblank(struct tftdrm_sync *sync, ktime_t time, u32 period_ns);

#endif
