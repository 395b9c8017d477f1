// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DMA channel that feeds the SMI's FIFO. It reads memory as late as it can, and reports
 * a transfer when its last word enters the FIFO, which is before that word is on the bus.
 */

#include <linux/dma-mapping.h>
#include <linux/highmem.h>
#include <linux/of_dma.h>
#include <linux/slab.h>

#include "compat.h"
#include "smi.h"

#define FIFO_BUS_ADDRESS	0x7e60000c
#define SMI_DREQ		4

struct transfer {
	struct dma_async_tx_descriptor descriptor;
	struct list_head link;
	dma_addr_t next;
	u32 words;
};

static struct smi *to_smi(struct dma_chan *channel)
{
	return container_of(channel, struct smi, dma.channel);
}

static struct transfer *first_of(struct list_head *transfers)
{
	return list_first_entry_or_null(transfers, struct transfer, link);
}

/* Returns how many words lie at *@words. If any do, smi_dma_unmap() must follow. */
u32 smi_dma_map(struct smi *smi, const u32 **words)
{
	struct transfer *transfer = first_of(&smi->dma.issued);
	u32 offset;

	if (!transfer)
		return 0;

	/* The machine's DMA addresses are physical ones. */
	offset = offset_in_page(transfer->next);
	*words = kmap_local_pfn(PHYS_PFN(transfer->next)) + offset;

	return min_t(u32, transfer->words, (PAGE_SIZE - offset) / sizeof(u32));
}

void smi_dma_unmap(struct smi *smi, const u32 *words, u32 taken)
{
	struct transfer *transfer = first_of(&smi->dma.issued);

	kunmap_local(words);
	transfer->next += taken * sizeof(u32);
	transfer->words -= taken;
	if (!transfer->words)
		list_move_tail(&transfer->link, &smi->dma.finished);
}

void smi_dma_schedule(struct smi *smi)
{
	struct transfer *transfer = first_of(&smi->dma.issued);
	u64 due_ns = transfer ? smi_time_of_request(smi, transfer->words) : 0;

	if (!list_empty(&smi->dma.finished))
		due_ns = ktime_get_ns();
	if (due_ns)
		hrtimer_start(&smi->dma.timer, due_ns, HRTIMER_MODE_ABS_SOFT);
}

static enum hrtimer_restart report_transfers(struct hrtimer *timer)
{
	struct smi *smi = container_of(timer, struct smi, dma.timer);
	struct dmaengine_result result = { .result = DMA_TRANS_NOERROR };
	struct transfer *transfer, *following;
	unsigned long flags;
	LIST_HEAD(finished);

	raw_spin_lock_irqsave(&smi->lock, flags);
	smi_advance(smi, ktime_get_ns());
	list_splice_init(&smi->dma.finished, &finished);
	smi_dma_schedule(smi);
	raw_spin_unlock_irqrestore(&smi->lock, flags);

	list_for_each_entry_safe(transfer, following, &finished, link) {
		struct dma_async_tx_descriptor *descriptor = &transfer->descriptor;

		smi->dma.transfers++;
		smi->dma.channel.completed_cookie = descriptor->cookie;
		if (descriptor->callback_result)
			descriptor->callback_result(descriptor->callback_param, &result);
		else if (descriptor->callback)
			descriptor->callback(descriptor->callback_param);
		kfree(transfer);
	}

	return HRTIMER_NORESTART;
}

static dma_cookie_t smi_dma_submit(struct dma_async_tx_descriptor *descriptor)
{
	struct transfer *transfer = container_of(descriptor, struct transfer, descriptor);
	struct smi *smi = to_smi(descriptor->chan);
	unsigned long flags;
	dma_cookie_t cookie;

	raw_spin_lock_irqsave(&smi->lock, flags);
	cookie = ++descriptor->chan->cookie;
	descriptor->cookie = cookie;
	list_add_tail(&transfer->link, &smi->dma.submitted);
	raw_spin_unlock_irqrestore(&smi->lock, flags);

	return cookie;
}

static bool is_possible(struct smi *smi, struct scatterlist *list, unsigned int count,
			enum dma_transfer_direction direction)
{
	const struct dma_slave_config *config = &smi->dma.config;

	if (direction != DMA_MEM_TO_DEV || count != 1)
		misuse(smi->node, "only DMA from one buffer to the FIFO is modelled");
	else if (config->dst_addr != FIFO_BUS_ADDRESS)
		misuse(smi->node, "DMA to %pa, which may be RAM", &config->dst_addr);
	else if (config->dst_addr_width != DMA_SLAVE_BUSWIDTH_4_BYTES)
		misuse(smi->node, "DMA in accesses of %d bytes", config->dst_addr_width);
	else if (!sg_dma_len(list) || (sg_dma_address(list) | sg_dma_len(list)) % sizeof(u32))
		misuse(smi->node, "DMA of %u bytes from %pad, which are not whole words",
		       sg_dma_len(list), &sg_dma_address(list));
	else
		return true;

