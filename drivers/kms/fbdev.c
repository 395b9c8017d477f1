// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN. Programs and the console draw in a shadow buffer, from which a
 * worker copies the damage into the framebuffer.
 *
 * The shmem helpers' fbdev does not do. It shows a console that is half way
 * through a scroll, loses writes to a second page, and adds up to 50 ms to each
 * frame. In 6.12, mapping it also hangs the next unbind.
 */

#include <linux/console.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat/fbdev.h"
#include "kms/kms.h"

/* Over two refreshes of the slowest mode. */
#define VSYNC_TIMEOUT_MS 250

/* What fbdev's users last asked for, even if a DRM program had the display then. */
enum fbdev_state {
	FBDEV_UNUSED,
	FBDEV_SHOWN,
	FBDEV_BLANKED,
};

/**
 * struct tftdrm_fbdev - the fbdev of one device
 * @helper: DRM's, which owns the framebuffer
 * @client_funcs: those of the helper's client, but for restore
 * @state: whether the display is fbdev's to light
 * @defio: finds the pages that programs write through a mapping
 * @user_work: shows what programs have drawn
 * @console_work: shows what the console has drawn
 * @damage_lock: guards @damage
 * @damage: the bounds of what is yet to be copied
 * @modeset_lock: guards @awake, and is held while the panel is being enabled
 * @awake: the system is neither suspending nor shutting down
 */
struct tftdrm_fbdev {
	struct drm_fb_helper *helper;
	struct drm_client_funcs client_funcs;
	atomic_t state;
	struct fb_deferred_io defio;
	struct work_struct user_work;
	struct delayed_work console_work;
	spinlock_t damage_lock;		/* see above */
	struct drm_clip_rect damage;
	struct mutex modeset_lock;	/* see above */
	bool awake;
};

static const struct drm_clip_rect no_damage = { .x1 = U16_MAX, .y1 = U16_MAX };

static struct tftdrm_fbdev *to_fbdev(struct fb_info *info)
{
	return container_of(info->fbdefio, struct tftdrm_fbdev, defio);
}

static void copy_shadow(struct drm_fb_helper *helper, const struct drm_clip_rect *clip)
{
	const void *shadow = tftdrm_fb_info(helper)->screen_buffer;
	size_t pitch = helper->fb->pitches[0], cpp = helper->fb->format->cpp[0];

	for (unsigned int y = clip->y1; y < clip->y2; y++) {
		size_t offset = y * pitch + clip->x1 * cpp;

		iosys_map_memcpy_to(&helper->buffer->map, offset, shadow + offset,
				    (clip->x2 - clip->x1) * cpp);
	}
}

static struct drm_clip_rect copy_damage(struct tftdrm_fbdev *fbdev)
{
	struct drm_clip_rect clip = no_damage;

	spin_lock_irq(&fbdev->damage_lock);
	swap(clip, fbdev->damage);
	spin_unlock_irq(&fbdev->damage_lock);

	copy_shadow(fbdev->helper, &clip);

	return clip;
}

/*
 * Only the console sets a mode unasked, so without it a program would draw on a
 * dark panel. The commit is refused while a DRM program has the display.
 */
static void enable_if_unused(struct tftdrm_fbdev *fbdev)
{
	struct drm_plane *plane = &to_tftdrm_device(fbdev->helper->dev)->plane.base;
	bool unused;

	if (atomic_cmpxchg(&fbdev->state, FBDEV_UNUSED, FBDEV_SHOWN) == FBDEV_BLANKED)
		return;

	drm_modeset_lock(&plane->mutex, NULL);
	unused = !plane->state->fb;
	drm_modeset_unlock(&plane->mutex);

	mutex_lock(&fbdev->modeset_lock);
	if (unused && fbdev->awake)
		drm_client_modeset_commit(&fbdev->helper->client);
	mutex_unlock(&fbdev->modeset_lock);
}

static void show(struct tftdrm_fbdev *fbdev, struct drm_clip_rect *clip)
{
	struct drm_framebuffer *fb = fbdev->helper->fb;
	int idx;

	if (clip->y1 >= clip->y2 || !drm_dev_enter(fb->dev, &idx))
		return;

	enable_if_unused(fbdev);
	fb->funcs->dirty(fb, NULL, 0, 0, clip, 1);
	drm_dev_exit(idx);
}

static void user_work(struct work_struct *work)
{
	struct tftdrm_fbdev *fbdev = container_of(work, struct tftdrm_fbdev, user_work);
	struct drm_clip_rect clip = copy_damage(fbdev);

	show(fbdev, &clip);
}

/* The console scrolls by drawing every row anew, and half of that cannot be sent as a scroll. */
static void console_work(struct work_struct *work)
{
	struct tftdrm_fbdev *fbdev = container_of(work, struct tftdrm_fbdev, console_work.work);
	struct drm_clip_rect clip;

	console_lock();
	clip = copy_damage(fbdev);
	console_unlock();

	show(fbdev, &clip);
}

