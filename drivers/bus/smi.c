// SPDX-License-Identifier: GPL-2.0-only
/*
 * 8080 on the Secondary Memory Interface of a Raspberry Pi Zero to 4, with D/C on SA0.
 *
 * Commands, reads and short runs of pixels are direct cycles, one at a time. A
 * longer run is one programmed transfer, whose bus pauses while its FIFO is empty.
 */

#include <linux/bitfield.h>
#include <linux/clk.h>
#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/platform_device.h>

#include "bus/bus.h"
#include "bus/internal.h"
#include "compat/bcm2835_dma.h"

#define SMI_CS			0x00
#define SMI_CS_ENABLE		BIT(0)
#define SMI_CS_DONE		BIT(1)
#define SMI_CS_START		BIT(3)
#define SMI_CS_CLEAR		BIT(4)
#define SMI_CS_WRITE		BIT(5)
#define SMI_CS_SETERR		BIT(13)
#define SMI_CS_PXLDAT		BIT(14)
#define SMI_CS_AFERR		BIT(25)
#define SMI_CS_TXW		BIT(26)
#define SMI_L			0x04
#define SMI_A			0x08
#define SMI_D			0x0c
#define SMI_DSR0		0x10
#define SMI_DSW0		0x14
#define SMI_DS_STROBE		GENMASK(6, 0)
#define SMI_DS_HOLD		GENMASK(21, 16)
#define SMI_DS_SETUP		GENMASK(29, 24)
#define SMI_DS_WIDTH_16		BIT(30)
#define SMI_DMC			0x30
#define SMI_DMC_REQW		GENMASK(5, 0)
#define SMI_DMC_PANICW		GENMASK(17, 12)
#define SMI_DMC_DMAEN		BIT(28)
#define SMI_DCS			0x34
#define SMI_DCS_ENABLE		BIT(0)
#define SMI_DCS_START		BIT(1)
#define SMI_DCS_DONE		BIT(2)
#define SMI_DCS_WRITE		BIT(3)
#define SMI_DA			0x38
#define SMI_DD			0x3c

#define SMI_FIFO_WORDS		64
#define SMI_BUS_ADDRESS		0x7e600000

/* The slow clock is for strobes that the fast one cannot count: an SSD1963's reads. */
#define FAST_CLOCK_HZ		125000000
#define SLOW_CLOCK_HZ		19200000
/* A full FIFO drains in less. Only a stalled bus takes longer, and that is polled asleep. */
#define SPIN_US			100
#define TIMEOUT_US		10000
/* So many pixels fill whole FIFO words in every format. */
#define ALIGN_PIXELS		8
#define MIN_DMA_PIXELS		256
/* A chunk takes 2 ms. */
#define CHUNK_SIZE		(24 * 1024)
#define CHUNK_TIMEOUT_MS	100
/* The bus waits for the first chunk to be packed. */
#define FIRST_CHUNK_PIXELS	2048
/* As in Raspberry Pi's own driver. */
#define DMA_REQUEST_WORDS	63
#define DMA_PANIC_WORDS		32

/* One of the two buffers that take turns to feed the FIFO. */
struct smi_chunk {
	u8 *bytes;
	dma_addr_t address;
	struct completion sent;		/* whenever the DMA engine does not have it */
};

/**
 * struct smi_port - an 8080 bus on SMI
 * @port: what the protocol sees
 * @regs: SMI's
 * @clk: SMI's
 * @asked_hz: what @clk was last asked for, or 0 while it is off
 * @strobe: what the registers are timed for, or NULL
 * @cs: optional; the chip select
 * @chan: NULL where DMA cannot be used
 * @chunks: its buffers
 */
struct smi_port {
	struct tftdrm_port port;
	void __iomem *regs;
	struct clk *clk;
	unsigned long asked_hz;
	const struct tftdrm_strobe *strobe;
	struct gpio_desc *cs;
	struct dma_chan *chan;
	struct smi_chunk chunks[2];
};

static struct smi_port *to_smi_port(struct tftdrm_port *port)
{
	return container_of(port, struct smi_port, port);
}

static int wait_for_bit(struct smi_port *smi, u32 reg, u32 bit, bool set)
{
	void __iomem *address = smi->regs + reg;
	u32 value, wanted = set ? bit : 0;

	if (!readl_poll_timeout(address, value, (value & bit) == wanted, 0, SPIN_US))
		return 0;

	return readl_poll_timeout(address, value, (value & bit) == wanted, SPIN_US, TIMEOUT_US);
}

/* ENABLE, which is the same bit in CS and DCS, falls late. Until then no setting may change. */
static int disable(struct smi_port *smi, u32 reg)
{
	writel(0, smi->regs + reg);

	return wait_for_bit(smi, reg, SMI_CS_ENABLE, false);
}

