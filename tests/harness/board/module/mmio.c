// SPDX-License-Identifier: GPL-2.0-only
/* An external memory bus: each load or store at its two ports is a bus cycle. */

#include "board.h"

#define DATA_PORT 4

static void mmio_access(struct registers *ports, struct access *access)
{
	struct panel_socket *socket = container_of(ports, struct panel_socket, parallel.ports);
	u32 bits = access->load ? TRACE_CYCLE_READ : access->value & (BIT(ports->bits) - 1);
	u64 now = ktime_get_ns();

	if (access->offset & DATA_PORT)
		bits |= TRACE_CYCLE_DC;
	access->value = parallel_access(socket, bits, now, now);
}

int mmio_init(void)
{
	struct panel_socket *socket;
	int ret = 0;

	list_for_each_entry(socket, &board_sockets, link) {
		if (!socket->parallel.address || socket->parallel.smi_node)
			continue;

		socket->parallel.ports = (struct registers) {
			.address = socket->parallel.address,
			.size = PAGE_SIZE,
			.bits = socket->parallel.width,
			.access = mmio_access,
		};
		ret = ret ?: registers_add(&socket->parallel.ports, NULL);
	}

	return ret;
}