static void add_damage(struct tftdrm_fbdev *fbdev, u32 x1, u32 y1, u32 x2, u32 y2)
{
	const struct drm_framebuffer *fb = fbdev->helper->fb;
	struct drm_clip_rect *clip = &fbdev->damage;
	unsigned long flags;

	x2 = min(x2, fb->width);
	y2 = min(y2, fb->height);
	if (x1 >= x2 || y1 >= y2)
		return;

	spin_lock_irqsave(&fbdev->damage_lock, flags);
	clip->x1 = min_t(u32, clip->x1, x1);
	clip->y1 = min_t(u32, clip->y1, y1);
	clip->x2 = max_t(u32, clip->x2, x2);
	clip->y2 = max_t(u32, clip->y2, y2);
	spin_unlock_irqrestore(&fbdev->damage_lock, flags);
}

static void user_drew(struct fb_info *info, u32 start, u32 end)
{
	u32 pitch = info->fix.line_length;

	add_damage(to_fbdev(info), 0, start / pitch, U32_MAX, DIV_ROUND_UP(end, pitch));
	schedule_work(&to_fbdev(info)->user_work);
}

static void console_drew(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct tftdrm_fbdev *fbdev = to_fbdev(info);

	/* No worker may run again, and to wake one could hang the kernel's last words. */
	if (oops_in_progress)
		return;

	add_damage(fbdev, x, y, x + width, y + height);
	schedule_delayed_work(&fbdev->console_work, fbdev->defio.delay);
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
		user_drew(info, start, end);
}

static ssize_t fbdev_write(struct fb_info *info, const char __user *buf, size_t count, loff_t *pos)
{
	loff_t start = *pos;
	ssize_t ret = fb_sys_write(info, buf, count, pos);

	/* Even after an error, since older kernels fail a write past the end and keep the rest. */
	if (start < info->screen_size)
		user_drew(info, start, min_t(u64, start + count, info->screen_size));

	return ret;
}

/* On a screen that is smaller than one character, the console draws outside it. */
static bool is_inside(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	const struct drm_framebuffer *fb = to_fbdev(info)->helper->fb;

	return (u64)x + width <= fb->width && (u64)y + height <= fb->height;
}

static void fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	if (!is_inside(info, rect->dx, rect->dy, rect->width, rect->height))
		return;

	sys_fillrect(info, rect);
	console_drew(info, rect->dx, rect->dy, rect->width, rect->height);
}

static void fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (!is_inside(info, area->sx, area->sy, area->width, area->height) ||
	    !is_inside(info, area->dx, area->dy, area->width, area->height))
		return;

	sys_copyarea(info, area);
	console_drew(info, area->dx, area->dy, area->width, area->height);
}

static void fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (!is_inside(info, image->dx, image->dy, image->width, image->height))
		return;

	sys_imageblit(info, image);
	console_drew(info, image->dx, image->dy, image->width, image->height);
}

/* A program flips to a page the moment it has drawn it, before deferred I/O has noticed. */
static int fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	const struct drm_clip_rect page = {
		.y1 = var->yoffset,
		.x2 = helper->fb->width,
		.y2 = min(var->yoffset + info->var.yres, helper->fb->height),
	};

	copy_shadow(helper, &page);
	atomic_set(&to_fbdev(info)->state, FBDEV_SHOWN);

	return drm_fb_helper_pan_display(var, info);
}

static int fbdev_set_par(struct fb_info *info)
{
	atomic_set(&to_fbdev(info)->state, FBDEV_SHOWN);

	return drm_fb_helper_set_par(info);
}

static int fbdev_blank(int blank, struct fb_info *info)
{
	atomic_set(&to_fbdev(info)->state, blank == FB_BLANK_UNBLANK ? FBDEV_SHOWN : FBDEV_BLANKED);

	return drm_fb_helper_blank(blank, info);
}

bool tftdrm_fbdev_is_shown(struct drm_device *drm)
{
	return atomic_read(&to_tftdrm_device(drm)->fbdev->state) == FBDEV_SHOWN;
}

/* The helper's own wait raises a kernel warning if the CRTC is switched off meanwhile. */
static int fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long unused)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_crtc *crtc = &to_tftdrm_device(helper->dev)->crtc.base;
	u64 count;

	if (command != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	if (drm_crtc_vblank_get(crtc))
		return 0;

	count = drm_crtc_vblank_count(crtc);
	wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc), drm_crtc_vblank_count(crtc) != count,
			   msecs_to_jiffies(VSYNC_TIMEOUT_MS));
	drm_crtc_vblank_put(crtc);

	return 0;
}

