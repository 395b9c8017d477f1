// SPDX-License-Identifier: GPL-2.0-only
/* Sockets: their wiring from the device tree, their slow pins, and their controls. */

#include <linux/delay.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "board.h"
#include "touch.h"

#define WIRE_CELLS	3	/* the lines' node, the line, the enum pin */
#define MAX_MARK	128

/* Longer than any delay of a datasheet, and shorter than a driver's health poll. */
#define QUIET_MS	200
#define SETTLE_LIMIT_MS	(600 * MSEC_PER_SEC)

LIST_HEAD(board_sockets);

bool socket_is_alive(const struct panel_socket *socket)
{
	return pin_level(socket, TRACE_PIN_RESET, true) &&
	       pin_level(socket, TRACE_PIN_POWER, true) && pin_level(socket, TRACE_PIN_IO, true);
}

static noinline void slow_pin_changed(struct panel_socket *socket, int pin, bool level)
{
	unsigned long flags;

	if (socket->parallel.smi)
		smi_pins_changed(socket->parallel.smi);

	raw_spin_lock_irqsave(&board_lock, flags);
	parallel_flush(socket);
	trace_pin(socket->channel, pin, level);
	socket->activity++;
	if (pin <= TRACE_PIN_IO) {
		socket->serial.bits = 0;
		chip_reset(socket, true);
	}
	raw_spin_unlock_irqrestore(&board_lock, flags);
}

static void dc_changed(struct panel_socket *socket, bool level)
{
	struct tap *wr = &socket->pins[PIN_WR];

	socket->serial.dc_edges++;
	socket->activity++;
	if (!wr->lines)
		return;

	/* With logging off, only commands are heard, so that pixels cost what they would. */
	if (level && !board_logging)
		wr->lines->watched &= ~BIT(wr->line);
	else
		wr->lines->watched |= BIT(wr->line);
}

/* @moved: all the lines of the tap's chip that changed in the same call */
void socket_pin_changed(struct tap *tap, bool level, u32 moved)
{
	if (tap->pin == PIN_WR)
		parallel_wr_changed(tap->socket, level, tap->lines, moved);
	else if (tap->pin == PIN_RD)
		parallel_rd_changed(tap->socket, level);
	else if (tap->pin == PIN_DC)
		dc_changed(tap->socket, level);
	else if (tap->socket)
		slow_pin_changed(tap->socket, tap->pin, level);
	else
		touch_reset_changed(tap, level);
}

/* Under board_lock */
void socket_upset(struct panel_socket *socket)
{
	parallel_flush(socket);
	trace_put(socket->channel, TRACE_UPSET, ktime_get_ns(), NULL, 0, NULL, 0);
	socket->serial.bits = 0;
	chip_reset(socket, true);
}

static int upset_write(void *socket, u64 value)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&board_lock, flags);
	socket_upset(socket);
	raw_spin_unlock_irqrestore(&board_lock, flags);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(upset_fops, NULL, upset_write, "%llu\n");

/* Returns once the pins have been still for so many milliseconds, or QUIET_MS for 0. */
static int settle_write(void *data, u64 value)
{
	u32 quiet_ms = value ?: QUIET_MS;
	struct panel_socket *socket = data;

	for (u32 waited = 0; waited < SETTLE_LIMIT_MS; waited += quiet_ms) {
		unsigned long before = READ_ONCE(socket->activity);

		if (msleep_interruptible(quiet_ms))
			return -EINTR;
		if (before == READ_ONCE(socket->activity))
			return 0;
	}

	return -ETIMEDOUT;
}
DEFINE_DEBUGFS_ATTRIBUTE(settle_fops, NULL, settle_write, "%llu\n");

static ssize_t mark_write(struct file *file, const char __user *from, size_t length, loff_t *at)
{
	struct panel_socket *socket = file->private_data;
	char text[MAX_MARK];
	unsigned long flags;

	if (length > sizeof(text))
		return -EMSGSIZE;
	if (copy_from_user(text, from, length))
		return -EFAULT;

	raw_spin_lock_irqsave(&board_lock, flags);
	parallel_flush(socket);
	trace_put(socket->channel, TRACE_MARK, ktime_get_ns(), text, length, NULL, 0);
	raw_spin_unlock_irqrestore(&board_lock, flags);

	return length;
}

static const struct file_operations mark_fops = {
	.open = simple_open,
	.write = mark_write,
};

static void add_controls(struct panel_socket *socket, struct device_node *node)
{
	struct dentry *controls = debugfs_create_dir(node->full_name, board_controls);

	debugfs_create_u32("stuck_at", 0600, controls, &socket->stuck_at);
	debugfs_create_u32("te_broken", 0600, controls, &socket->te_broken);
	debugfs_create_u32("upset_after", 0600, controls, &socket->upset_after);
	debugfs_create_file_unsafe("upset", 0200, controls, socket, &upset_fops);
	debugfs_create_file_unsafe("settle", 0200, controls, socket, &settle_fops);
	debugfs_create_file("mark", 0200, controls, socket, &mark_fops);
	scan_init(socket, controls);
}

static int solder(struct panel_socket *socket, struct device_node *node, int first_cell)
{
	struct device_node *source = of_find_node_by_phandle(node_cell(node, "wires", first_cell));
	struct lines *lines = source ? lines_of(source) : NULL;
	u32 line = node_cell(node, "wires", first_cell + 1);
	u32 pin = node_cell(node, "wires", first_cell + 2);

	of_node_put(source);
	if (!lines || line >= MAX_LINES || pin >= NR_PINS)
		return -EINVAL;

	socket->pins[pin] = (struct tap) { .socket = socket, .line = line, .pin = pin };
	lines_attach(lines, &socket->pins[pin]);

	return 0;
}

static int socket_create(struct device_node *node)
{
	struct panel_socket *socket = kzalloc(sizeof(*socket), GFP_KERNEL);
	int cells = of_property_count_u32_elems(node, "wires");
	int ret = 0;

	if (!socket)
		return -ENOMEM;
	list_add_tail(&socket->link, &board_sockets);

	socket->channel = node_cell(node, "channel", 0);
	socket->stuck_at = NOT_STUCK;
	socket->chip.kind = node_cell(node, "chip", 0);
	socket->chip.crystal_hz = node_cell(node, "crystal-hz", 0);
	socket->serial.host = of_parse_phandle(node, "spi-host", 0);
	socket->serial.chip_select = node_cell(node, "chip-select", 0);
	socket->serial.frame_bits = node_cell(node, "frame-bits", 0);
	socket->serial.cs_tied = of_property_read_bool(node, "cs-tied");
	socket->serial.has_sdo = of_property_read_bool(node, "has-sdo");
	socket->parallel.width = node_cell(node, "data-lines", 0);
	socket->parallel.address = node_cell(node, "address", 0);
	socket->parallel.smi_node = of_parse_phandle(node, "smi-host", 0);
	te_init(socket);
	chip_reset(socket, true);
	add_controls(socket, node);

	for (int i = 0; i < cells && !ret; i += WIRE_CELLS)
		ret = solder(socket, node, i);

	return ret;
}

int sockets_create(void)
{
	struct device_node *node;
	int ret = 0;

	for_each_compatible_node(node, NULL, "tftdrm-test,socket")
		ret = ret ?: socket_create(node);

	return ret;
}