static void stop_clock(void *data)
{
	struct smi_port *smi = data;

	if (smi->asked_hz)
		clk_disable_unprepare(smi->clk);
	smi->asked_hz = 0;
}

/* Its divider changes only while it is gated. */
static int run_clock_at(struct smi_port *smi, unsigned long hz)
{
	int ret;

	if (smi->asked_hz == hz)
		return 0;

	stop_clock(smi);
	ret = clk_set_rate(smi->clk, hz);
	if (ret)
		return ret;

	ret = clk_prepare_enable(smi->clk);
	if (ret)
		return ret;

	smi->asked_hz = hz;

	return 0;
}

static u32 clocks_in(u32 ns, unsigned long hz)
{
	return DIV_ROUND_UP_ULL((u64)ns * hz, NSEC_PER_SEC);
}

/* A cycle is set-up, strobe and hold. Returns 0 if the fields are too narrow at this clock. */
static u32 timing_for(const struct tftdrm_strobe *strobe, unsigned long hz)
{
	u32 cycle = clocks_in(strobe->cycle_ns, hz);
	u32 high = max(clocks_in(strobe->high_ns, hz), 2U);
	/* What the cycle needs beyond both goes half to each, for the sake of long wires. */
	u32 low = max(clocks_in(strobe->low_ns, hz), min(cycle / 2, cycle - min(cycle, high)));
	u32 rest = max(high, cycle - min(cycle, low));

	if (!FIELD_FIT(SMI_DS_STROBE, low) || !FIELD_FIT(SMI_DS_HOLD, rest - rest / 2))
		return 0;

	return FIELD_PREP(SMI_DS_SETUP, rest / 2) | FIELD_PREP(SMI_DS_STROBE, low) |
	       FIELD_PREP(SMI_DS_HOLD, rest - rest / 2);
}

/* SMI must be disabled. */
static int use_strobe(struct smi_port *smi, const struct tftdrm_strobe *strobe)
{
	u32 timing;
	int ret;

	if (smi->strobe == strobe)
		return 0;
	smi->strobe = NULL;

	ret = run_clock_at(smi, timing_for(strobe, FAST_CLOCK_HZ) ? FAST_CLOCK_HZ : SLOW_CLOCK_HZ);
	if (ret)
		return ret;

	timing = timing_for(strobe, clk_get_rate(smi->clk));
	if (!timing)
		return -ERANGE;
	if (smi->port.width == 16)
		timing |= SMI_DS_WIDTH_16;

	writel(timing, smi->regs + SMI_DSR0);
	writel(timing, smi->regs + SMI_DSW0);
	smi->strobe = strobe;

	return 0;
}

static int begin_direct(struct smi_port *smi, bool data, u32 direction,
			const struct tftdrm_strobe *strobe)
{
	int ret = use_strobe(smi, strobe);

	if (ret)
		return ret;

	writel(data, smi->regs + SMI_DA);
	writel(SMI_DCS_ENABLE | SMI_DCS_DONE | direction, smi->regs + SMI_DCS);

	return 0;
}

static int direct_cycle(struct smi_port *smi, u32 direction)
{
	int ret;

	writel(SMI_DCS_ENABLE | SMI_DCS_START | direction, smi->regs + SMI_DCS);
	ret = wait_for_bit(smi, SMI_DCS, SMI_DCS_DONE, true);
	writel(SMI_DCS_ENABLE | SMI_DCS_DONE | direction, smi->regs + SMI_DCS);

	return ret;
}

static int smi_port_write(struct tftdrm_port *port, bool data, const u32 *words, int count,
			  const struct tftdrm_strobe *strobe)
{
	struct smi_port *smi = to_smi_port(port);
	int ret = begin_direct(smi, data, SMI_DCS_WRITE, strobe);

	if (ret)
		return ret;

	for (; count && !ret; count--, words++) {
		writel(*words, smi->regs + SMI_DD);
		ret = direct_cycle(smi, SMI_DCS_WRITE);
	}

	return disable(smi, SMI_DCS) ?: ret;
}

static int smi_port_read(struct tftdrm_port *port, u8 *bytes, int count,
			 const struct tftdrm_strobe *strobe)
{
	struct smi_port *smi = to_smi_port(port);
	int ret = begin_direct(smi, true, 0, strobe);

	if (ret)
		return ret;

	for (; count && !ret; count--, bytes++) {
		ret = direct_cycle(smi, 0);
		*bytes = readl(smi->regs + SMI_DD);
	}

	return disable(smi, SMI_DCS) ?: ret;
}

/* At either width, SMI takes a FIFO word for two RGB565 pixels and sends their high bytes first. */
static int read_chunk(struct tftdrm_stream *stream, u8 *bytes, int *pixels_left, int max_pixels)
{
	int pixels = min(*pixels_left, round_down(max_pixels, ALIGN_PIXELS));
	int len = tftdrm_stream_read(stream, bytes, pixels);

	tftdrm_swap_byte_pairs(bytes, len);
	*pixels_left -= pixels;

	return len;
}

