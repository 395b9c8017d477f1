// SPDX-License-Identifier: GPL-2.0-only
/* The SMI's registers, and what a driver must not do to them. */

#include "smi.h"

enum smi_register {
	CS = 0x00, L = 0x04, A = 0x08, D = 0x0c, DSR0 = 0x10, DSW3 = 0x2c, DMC = 0x30, DCS = 0x34,
	DA = 0x38, DD = 0x3c, FD = 0x40, REGISTERS_SIZE = 0x100,
};

#define SETTINGS_AT_RESET	0x0101000c
#define DMC_AT_RESET		0x00c10820
#define CS_WRITE_1_TO_CLEAR	(CS_DONE | CS_SETERR | CS_AFERR)
#define CS_MUST_BE_ZERO		(CS_PAD | CS_TEEN | CS_PVMODE | CS_PRDY | CS_INTERRUPTS)
#define CS_KEPT			(CS_ENABLE | CS_WRITE | CS_PXLDAT)

/* No time is published, so a cleared ENABLE is seen once more, and falls at the next read. */
#define ENABLE_LAG_READS	2

static bool is_enabled(const struct smi *smi)
{
	return smi->cs & CS_ENABLE || smi->dcs & DCS_ENABLE;
}

static bool is_busy(const struct smi *smi)
{
	return smi->cs & CS_ACTIVE || smi->direct_active;
}

static bool can_start(struct smi *smi)
{
	if (!is_enabled(smi))
		misuse(smi->node, "START while disabled");
	else if (is_busy(smi))
		misuse(smi->node, "START before the last transfer is done");
	else if (!smi->clock_runs)
		misuse(smi->node, "START while the clock is gated");
	else
		return true;

	return false;
}

static void stop_if_disabled(struct smi *smi)
{
	if (is_enabled(smi))
		return;

	smi->cs &= ~CS_ACTIVE;
	smi->direct_active = false;
	smi->stalled = false;
}

static void write_cs(struct smi *smi, u32 value)
{
	if (value & CS_MUST_BE_ZERO)
		misuse(smi->node, "bits %#lx of CS must stay zero", value & CS_MUST_BE_ZERO);

	if (smi->cs & CS_ENABLE)
		smi->cs_lag = value & CS_ENABLE ? 0 : ENABLE_LAG_READS;
	smi->cs &= ~(CS_KEPT | (value & CS_WRITE_1_TO_CLEAR));
	smi->cs |= value & CS_KEPT;
	if (value & CS_CLEAR)
		smi->fill = 0;
	stop_if_disabled(smi);
	if (value & CS_START && can_start(smi))
		smi_start_programmed(smi);
}

static void write_dcs(struct smi *smi, u32 value)
{
	if (smi->dcs & DCS_ENABLE)
		smi->dcs_lag = value & DCS_ENABLE ? 0 : ENABLE_LAG_READS;
	smi->dcs = (smi->dcs & DCS_DONE & ~value) | (value & (DCS_ENABLE | DCS_WRITE));
	stop_if_disabled(smi);
	if (value & DCS_START && can_start(smi))
		smi_start_direct(smi);
}

static void write_fifo(struct smi *smi, u32 value)
{
	if (smi->fill < SMI_FIFO_WORDS) {
		smi->fifo[smi->fill++] = value;
		return;
	}
	smi->cs |= CS_AFERR;
	misuse(smi->node, "AFERR: a write to the full FIFO");
}

/* The registers that only hold a value; NULL for any other offset. */
static u32 *plain_register(struct smi *smi, u32 offset)
{
	switch (offset) {
	case L:
		return &smi->length;
	case A:
		return &smi->address;
	case DSR0 ... DSW3:
		return &smi->settings[(offset - DSR0) / 8][offset / 4 % 2];
	case DMC:
		return &smi->dmc;
	case DA:
		return &smi->direct_address;
	case DD:
		return &smi->direct_data;
	default:
		misuse(smi->node, "an access at %#x, where there is nothing to be had", offset);
		return NULL;
	}
}

static void write_plain(struct smi *smi, u32 offset, u32 value)
{
	u32 *plain = plain_register(smi, offset);

	if (offset <= DSW3 && (is_enabled(smi) || smi->cs_lag || smi->dcs_lag)) {
		smi->cs |= CS_SETERR;
		misuse(smi->node, "SETERR: a write at %#x while enabled", offset);
	}
	if (offset >= DA && smi->direct_active)
		misuse(smi->node, "a write at %#x during a direct cycle", offset);
	if (plain)
		*plain = value;
}