static void fbdev_destroy(struct fb_info *info)
{
	struct tftdrm_fbdev *fbdev = to_fbdev(info);
	struct drm_fb_helper *helper = fbdev->helper;

	fb_deferred_io_cleanup(info);
	cancel_work_sync(&fbdev->user_work);
	cancel_delayed_work_sync(&fbdev->console_work);
	vfree(info->screen_buffer);

	drm_fb_helper_fini(helper);
	drm_client_buffer_vunmap(helper->buffer);
	drm_client_buffer_delete(helper->buffer);
	tftdrm_fbdev_client_release(helper);
}

static const struct fb_ops fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_read = fb_sys_read,
	.fb_write = fbdev_write,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_fillrect = fbdev_fillrect,
	.fb_copyarea = fbdev_copyarea,
	.fb_imageblit = fbdev_imageblit,
	.fb_check_var = drm_fb_helper_check_var,
	.fb_set_par = fbdev_set_par,
	.fb_setcmap = drm_fb_helper_setcmap,
	.fb_blank = fbdev_blank,
	.fb_pan_display = fbdev_pan_display,
	.fb_ioctl = fbdev_ioctl,
	.fb_compat_ioctl = fbdev_ioctl,
	.fb_destroy = fbdev_destroy,
};

static const struct drm_fb_helper_funcs helper_funcs = {
	TFTDRM_FB_HELPER_PROBE
};

static int create_shadow(struct fb_info *info, size_t size, struct fb_deferred_io *defio)
{
	int ret;

	/*
	 * The console draws in whole words, and programs map whole pages. A failure
	 * is reported by the client, and the device works on without fbdev.
	 */
	info->screen_buffer = __vmalloc(PAGE_ALIGN(size), GFP_KERNEL | __GFP_ZERO | __GFP_NOWARN);
	if (!info->screen_buffer)
		return -ENOMEM;

	info->screen_size = size;
	info->fix.smem_len = size;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->fbdefio = defio;

	ret = fb_deferred_io_init(info);
	if (ret)
		vfree(info->screen_buffer);

	return ret;
}

int tftdrm_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	u32 format = drm_mode_legacy_fb_format(sizes->surface_bpp, sizes->surface_depth);
	struct tftdrm_fbdev *fbdev = to_tftdrm_device(helper->dev)->fbdev;
	struct fb_info *info = tftdrm_fb_helper_get_info(helper);
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	if (IS_ERR(info))
		return PTR_ERR(info);

	buffer = drm_client_buffer_create_dumb(&helper->client, sizes->surface_width,
					       sizes->surface_height, format);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret)
		goto err_delete;

	ret = create_shadow(info, sizes->surface_height * buffer->fb->pitches[0], &fbdev->defio);
	if (ret)
		goto err_vunmap;

	fbdev->helper = helper;
	fbdev->client_funcs = *helper->client.funcs;
	fbdev->client_funcs.restore = tftdrm_fbdev_client_restore;
	helper->client.funcs = &fbdev->client_funcs;
	helper->funcs = &helper_funcs;
	helper->buffer = buffer;
	helper->fb = buffer->fb;
	info->fbops = &fbdev_ops;
	drm_fb_helper_fill_info(info, helper, sizes);

	return 0;

err_vunmap:
	drm_client_buffer_vunmap(buffer);
err_delete:
	drm_client_buffer_delete(buffer);

	return ret;
}

/* What is drawn last must not enable a panel that was switched off for the system's sake. */
void tftdrm_fbdev_set_awake(struct tftdrm_fbdev *fbdev, bool awake)
{
	if (!fbdev)
		return;

	mutex_lock(&fbdev->modeset_lock);
	fbdev->awake = awake;
	mutex_unlock(&fbdev->modeset_lock);
}

/* As in any DRM driver, the device works on without fbdev if this fails. */
void tftdrm_fbdev_setup(struct tftdrm_device *tft)
{
	struct tftdrm_fbdev *fbdev = drmm_kzalloc(&tft->drm, sizeof(*fbdev), GFP_KERNEL);

	if (!fbdev)
		return;

	/* Time for a program to finish its frame, and to have it sent before the next. */
	fbdev->defio.delay = max(nsecs_to_jiffies(tftdrm_period_ns(&tft->config) / 2), 1UL);
	fbdev->defio.deferred_io = fbdev_deferred_io;
	INIT_WORK(&fbdev->user_work, user_work);
	INIT_DELAYED_WORK(&fbdev->console_work, console_work);
	spin_lock_init(&fbdev->damage_lock);
	fbdev->damage = no_damage;
	mutex_init(&fbdev->modeset_lock);
	fbdev->awake = true;
	tft->fbdev = fbdev;

	tftdrm_fbdev_client_setup(&tft->drm, &helper_funcs,
				  tft->drm.mode_config.preferred_depth == 16 ? 16 : 32);
}