	return false;
}

static struct dma_async_tx_descriptor *
smi_dma_prepare(struct dma_chan *channel, struct scatterlist *list, unsigned int count,
		enum dma_transfer_direction direction, unsigned long flags, void *context)
{
	struct transfer *transfer;

	if (!is_possible(to_smi(channel), list, count, direction))
		return NULL;
	transfer = kzalloc(sizeof(*transfer), GFP_NOWAIT);
	if (!transfer)
		return NULL;

	dma_async_tx_descriptor_init(&transfer->descriptor, channel);
	transfer->descriptor.tx_submit = smi_dma_submit;
	transfer->next = sg_dma_address(list);
	transfer->words = sg_dma_len(list) / sizeof(u32);

	return &transfer->descriptor;
}

static void smi_dma_issue(struct dma_chan *channel)
{
	struct smi *smi = to_smi(channel);
	u64 now_ns = ktime_get_ns();
	unsigned long flags;

	raw_spin_lock_irqsave(&smi->lock, flags);
	smi_advance(smi, now_ns);
	list_splice_tail_init(&smi->dma.submitted, &smi->dma.issued);
	smi_advance(smi, now_ns);
	smi_dma_schedule(smi);
	raw_spin_unlock_irqrestore(&smi->lock, flags);
}

static int smi_dma_configure(struct dma_chan *channel, struct dma_slave_config *config)
{
	to_smi(channel)->dma.config = *config;

	return 0;
}

static int smi_dma_terminate(struct dma_chan *channel)
{
	struct transfer *transfer, *following;
	struct smi *smi = to_smi(channel);
	unsigned long flags;
	LIST_HEAD(dropped);

	raw_spin_lock_irqsave(&smi->lock, flags);
	smi_advance(smi, ktime_get_ns());
	list_splice_init(&smi->dma.submitted, &dropped);
	list_splice_init(&smi->dma.issued, &dropped);
	list_splice_init(&smi->dma.finished, &dropped);
	raw_spin_unlock_irqrestore(&smi->lock, flags);

	list_for_each_entry_safe(transfer, following, &dropped, link)
		kfree(transfer);

	return 0;
}

static void smi_dma_synchronize(struct dma_chan *channel)
{
	hrtimer_cancel(&to_smi(channel)->dma.timer);
}

static void smi_dma_release(struct dma_chan *channel)
{
	struct smi *smi = to_smi(channel);

	if (!list_empty(&smi->dma.issued))
		misuse(smi->node, "the DMA channel is released in mid-transfer");
	smi_dma_terminate(channel);
	smi->dma.config = (struct dma_slave_config) { };
}

static enum dma_status smi_dma_status(struct dma_chan *channel, dma_cookie_t cookie,
				      struct dma_tx_state *state)
{
	return dma_async_is_complete(cookie, channel->completed_cookie, channel->cookie);
}

static struct dma_chan *smi_dma_translate(struct of_phandle_args *cells, struct of_dma *provider)
{
	/* This is NULL in a kernel without dmaengine, as the debug kernel is. */
	typeof(smi_dma_translate) *by_number = of_dma_xlate_by_chan_id;
	struct of_phandle_args only_channel = { .args_count = 1 };

	return cells->args[0] == SMI_DREQ ? by_number(&only_channel, provider) : NULL;
}

int smi_dma_register(struct smi *smi, struct device *dev)
{
	struct smi_dma *dma = &smi->dma;
	struct dma_device *device = &dma->device;

	INIT_LIST_HEAD(&dma->submitted);
	INIT_LIST_HEAD(&dma->issued);
	INIT_LIST_HEAD(&dma->finished);
	hrtimer_setup(&dma->timer, report_transfers, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_SOFT);

	if (!IS_ENABLED(CONFIG_DMA_ENGINE))
		return 0;

	device->dev = dev;
	dma_cap_set(DMA_SLAVE, device->cap_mask);
	dma_cap_set(DMA_PRIVATE, device->cap_mask);
	device->directions = BIT(DMA_MEM_TO_DEV);
	device->dst_addr_widths = BIT(DMA_SLAVE_BUSWIDTH_4_BYTES);
	device->device_config = smi_dma_configure;
	device->device_prep_slave_sg = smi_dma_prepare;
	device->device_issue_pending = smi_dma_issue;
	device->device_tx_status = smi_dma_status;
	device->device_terminate_all = smi_dma_terminate;
	device->device_synchronize = smi_dma_synchronize;
	device->device_free_chan_resources = smi_dma_release;
	INIT_LIST_HEAD(&device->channels);
	dma->channel.device = device;
	list_add(&dma->channel.device_node, &device->channels);

	return dmaenginem_async_device_register(device) ?:
	       of_dma_controller_register(smi->node, smi_dma_translate, device);
}
