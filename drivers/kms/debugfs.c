// SPDX-License-Identifier: GPL-2.0-only
/*
 * The debugfs "command" file, as mipi_dbi drivers have it: write a command and
 * its parameters in hex, or read the status registers.
 *
 * The helpers' own would cut into a frame, and could not tell the sender that
 * its idea of the panel no longer holds.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include <video/mipi_display.h>

#include "kms/device.h"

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

static int lock_panel(struct tftdrm_device *tft, int *idx)
{
	if (!drm_dev_enter(&tft->drm, idx))
		return -ENODEV;

	mutex_lock(&tft->sender.lock);
	if (tft->sender.set_up)
		return 0;

	mutex_unlock(&tft->sender.lock);
	drm_dev_exit(*idx);

	return -EHOSTDOWN;
}

static void unlock_panel(struct tftdrm_device *tft, int idx)
{
	mutex_unlock(&tft->sender.lock);
	drm_dev_exit(idx);
}

static ssize_t command_write(struct file *file, const char __user *user, size_t size, loff_t *pos)
{
	struct tftdrm_device *tft = ((struct seq_file *)file->private_data)->private;
	struct tftdrm_controller *ctrl = &tft->panel.ctrl;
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

	ret = count < 0 ? count : lock_panel(tft, &idx);
	if (ret)
		return ret;

	tftdrm_controller_send(ctrl, bytes[0], bytes + 1, count - 1);
	tftdrm_controller_settle(ctrl);
	ret = tftdrm_controller_result(ctrl);
	tftdrm_panel_forget_addresses(&tft->panel);
	tft->panel.scroll_stale = tft->panel.can_scroll;
	tft->sender.distrusted = true;
	unlock_panel(tft, idx);

	return ret ?: size;
}

static int command_show(struct seq_file *seq, void *unused)
{
	struct tftdrm_device *tft = seq->private;
	int idx, ret;

	ret = lock_panel(tft, &idx);
	if (ret)
		return ret;

	for (u8 command = MIPI_DCS_GET_POWER_MODE; command <= MIPI_DCS_GET_DIAGNOSTIC_RESULT;
	     command++) {
		u8 answer;

		if (!tftdrm_bus_read(tft->panel.ctrl.bus, command, &answer, 1))
			seq_printf(seq, "%02x: %02x\n", command, answer);
	}
	unlock_panel(tft, idx);

	return 0;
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

	debugfs_create_file("command", tft->panel.ctrl.bus->readable ? 0600 : 0200,
			    minor->debugfs_root, tft, &command_fops);
}
