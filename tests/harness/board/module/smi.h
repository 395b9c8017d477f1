/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A Raspberry Pi's secondary memory interface, with its clock and a DMA channel.
 *
 * Nothing runs by itself: whoever looks at the state first makes the cycles that are due.
 */
#ifndef BOARD_SMI_H
#define BOARD_SMI_H

#include <linux/bitfield.h>
#include <linux/clk-provider.h>
#include <linux/dmaengine.h>

#include "board.h"

#define SMI_FIFO_WORDS		64
#define SMI_BANKS		4

#define CS_ENABLE		BIT(0)
#define CS_DONE			BIT(1)
#define CS_ACTIVE		BIT(2)
#define CS_START		BIT(3)
#define CS_CLEAR		BIT(4)
#define CS_WRITE		BIT(5)
#define CS_PAD			GENMASK(7, 6)
#define CS_TEEN			BIT(8)
#define CS_INTERRUPTS		GENMASK(11, 9)
#define CS_PVMODE		BIT(12)
#define CS_SETERR		BIT(13)
#define CS_PXLDAT		BIT(14)
#define CS_PRDY			BIT(24)
#define CS_AFERR		BIT(25)
#define CS_TXW			BIT(26)
#define CS_TXD			BIT(28)
#define CS_TXE			BIT(30)

#define DCS_ENABLE		BIT(0)
#define DCS_START		BIT(1)
#define DCS_DONE		BIT(2)
#define DCS_WRITE		BIT(3)

#define DMC_REQW		GENMASK(5, 0)
#define DMC_DMAEN		BIT(28)

/* One kind of cycle, as it was set up at START. */
struct smi_cycle {
	u32 bits;			/* TRACE_CYCLE_DC and TRACE_CYCLE_READ */
	u32 setup_ps, strobe_ps, length_ps;
};

struct smi_dma {
	struct dma_device device;
	struct dma_chan channel;
	struct dma_slave_config config;
	struct list_head submitted, issued, finished;
	struct hrtimer timer;
	u32 transfers;
};

struct smi {
	struct device_node *node;
	struct panel_socket *socket;
	struct registers registers;
	raw_spinlock_t lock;		/* guards all below; taken before board_lock */

	u32 cs, length, address, dmc, dcs, direct_address, direct_data;
	u32 cs_lag, dcs_lag;		/* reads until a cleared ENABLE has fallen */
	u32 settings[SMI_BANKS][2];	/* for reads, then for writes */
	u32 fifo[SMI_FIFO_WORDS];
	u32 fill;

	struct smi_cycle cycle;
	bool direct_active;
	u32 made;			/* cycles of the programmed transfer */
	u64 free_ps;			/* when the next cycle can begin */
	bool selected;

	u32 stall_after;		/* a fault that a test sets, in FIFO words */
	u32 stalls;
	bool stalled;
	bool registers_only;		/* the clock and DMA are a real SoC's, and unseen */

	struct clk_hw clock;
	unsigned long clock_hz;
	bool clock_runs;

	struct smi_dma dma;
};

/* smi_bus.c; under the lock */
void smi_start_direct(struct smi *smi);
void smi_start_programmed(struct smi *smi);
void smi_advance(struct smi *smi, u64 now_ns);
u64 smi_time_of_request(const struct smi *smi, u32 words);

/* smi_clock.c */
int smi_clock_register(struct smi *smi, struct device *dev);

/* smi_dma.c; all but the first under the lock */
int smi_dma_register(struct smi *smi, struct device *dev);
u32 smi_dma_map(struct smi *smi, const u32 **words);
void smi_dma_unmap(struct smi *smi, const u32 *words, u32 taken);
void smi_dma_schedule(struct smi *smi);

#endif
