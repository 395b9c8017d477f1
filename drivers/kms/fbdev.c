// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN: the kernel's emulation, made to show whatever is drawn, and promptly. */

#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_plane.h>

#include "compat/fbdev.h"
#include "kms/kms.h"

static struct tftdrm_fbdev *to_tftdrm_fbdev(struct fb_info *info)
{
	return container_of(info->fbops, struct tftdrm_fbdev, ops);
}

/* By the next vblank, a program that keeps pace with the panel may have drawn over its frame. */
static void damage_now_work(struct work_struct *work)
{
	struct drm_device *drm = container_of(work, struct tftdrm_fbdev, damage_now)->drm;
	struct drm_fb_helper *helper;
	struct drm_clip_rect clip = { .x1 = U16_MAX, .y1 = U16_MAX };
	int idx;

	/* The helper lives at least until the device is unplugged. */
	if (!drm_dev_enter(drm, &idx))
		return;

	helper = drm->fb_helper;
	spin_lock_irq(&helper->damage_lock);
	swap(clip, helper->damage_clip);
	spin_unlock_irq(&helper->damage_lock);

	if (clip.y1 < clip.y2)
		helper->fb->funcs->dirty(helper->fb, NULL, 0, 0, &clip, 1);
	drm_dev_exit(idx);
}

static void cancel_damage_now(struct drm_device *drm, void *work)
{
	cancel_work_sync(work);
}

/*
 * The helpers turn byte ranges into clips themselves, but lose every page
 * after the first, and in older kernels a write that ends its one row.
 */
static void damage_bytes(struct fb_info *info, u32 start, u32 end)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_clip_rect *clip = &helper->damage_clip;
	u32 y2 = min(DIV_ROUND_UP(end, info->fix.line_length), helper->fb->height);
	unsigned long flags;

	spin_lock_irqsave(&helper->damage_lock, flags);
	clip->x1 = 0;
	clip->x2 = helper->fb->width;
	clip->y1 = min_t(u32, clip->y1, start / info->fix.line_length);
	clip->y2 = max_t(u32, clip->y2, y2);
	spin_unlock_irqrestore(&helper->damage_lock, flags);

	schedule_work(TFTDRM_FB_DAMAGE_WAITS ? &to_tftdrm_fbdev(info)->damage_now :
					       &helper->damage_work);
}

static ssize_t fbdev_write(struct fb_info *info, const char __user *buf, size_t count, loff_t *pos)
{
	ssize_t written = to_tftdrm_fbdev(info)->write(info, buf, count, pos);

	if (written > 0)
		damage_bytes(info, *pos - written, *pos);

	return written;
}

static void fbdev_deferred_io(struct fb_info *info, struct list_head *pagerefs)
{
	struct fb_deferred_io_pageref *pageref;
	unsigned long start = ULONG_MAX, end = 0;

	list_for_each_entry(pageref, pagerefs, list) {
		start = min(start, pageref->offset);
		end = max(end, pageref->offset + PAGE_SIZE);
	}

	if (end)
		damage_bytes(info, start, end);
}

/*
 * Only the console sets a mode unasked, so without it a program would draw on a
 * dark panel. A blanked panel keeps its plane, and so stays dark; and the commit
 * is refused while a DRM program has the display.
 */
void tftdrm_fbdev_drawn(struct tftdrm_fbdev *fbdev, struct drm_plane *plane)
{
	struct drm_fb_helper *helper = plane->dev->fb_helper;
	bool unused;

	if (!helper)
		return;

	drm_modeset_lock(&plane->mutex, NULL);
	unused = !plane->state->fb;
	drm_modeset_unlock(&plane->mutex);

	mutex_lock(&fbdev->lock);
	if (unused && fbdev->awake)
		drm_client_modeset_commit(&helper->client);
	mutex_unlock(&fbdev->lock);
}

/* The console's last words must not light a panel that was switched off for the system's sake. */
void tftdrm_fbdev_set_awake(struct tftdrm_fbdev *fbdev, bool awake)
{
	mutex_lock(&fbdev->lock);
	fbdev->awake = awake;
	mutex_unlock(&fbdev->lock);
}

void tftdrm_fbdev_init(struct tftdrm_fbdev *fbdev, struct drm_device *drm, u32 period_ns)
{
	struct fb_info *info;

	mutex_init(&fbdev->lock);
	fbdev->awake = true;

	tftdrm_fbdev_setup(drm, drm->mode_config.preferred_depth == 16 ? 16 : 32);
	info = drm->fb_helper ? tftdrm_fb_info(drm->fb_helper) : NULL;
	if (!info || !info->fbdefio)
		return;

	fbdev->drm = drm;
	INIT_WORK(&fbdev->damage_now, damage_now_work);
	if (drmm_add_action(drm, cancel_damage_now, &fbdev->damage_now))
		return;

	fbdev->ops = *info->fbops;
	fbdev->write = fbdev->ops.fb_write;
	fbdev->ops.fb_write = fbdev_write;
	/* FBIO_WAITFORVSYNC, the only one, reads no argument, so it suits 32-bit programs too. */
	fbdev->ops.fb_compat_ioctl = fbdev->ops.fb_ioctl;

	mutex_lock(&info->lock);
	/* The device is registered, and write() takes no lock. */
	smp_store_release(&info->fbops, &fbdev->ops);
	tftdrm_unshare_defio(info, &fbdev->defio);
	info->fbdefio->deferred_io = fbdev_deferred_io;
	/* Time for a program to finish its frame, and to have it sent before the next. */
	info->fbdefio->delay = max(nsecs_to_jiffies(period_ns / 2), 1UL);
	mutex_unlock(&info->lock);
}
