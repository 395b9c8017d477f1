// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers of a Raspberry Pi's GPIO port, and the way from the CPU to them.
 *
 * Writes land at least "write-ps" apart. One that finds the way idle lands "late-ns" late,
 * and those that follow queue up behind it, whatever the CPU has waited between them.
 * A read returns only when all have landed.
 */

#include <linux/math64.h>
#include <linux/time64.h>

#include "board.h"

#define BCM_SET		0x1c
#define BCM_CLEAR	0x28
#define BCM_LEVEL	0x34

#define RP1_RIO_REG	1
#define RP1_OUT		0x0000
#define RP1_OE		0x0004
#define RP1_IN		0x0008
#define RP1_XOR		0x1000
#define RP1_SET		0x2000
#define RP1_CLEAR	0x3000

struct port {
	struct registers registers;
	struct lines *lines;
	bool is_rp1;
	u32 write_ps, call_ps, late_ns, read_ns;
	u64 free_ps;		/* when the next write can land */
	unsigned long writes;
};

/* Returns when the CPU goes on, which is never more than late_ns ahead of its writes. */
static u64 post_write(struct port *port, u64 now_ns, u32 cost_ps, u32 mask, u32 levels)
{
	struct lines *lines = port->lines;
	u64 lands_ps = port->free_ps, lands_ns;

	if (now_ns * PSEC_PER_NSEC > lands_ps)
		lands_ps = (now_ns + port->late_ns) * PSEC_PER_NSEC;
	port->free_ps = lands_ps + cost_ps;
	lands_ns = div_u64(lands_ps, PSEC_PER_NSEC);

	lines->edge_ns = lands_ns;
	lines_set(lines, mask & lines->outputs, levels);
	lines->edge_ns = 0;

	return max(now_ns, lands_ns - port->late_ns);
}

static u64 await_read(struct port *port, u64 now_ns)
{
	return max(now_ns, div_u64(port->free_ps, PSEC_PER_NSEC)) + port->read_ns;
}

static u32 read_register(struct port *port, u32 offset)
{
	if (port->is_rp1 && offset == RP1_OE)
		return port->lines->outputs;
	if (port->is_rp1 ? offset != RP1_OUT && offset != RP1_IN : offset != BCM_LEVEL)
		misuse(port->lines->node, "a read at %#x, which tells no level", offset);

	return port->lines->levels;
}

static void port_access(struct registers *registers, struct access *access)
{
	struct port *port = container_of(registers, struct port, registers);
	struct lines *lines = port->lines;
	u32 foreign = access->value & ~(lines->claimed & lines->on_a_bus);
	u32 levels;

	if (access->load) {
		access->value = read_register(port, access->offset);
		access->time_ns = await_read(port, access->time_ns);
		return;
	}

	if (access->offset == (port->is_rp1 ? RP1_SET : BCM_SET)) {
		levels = U32_MAX;
	} else if (access->offset == (port->is_rp1 ? RP1_CLEAR : BCM_CLEAR)) {
		levels = 0;
	} else if (port->is_rp1 && access->offset == RP1_XOR) {
		levels = ~lines->levels;
	} else {
		misuse(lines->node, "a write at %#x, which hits other lines", access->offset);
		return;
	}
	if (foreign)
		misuse(lines->node, "a write to lines %#x, which no panel has claimed", foreign);

	port->writes++;
	access->time_ns = post_write(port, access->time_ns, port->write_ps, access->value, levels);
}

/* gpiolib's calls take the same way. */
void port_set_line(struct port *port, unsigned int line, bool level)
{
	unsigned long flags;
	u64 now_ns;

	local_irq_save(flags);
	now_ns = model_time_enter(ktime_get_ns(), 0);
	now_ns = post_write(port, now_ns, port->call_ps, BIT(line), level ? U32_MAX : 0);
	model_time_leave(now_ns, 0);
	local_irq_restore(flags);
}

void port_read_back(struct port *port)
{
	unsigned long flags;

	local_irq_save(flags);
	model_time_leave(await_read(port, model_time_enter(ktime_get_ns(), 0)), 0);
	local_irq_restore(flags);
}

struct port *port_create(struct platform_device *pdev, struct lines *lines)
{
	struct port *port = devm_kzalloc(&pdev->dev, sizeof(*port), GFP_KERNEL);
	struct device_node *node = pdev->dev.of_node;
	struct resource *memory;
	int ret;

	if (!port)
		return ERR_PTR(-ENOMEM);

	port->lines = lines;
	port->is_rp1 = of_device_is_compatible(node, "raspberrypi,rp1-gpio");
	port->write_ps = node_cell(node, "write-ps", 0);
	port->call_ps = node_cell(node, "call-ps", 0);
	port->late_ns = node_cell(node, "late-ns", 0);
	port->read_ns = node_cell(node, "read-ns", 0);
	debugfs_create_ulong("writes", 0600, lines->controls, &port->writes);

	memory = platform_get_resource(pdev, IORESOURCE_MEM, port->is_rp1 ? RP1_RIO_REG : 0);
	if (!memory)
		return ERR_PTR(-EINVAL);
	/* As the SoC's pin controller does, so that no other driver can. */
	if (!devm_request_mem_region(&pdev->dev, memory->start, resource_size(memory), pdev->name))
		return ERR_PTR(-EBUSY);

	port->registers = (struct registers) {
		.address = memory->start,
		.size = resource_size(memory),
		.bits = 32,
		.access = port_access,
	};
	ret = registers_add(&port->registers, lines->controls);

	return ret ? ERR_PTR(ret) : port;
}
