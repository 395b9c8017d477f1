// SPDX-License-Identifier: GPL-2.0-only
/*
 * The trace goes to reserved memory that the host has mapped too. So it costs the
 * guest one copy and no I/O, and outlives a crash or a power-off.
 */

#include <linux/io.h>
#include <linux/log2.h>
#include <linux/of_address.h>

#include "board.h"

static struct trace_ring *ring;
static u8 *ring_data;
static u32 ring_size;

int trace_open(void)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, "tftdrm-test,trace");
	struct resource memory;
	int ret;

	ret = of_address_to_resource(node, 0, &memory);
	of_node_put(node);
	if (ret)
		return ret;

	ring = memremap(memory.start, resource_size(&memory), MEMREMAP_WB);
	if (!ring)
		return -ENOMEM;
	ring_data = (u8 *)ring + TRACE_RING_DATA;
	ring_size = rounddown_pow_of_two(resource_size(&memory) - TRACE_RING_DATA);

	return 0;
}

static u32 copy_in(u32 position, const void *bytes, size_t length)
{
	u32 offset = position & (ring_size - 1);
	size_t first = min_t(size_t, length, ring_size - offset);

	if (first)
		memcpy(ring_data + offset, bytes, first);
	if (length > first)
		memcpy(ring_data, bytes + first, length - first);

	return position + length;
}

void trace_put(int channel, int type, u64 time_ns, const void *head, size_t head_length,
	       const void *body, size_t body_length)
{
	struct trace_record record = {
		.time_ns = time_ns,
		.length = head_length + body_length,
		.type = type,
		.channel = channel,
	};
	u32 size = TRACE_SIZE(record.length);
	u32 position;

	if (!board_logging)
		return;
	if (ring->head + size - READ_ONCE(ring->tail) > ring_size) {
		ring->lost++;
		return;
	}

	position = copy_in(ring->head, &record, sizeof(record));
	position = copy_in(position, head, head_length);
	copy_in(position, body, body_length);
	/* The host reads up to the head at any time. */
	smp_store_release(&ring->head, ring->head + size);
}

void trace_pin(int channel, u32 line, bool level)
{
	struct trace_pin pin = { .line = line, .level = level };

	trace_put(channel, TRACE_PIN, ktime_get_ns(), &pin, sizeof(pin), NULL, 0);
}
