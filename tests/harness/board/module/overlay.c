// SPDX-License-Identifier: GPL-2.0-only
/* Run-time overlays, for kernels with CONFIG_OF_OVERLAY. */

#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

#ifdef CONFIG_OF_OVERLAY
static u32 last_id;

/* The whole blob must come in one write. */
static ssize_t apply_write(struct file *file, const char __user *from, size_t length, loff_t *at)
{
	void *blob = memdup_user(from, length);
	int id = 0, ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);

#ifndef HAVE_OVERLAY_BASE
	ret = of_overlay_fdt_apply(blob, length, &id);
#else
	ret = of_overlay_fdt_apply(blob, length, &id, NULL);
#endif
	kfree(blob);
	if (ret) {
		of_overlay_remove(&id);
		return ret;
	}
	last_id = id;

	return length;
}

static const struct file_operations apply_fops = {
	.write = apply_write,
};

static int remove_write(void *unused, u64 value)
{
	int id = value;

	return of_overlay_remove(&id);
}
DEFINE_DEBUGFS_ATTRIBUTE(remove_fops, NULL, remove_write, "%llu\n");
#endif

void overlay_init(void)
{
#ifdef CONFIG_OF_OVERLAY
	struct dentry *controls = debugfs_create_dir("overlay", board_controls);

	debugfs_create_file("apply", 0200, controls, NULL, &apply_fops);
	debugfs_create_u32("last_id", 0400, controls, &last_id);
	debugfs_create_file_unsafe("remove", 0200, controls, NULL, &remove_fops);
#endif
}
