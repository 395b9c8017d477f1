// SPDX-License-Identifier: GPL-2.0-only
/*
 * debugfs: the CRTC's CRC source, and the "command" file as mipi_dbi drivers have
 * it: write a command and its parameters in hex, or read the status registers.
 *
 * The helpers' own file would cut into a frame, and could not tell the output that
 * its idea of the panel no longer holds.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_vblank.h>

#include <video/mipi_display.h>

#include "kms/kms.h"

#define MAX_LINE (8 * TFTDRM_MAX_PARAMS)

/* Returns the number of bytes. */
static int parse_hex(char *line, u8 bytes[1 + TFTDRM_MAX_PARAMS])
{
	int count = 0;
	char *word;

	while ((word = strsep(&line, " \t\r\n"))) {
		if (!*word)
			continue;
		if (count > TFTDRM_MAX_PARAMS)
			return -E2BIG;
		if (kstrtou8(word, 16, &bytes[count++]))
			return -EINVAL;
	}

	return count ?: -EINVAL;
}

static ssize_t command_write(struct file *file, const char __user *user, size_t size, loff_t *pos)
{
	struct tftdrm_device *tft = ((struct seq_file *)file->private_data)->private;
	u8 bytes[1 + TFTDRM_MAX_PARAMS];
	int count, idx, ret;
	char *line;

	if (size > MAX_LINE)
		return -E2BIG;

	line = memdup_user_nul(user, size);
	if (IS_ERR(line))
		return PTR_ERR(line);

	count = parse_hex(line, bytes);
	kfree(line);

	if (count < 0)
		return count;

	if (!drm_dev_enter(&tft->drm, &idx))
		return -ENODEV;

	ret = tftdrm_output_write(&tft->updater.output, bytes[0], bytes + 1, count - 1);
	drm_dev_exit(idx);

	return ret ?: size;
}

static int command_show(struct seq_file *seq, void *unused)
{
	struct tftdrm_device *tft = seq->private;
	int idx, ret = 0;

	if (!drm_dev_enter(&tft->drm, &idx))
		return -ENODEV;

	for (u8 command = MIPI_DCS_GET_POWER_MODE; command <= MIPI_DCS_GET_DIAGNOSTIC_RESULT;
	     command++) {
		u8 answer;

		ret = tftdrm_output_read(&tft->updater.output, command, &answer, 1);
		if (!ret)
			seq_printf(seq, "%02x: %02x\n", command, answer);
	}
	drm_dev_exit(idx);

	/* Not every chip has every register. */
	return ret == -EHOSTDOWN ? ret : 0;
}

static int command_open(struct inode *inode, struct file *file)
{
	return single_open(file, command_show, inode->i_private);
}

static const struct file_operations command_fops = {
	.owner = THIS_MODULE,
	.open = command_open,
	.read = seq_read,
	.write = command_write,
	.llseek = seq_lseek,
	.release = single_release,
};

void tftdrm_debugfs_init(struct drm_minor *minor)
{
	struct tftdrm_device *tft = to_tftdrm_device(minor->dev);

	debugfs_create_file("command", tft->panel.bus->readable ? 0600 : 0200,
			    minor->debugfs_root, tft, &command_fops);
}

static void crc_work(struct kthread_work *base)
{
	struct drm_vblank_work *work = to_drm_vblank_work(base);
	struct tftdrm_device *tft = container_of(work, struct tftdrm_device, crc.work);
	u64 frame = drm_crtc_vblank_count(&tft->crtc.base);
	u32 checksum;
	int idx;

	if (!drm_dev_enter(&tft->drm, &idx))
		return;

	checksum = tftdrm_plane_checksum(&tft->plane);
	drm_crtc_add_crc_entry(&tft->crtc.base, true, frame, &checksum);
	drm_vblank_work_schedule(work, frame + 1, true);
	drm_dev_exit(idx);
}

static void start_or_stop(struct tftdrm_crc *crc, struct drm_crtc *crtc)
{
	lockdep_assert_held(&crc->lock);

	if (crc->wanted && crc->vblank_on)
		drm_vblank_work_schedule(&crc->work, drm_crtc_vblank_count(crtc) + 1, true);
	else
		drm_vblank_work_cancel_sync(&crc->work);
}

/* Call after the vblank is switched on, and before it is switched off. */
void tftdrm_crc_set_vblank(struct drm_crtc *crtc, bool on)
{
	struct tftdrm_crc *crc = &to_tftdrm_device(crtc->dev)->crc;

	mutex_lock(&crc->lock);
	crc->vblank_on = on;
	start_or_stop(crc, crtc);
	mutex_unlock(&crc->lock);
}

int tftdrm_crc_set_source(struct drm_crtc *crtc, const char *source)
{
	struct tftdrm_crc *crc = &to_tftdrm_device(crtc->dev)->crc;

	mutex_lock(&crc->lock);
	crc->wanted = source;
	start_or_stop(crc, crtc);
	mutex_unlock(&crc->lock);

	return 0;
}

int tftdrm_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values)
{
	*values = 1;

	return source && strcmp(source, "auto") ? -EINVAL : 0;
}

void tftdrm_crc_init(struct drm_crtc *crtc)
{
	struct tftdrm_crc *crc = &to_tftdrm_device(crtc->dev)->crc;

	mutex_init(&crc->lock);
	drm_vblank_work_init(&crc->work, crtc, crc_work);
}
