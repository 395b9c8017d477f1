// SPDX-License-Identifier: GPL-2.0-only
/* Feed SMI's FIFO by DMA, if it is certain where the FIFO lies for the DMA engine. */

#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/of_address.h>
#include <linux/platform_device.h>

#include "bus/smi_dma.h"
#include "bus/smi_regs.h"
#include "compat/bcm2835_dma.h"

/* A chunk takes 2 ms. */
#define TIMEOUT_MS 100

static struct device *engine_of(const struct tftdrm_smi_dma *dma)
{
	return dma->chan->device->dev;
}

static int wait_for_chunk(struct tftdrm_smi_chunk *chunk)
{
	if (!wait_for_completion_timeout(&chunk->sent, msecs_to_jiffies(TIMEOUT_MS)))
		return -ETIMEDOUT;

	return 0;
}

/* Wait for the next buffer, which is TFTDRM_SMI_CHUNK_SIZE long. NULL if the engine stalls. */
u8 *tftdrm_smi_dma_get_buffer(struct tftdrm_smi_dma *dma)
{
	struct tftdrm_smi_chunk *chunk = &dma->chunks[dma->next];

	return wait_for_chunk(chunk) ? NULL : chunk->bytes;
}

static void chunk_sent(void *sent)
{
	complete_all(sent);
}

/* Queue the start of that buffer behind the other. */
int tftdrm_smi_dma_send(struct tftdrm_smi_dma *dma, size_t len)
{
	struct tftdrm_smi_chunk *chunk = &dma->chunks[dma->next];
	struct dma_async_tx_descriptor *desc;
	int ret;

	dma_sync_single_for_device(engine_of(dma), chunk->address, len, DMA_TO_DEVICE);
	desc = dmaengine_prep_slave_single(dma->chan, chunk->address, len, DMA_MEM_TO_DEV,
					   DMA_PREP_INTERRUPT | DMA_CTRL_ACK);
	if (!desc)
		return -ENOMEM;

	reinit_completion(&chunk->sent);
	desc->callback = chunk_sent;
	desc->callback_param = &chunk->sent;
	ret = dma_submit_error(dmaengine_submit(desc));
	if (ret)
		return ret;

	dma_async_issue_pending(dma->chan);
	dma->next ^= 1;

	return 0;
}

/* Wait until all is in the FIFO. */
int tftdrm_smi_dma_wait(struct tftdrm_smi_dma *dma)
{
	return wait_for_chunk(&dma->chunks[!dma->next]);
}

void tftdrm_smi_dma_abort(struct tftdrm_smi_dma *dma)
{
	dmaengine_terminate_sync(dma->chan);
	complete_all(&dma->chunks[0].sent);
	complete_all(&dma->chunks[1].sent);
}

/* The FIFO's address for dmaengine, or 0 if there is any doubt: a wrong one overwrites RAM. */
static phys_addr_t fifo_address(struct platform_device *pdev)
{
	struct device_node *node = pdev->dev.of_node;
	const __be32 *reg = of_get_address(node, 0, NULL, NULL);
	struct resource *res = platform_get_resource(pdev, IORESOURCE_MEM, 0);
	enum tftdrm_bcm2835_dma convention = TFTDRM_BCM2835_DMA;

	if (!reg || be32_to_cpu(reg[of_n_addr_cells(node) - 1]) != SMI_BUS_ADDRESS)
		return 0;

	if (convention == TFTDRM_BCM2835_DMA_BUS)
		return SMI_BUS_ADDRESS + SMI_D;

	/* That driver translates by dma-ranges, which older trees lack for peripherals. */
	if (convention == TFTDRM_BCM2835_DMA_PHYSICAL &&
	    of_translate_dma_address(node, reg) == res->start)
		return res->start + SMI_D;

	return 0;
}

static void release_dma(void *data)
{
	struct tftdrm_smi_dma *dma = data;

	for (int i = 0; i < ARRAY_SIZE(dma->chunks) && dma->chunks[i].bytes; i++)
		dma_free_noncoherent(engine_of(dma), TFTDRM_SMI_CHUNK_SIZE, dma->chunks[i].bytes,
				     dma->chunks[i].address, DMA_TO_DEVICE);
	dma_release_channel(dma->chan);
}

static int set_up_channel(struct tftdrm_smi_dma *dma, phys_addr_t fifo)
{
	struct dma_slave_config config = {
		.direction = DMA_MEM_TO_DEV,
		.dst_addr = fifo,
		.dst_addr_width = DMA_SLAVE_BUSWIDTH_4_BYTES,
	};

	for (int i = 0; i < ARRAY_SIZE(dma->chunks); i++) {
		struct tftdrm_smi_chunk *chunk = &dma->chunks[i];

		init_completion(&chunk->sent);
		complete_all(&chunk->sent);
		chunk->bytes = dma_alloc_noncoherent(engine_of(dma), TFTDRM_SMI_CHUNK_SIZE,
						     &chunk->address, DMA_TO_DEVICE, GFP_KERNEL);
		if (!chunk->bytes)
			return -ENOMEM;
	}

	return dmaengine_slave_config(dma->chan, &config);
}

/* Device-managed. Doing without DMA is no failure. */
int tftdrm_smi_dma_init(struct tftdrm_smi_dma *dma, struct platform_device *pdev)
{
	phys_addr_t fifo = fifo_address(pdev);
	struct device *dev = &pdev->dev;
	struct dma_chan *chan;
	int ret;

	if (!fifo) {
		dev_warn(dev,
			 "SMI's DMA address is not certain with this kernel and tree, so it is fed by the CPU; update both, and tftdrm\n");
		return 0;
	}

	chan = dma_request_chan(dev, "rx-tx");
	if (PTR_ERR(chan) == -EPROBE_DEFER)
		return dev_err_probe(dev, -EPROBE_DEFER, "cannot get dmas\n");
	if (IS_ERR(chan)) {
		dev_warn(dev, "SMI has no DMA channel (%pe), so it is fed by the CPU; check dmas\n",
			 chan);
		return 0;
	}

	dma->chan = chan;
	ret = devm_add_action_or_reset(dev, release_dma, dma);
	if (ret)
		return ret;

	ret = set_up_channel(dma, fifo);

	return ret ? dev_err_probe(dev, ret, "cannot set up dmas\n") : 0;
}