static void write_register(struct smi *smi, u32 offset, u32 value)
{
	if (offset == CS)
		write_cs(smi, value);
	else if (offset == DCS)
		write_dcs(smi, value);
	else if (offset == D)
		write_fifo(smi, value);
	else
		write_plain(smi, offset, value);
}

static bool still_reads_enabled(u32 *lag)
{
	return *lag && --*lag;
}

static u32 read_register(struct smi *smi, u32 offset)
{
	u32 *plain;

	if (offset == CS)
		return smi->cs | (still_reads_enabled(&smi->cs_lag) ? CS_ENABLE : 0) |
		       (smi->fill < SMI_FIFO_WORDS / 4 ? CS_TXW : 0) |
		       (smi->fill < SMI_FIFO_WORDS ? CS_TXD : 0) | (smi->fill ? 0 : CS_TXE);
	if (offset == DCS)
		return smi->dcs | (still_reads_enabled(&smi->dcs_lag) ? DCS_ENABLE : 0);
	if (offset == FD)
		return smi->fill % SMI_FIFO_WORDS;
	if (offset == L && smi->cs & CS_ACTIVE)
		return smi->made;

	plain = plain_register(smi, offset);

	return plain ? *plain : 0;
}

/*
 * Writes come as fast as the driver makes them, so that they can overrun the FIFO.
 * A read takes all the time of its abort, or polls would be many and time out.
 */
static void smi_access(struct registers *registers, struct access *access)
{
	struct smi *smi = container_of(registers, struct smi, registers);

	if (access->load)
		access->time_ns = ktime_get_ns();

	raw_spin_lock(&smi->lock);
	smi_advance(smi, access->time_ns);
	if (access->load) {
		access->value = read_register(smi, access->offset);
	} else {
		write_register(smi, access->offset, access->value);
		smi_advance(smi, access->time_ns);
	}
	smi_dma_schedule(smi);
	raw_spin_unlock(&smi->lock);
}

/* The cycles that were due met the pins as they were. */
void smi_pins_changed(struct smi *smi)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&smi->lock, flags);
	smi_advance(smi, ktime_get_ns());
	smi_dma_schedule(smi);
	smi->selected = !pin_level(smi->socket, TRACE_PIN_CS, false);
	raw_spin_unlock_irqrestore(&smi->lock, flags);
}

static struct panel_socket *socket_on(struct device_node *node)
{
	struct panel_socket *socket;

	list_for_each_entry(socket, &board_sockets, link) {
		if (socket->parallel.smi_node == node)
			return socket;
	}

	return NULL;
}

static int board_smi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct smi *smi = devm_kzalloc(dev, sizeof(*smi), GFP_KERNEL);
	struct dentry *controls;
	int ret;

	if (!smi)
		return -ENOMEM;
	smi->node = dev->of_node;
	smi->socket = socket_on(smi->node);
	if (!smi->socket)
		return -ENODEV;

	raw_spin_lock_init(&smi->lock);
	memset32(smi->settings[0], SETTINGS_AT_RESET, sizeof(smi->settings) / sizeof(u32));
	smi->dmc = DMC_AT_RESET;
	smi->selected = !pin_level(smi->socket, TRACE_PIN_CS, false);
	smi->registers_only = of_property_read_bool(smi->node, "registers-only");
	smi->clock_runs = smi->registers_only;
	smi->registers = (struct registers) {
		.address = smi->socket->parallel.address,
		.size = REGISTERS_SIZE,
		.bits = 32,
		.access = smi_access,
	};

	controls = debugfs_create_dir(smi->node->full_name, board_controls);
	debugfs_create_u32("stall_after", 0600, controls, &smi->stall_after);
	debugfs_create_u32("stalls", 0600, controls, &smi->stalls);
	debugfs_create_u32("transfers", 0600, controls, &smi->dma.transfers);

	ret = smi_clock_register(smi, dev) ?: smi_dma_register(smi, dev) ?:
	      registers_add(&smi->registers, controls);
	if (!ret)
		smi->socket->parallel.smi = smi;

	return ret;
}

static const struct of_device_id board_smi_ids[] = {
	{ .compatible = "tftdrm-test,smi" },
	{ }
};

struct platform_driver board_smi_driver = {
	.probe = board_smi_probe,
	.driver = {
		.name = "board-smi",
		.of_match_table = board_smi_ids,
		.suppress_bind_attrs = true,
	},
};
