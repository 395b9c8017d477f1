/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_SMI_DMA_H
#define TFTDRM_BUS_SMI_DMA_H

#include <linux/completion.h>

struct dma_chan;
struct platform_device;

/**
 * struct tftdrm_smi_chunk - one of the two buffers that take turns to feed the FIFO
 * @bytes: cached memory
 * @address: the DMA engine's view of it
 * @sent: completed whenever the engine does not have it
 */
struct tftdrm_smi_chunk {
	u8 *bytes;
	dma_addr_t address;
	struct completion sent;
};

/**
 * struct tftdrm_smi_dma - feeds SMI's FIFO while the CPU sleeps
 * @chan: NULL where DMA cannot be used
 * @chunks: the buffers
 * @next: which is filled next
 */
struct tftdrm_smi_dma {
	struct dma_chan *chan;
	struct tftdrm_smi_chunk chunks[2];
	int next;
};

#define TFTDRM_SMI_CHUNK_SIZE (24 * 1024)

int tftdrm_smi_dma_init(struct tftdrm_smi_dma *dma, struct platform_device *pdev);
u8 *tftdrm_smi_dma_get_buffer(struct tftdrm_smi_dma *dma);
int tftdrm_smi_dma_send(struct tftdrm_smi_dma *dma, size_t len);
int tftdrm_smi_dma_wait(struct tftdrm_smi_dma *dma);
void tftdrm_smi_dma_abort(struct tftdrm_smi_dma *dma);

#endif