static int wait_for_chunk(struct smi_chunk *chunk)
{
	if (!wait_for_completion_timeout(&chunk->sent, msecs_to_jiffies(CHUNK_TIMEOUT_MS)))
		return -ETIMEDOUT;

	return 0;
}

static void chunk_sent(void *sent)
{
	complete_all(sent);
}

static int queue_chunk(struct dma_chan *chan, struct smi_chunk *chunk, size_t len)
{
	struct dma_async_tx_descriptor *desc;
	int ret;

	dma_sync_single_for_device(chan->device->dev, chunk->address, len, DMA_TO_DEVICE);
	desc = dmaengine_prep_slave_single(chan, chunk->address, len, DMA_MEM_TO_DEV,
					   DMA_PREP_INTERRUPT | DMA_CTRL_ACK);
	if (!desc)
		return -ENOMEM;

	reinit_completion(&chunk->sent);
	desc->callback = chunk_sent;
	desc->callback_param = &chunk->sent;
	ret = dma_submit_error(dmaengine_submit(desc));
	if (!ret)
		dma_async_issue_pending(chan);

	return ret;
}

static int feed_by_dma(struct smi_port *smi, struct tftdrm_stream *stream, int pixels)
{
	struct smi_chunk *chunk = &smi->chunks[0], *last = &smi->chunks[1];
	int max_pixels = FIRST_CHUNK_PIXELS;
	int ret = 0;

	writel(SMI_DMC_DMAEN | FIELD_PREP(SMI_DMC_REQW, DMA_REQUEST_WORDS) |
	       FIELD_PREP(SMI_DMC_PANICW, DMA_PANIC_WORDS), smi->regs + SMI_DMC);

	while (pixels && !ret) {
		int len = read_chunk(stream, chunk->bytes, &pixels, max_pixels);

		ret = queue_chunk(smi->chan, chunk, len) ?: wait_for_chunk(last);
		max_pixels = CHUNK_SIZE / stream->cpp;
		swap(chunk, last);
	}

	ret = ret ?: wait_for_chunk(last);
	if (ret) {
		dmaengine_terminate_sync(smi->chan);
		complete_all(&chunk->sent);
		complete_all(&last->sent);
	}
	writel(0, smi->regs + SMI_DMC);

	return ret;
}

static int feed_by_cpu(struct smi_port *smi, struct tftdrm_stream *stream, int pixels)
{
	/* TXW promises room for three quarters of the FIFO. */
	__le32 words[SMI_FIFO_WORDS * 3 / 4];

	while (pixels) {
		int len = read_chunk(stream, (u8 *)words, &pixels, sizeof(words) / stream->cpp);
		int ret = wait_for_bit(smi, SMI_CS, SMI_CS_TXW, true);

		if (ret)
			return ret;

		for (int i = 0; i < len / sizeof(u32); i++)
			writel_relaxed(le32_to_cpu(words[i]), smi->regs + SMI_D);
		cond_resched();
	}

	return 0;
}

/* Leaves the last few pixels, which fill no whole FIFO word, to direct cycles. */
static int smi_port_write_pixels(struct tftdrm_port *port, struct tftdrm_stream *stream)
{
	const u32 writing = SMI_CS_ENABLE | SMI_CS_WRITE | SMI_CS_PXLDAT;
	int pixels = round_down(stream->pixels_left, ALIGN_PIXELS);
	int cycles = pixels / 2 * tftdrm_words_per_pair(stream->packing, stream->cpp);
	struct smi_port *smi = to_smi_port(port);
	int ret;

	if (!pixels)
		return 0;

	ret = use_strobe(smi, &port->limits->pixel);
	if (ret)
		return ret;

	writel(SMI_CS_CLEAR | SMI_CS_DONE | SMI_CS_SETERR | SMI_CS_AFERR, smi->regs + SMI_CS);
	writel(1, smi->regs + SMI_A);
	writel(cycles, smi->regs + SMI_L);
	writel(writing, smi->regs + SMI_CS);
	writel(writing | SMI_CS_START, smi->regs + SMI_CS);

	if (smi->chan && pixels >= MIN_DMA_PIXELS)
		ret = feed_by_dma(smi, stream, pixels);
	else
		ret = feed_by_cpu(smi, stream, pixels);

	/* The FIFO has yet to drain. */
	if (!ret)
		ret = wait_for_bit(smi, SMI_CS, SMI_CS_DONE, true);
	if (!ret && readl(smi->regs + SMI_CS) & SMI_CS_AFERR)
		ret = -EOVERFLOW;

	return disable(smi, SMI_CS) ?: ret ?: cycles;
}

