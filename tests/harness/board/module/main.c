// SPDX-License-Identifier: GPL-2.0-only
/* Brings the board up, and holds the controls that concern all of it. */

#include <linux/module.h>

#include "board.h"
#include "touch.h"

DEFINE_RAW_SPINLOCK(board_lock);
bool board_logging = true;
struct dentry *board_controls;

static int sync_write(void *unused, u64 value)
{
	struct panel_socket *socket;
	unsigned long flags;

	raw_spin_lock_irqsave(&board_lock, flags);
	list_for_each_entry(socket, &board_sockets, link)
		parallel_flush(socket);
	raw_spin_unlock_irqrestore(&board_lock, flags);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(sync_fops, NULL, sync_write, "%llu\n");

static int __init board_init(void)
{
	int ret;

	board_controls = debugfs_create_dir("board", NULL);
	debugfs_create_bool("logging", 0600, board_controls, &board_logging);
	debugfs_create_file_unsafe("sync", 0200, board_controls, NULL, &sync_fops);
	overlay_init();
	model_time_init();

	ret = trace_open() ?: sockets_create() ?: touches_create() ?: mmio_init() ?:
	      platform_driver_register(&board_gpio_driver) ?:
	      platform_driver_register(&board_supply_driver) ?:
	      platform_driver_register(&board_pwm_driver) ?:
	      platform_driver_register(&board_smi_driver) ?:
	      platform_driver_register(&board_i2c_driver) ?:
	      platform_driver_register(&wf102_touch_driver) ?:
	      platform_driver_register(&board_spi_driver);
	/* Nothing is unwound, so the module must stay. The warning fails the test. */
	WARN(ret, "the board did not come up: %pe\n", ERR_PTR(ret));

	return 0;
}
module_init(board_init);

MODULE_DESCRIPTION("Emulated hosts and panel sockets for tftdrm's tests");
MODULE_LICENSE("GPL");