static void smi_port_select(struct tftdrm_port *port, bool selected)
{
	gpiod_set_value_cansleep(to_smi_port(port)->cs, selected);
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
	struct smi_port *smi = data;

	for (int i = 0; i < ARRAY_SIZE(smi->chunks) && smi->chunks[i].bytes; i++)
		dma_free_noncoherent(smi->chan->device->dev, CHUNK_SIZE, smi->chunks[i].bytes,
				     smi->chunks[i].address, DMA_TO_DEVICE);
	dma_release_channel(smi->chan);
}

static int set_up_channel(struct smi_port *smi, phys_addr_t fifo)
{
	struct dma_slave_config config = {
		.direction = DMA_MEM_TO_DEV,
		.dst_addr = fifo,
		.dst_addr_width = DMA_SLAVE_BUSWIDTH_4_BYTES,
	};

	for (int i = 0; i < ARRAY_SIZE(smi->chunks); i++) {
		struct smi_chunk *chunk = &smi->chunks[i];

		init_completion(&chunk->sent);
		complete_all(&chunk->sent);
		chunk->bytes = dma_alloc_noncoherent(smi->chan->device->dev, CHUNK_SIZE,
						     &chunk->address, DMA_TO_DEVICE, GFP_KERNEL);
		if (!chunk->bytes)
			return -ENOMEM;
	}

	return dmaengine_slave_config(smi->chan, &config);
}

/* Doing without DMA is no failure. */
static int get_dma(struct smi_port *smi, struct platform_device *pdev)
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

	smi->chan = chan;
	ret = devm_add_action_or_reset(dev, release_dma, smi);
	if (ret)
		return ret;

	ret = set_up_channel(smi, fifo);

	return ret ? dev_err_probe(dev, ret, "cannot set up dmas\n") : 0;
}

static bool is_enabled(const char *compatible)
{
	struct device_node *node;

	for_each_compatible_node(node, NULL, compatible) {
		if (of_device_is_available(node)) {
			of_node_put(node);
			return true;
		}
	}

	return false;
}

static int refuse_rivals(struct device *dev)
{
	if (is_enabled("raspberrypi,rpi-firmware-kms") ||
	    is_enabled("raspberrypi,rpi-firmware-kms-2711"))
		return dev_err_probe(dev, -EBUSY,
				     "firmware KMS uses SMI for its vsync; replace vc4-fkms-v3d with vc4-kms-v3d in config.txt\n");

	if (is_enabled("brcm,bcm2835-smi"))
		return dev_err_probe(dev, -EBUSY,
				     "Raspberry Pi's own driver has SMI; remove dtoverlay=smi from config.txt\n");

	return 0;
}

static int get_resources(struct smi_port *smi, struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	int ret;

	smi->regs = devm_platform_ioremap_resource_byname(pdev, "smi");
	if (IS_ERR(smi->regs))
		return PTR_ERR((void __force *)smi->regs);

	smi->cs = devm_gpiod_get_optional(dev, "cs", GPIOD_OUT_LOW);
	if (IS_ERR(smi->cs))
		return dev_err_probe(dev, PTR_ERR(smi->cs), "cannot get cs-gpios\n");

	smi->clk = devm_clk_get(dev, NULL);
	if (IS_ERR(smi->clk))
		return dev_err_probe(dev, PTR_ERR(smi->clk),
				     "cannot get clocks; set it to SMI's clock\n");

	ret = devm_add_action_or_reset(dev, stop_clock, smi);
	if (ret)
		return ret;

	ret = run_clock_at(smi, FAST_CLOCK_HZ);
	if (ret)
		return dev_err_probe(dev, ret, "cannot start SMI's clock\n");

	return get_dma(smi, pdev);
}

struct tftdrm_port *tftdrm_smi_port_create(struct platform_device *pdev, int width)
{
	struct smi_port *smi = devm_kzalloc(&pdev->dev, sizeof(*smi), GFP_KERNEL);
	int ret;

	if (!smi)
		return ERR_PTR(-ENOMEM);

	ret = refuse_rivals(&pdev->dev) ?: get_resources(smi, pdev);
	if (ret)
		return ERR_PTR(ret);

	/* The firmware may have left it in any state. If it stays so, transfers will fail. */
	disable(smi, SMI_CS);
	disable(smi, SMI_DCS);
	writel(0, smi->regs + SMI_DMC);

	smi->port = (struct tftdrm_port){
		.width = width,
		.readable = true,
		.dma_bytes = smi->chan ? ARRAY_SIZE(smi->chunks) * CHUNK_SIZE : 0,
		.select = smi_port_select,
		.write = smi_port_write,
		.write_pixels = smi_port_write_pixels,
		.read = smi_port_read,
	};

	return &smi->port;
}
