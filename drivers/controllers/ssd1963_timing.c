// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963's clocks and video timing, from the device tree and from an init file.
 *
 * A file's clock commands are written for a chip fresh from reset, but it is sent
 * to one whose PLL runs. So their values are taken, and the driver sends those in
 * the order that the datasheet demands.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/property.h>

#include <video/mipi_display.h>

#include "compat/unaligned.h"
#include "controllers/ssd1963.h"
#include "panel/panel.h"

/* 13: the reference clock. The default is a guess; the WF52Q's datasheet names none. */
#define MIN_CRYSTAL_HZ		2500000
#define MAX_CRYSTAL_HZ		50000000
#define DEFAULT_CRYSTAL_HZ	10000000

/* 9.68; the bus's strobes need the least system clock. */
#define MIN_VCO_HZ		250000000
#define MAX_VCO_HZ		800000000
#define MIN_PLL_HZ		83333333
#define MAX_PLL_HZ		110000000

/* Any reference has a multiple in (250, 300] MHz, and a third of that is 83 to 100. */
#define DEFAULT_VCO_HZ		300000000
#define DEFAULT_DIVIDER		3

#define DIVIDER_MASK		GENMASK(4, 0)
#define SIZE_MASK		GENMASK(10, 0)

/* The widths of the fields of set_hori_period and set_vert_period. */
#define MAX_TOTAL	2048
#define MAX_SYNC	128

#define MIN_RATE_HZ	10
#define MAX_RATE_HZ	200

/*
 * The WF52Q's glass is a strip of a 272-line design. Its datasheet's section 13
 * gives the totals, the blanking, and a "start position" of 0x44, which is read
 * here as the strip's first line. Sending all 272 lines suits glass that follows
 * the syncs and glass that follows DE. The sheet's front porches do not add up
 * to its totals, so they take what is left; the sync widths are a guess.
 */
#define WF52Q_START_LINE 0x44

static const struct videomode wf52q_mode = {
	.pixelclock = 0x213 * 0x124 * 60,
	.hactive = 480, .hfront_porch = 8, .hsync_len = 4, .hback_porch = 0x2b - 4,
	.vactive = 272, .vfront_porch = 4, .vsync_len = 4, .vback_porch = 0x10 - 4,
};

/* The range of the pixel clock, for a refresh of so many clocks. */
static u32 min_pixel_hz(u32 clocks)
{
	return max(clocks * MIN_RATE_HZ, 1000U);
}

static u32 max_pixel_hz(u32 clocks, u32 pll_hz)
{
	return min(clocks * MAX_RATE_HZ, pll_hz);
}

static int check_mode(const struct tftdrm_config *config, u32 pll_hz, const struct videomode *vm)
{
	const struct tftdrm_panel_desc *desc = config->desc;
	u32 clocks = tftdrm_htotal(vm) * tftdrm_vtotal(vm);
	const struct tftdrm_timing_limit limits[] = {
		{ "hactive", vm->hactive, desc->width ?: 1, desc->width ?: desc->chip->ram_width },
		{ "vactive", vm->vactive, desc->height ?: 1, desc->chip->ram_height },
		{ "hsync-len", vm->hsync_len, 1, MAX_SYNC },
		{ "vsync-len", vm->vsync_len, 1, MAX_SYNC },
		{ "hback-porch", vm->hback_porch, 0, MAX_TOTAL },
		{ "vback-porch", vm->vback_porch, 0, MAX_TOTAL },
		{ "hfront-porch", vm->hfront_porch, 0, MAX_TOTAL },
		{ "vfront-porch", vm->vfront_porch, 0, MAX_TOTAL },
		{ "hactive plus blanking", tftdrm_htotal(vm), 1, MAX_TOTAL },
		{ "vactive plus blanking", tftdrm_vtotal(vm), 1, MAX_TOTAL },
		{ "clock-frequency", vm->pixelclock, min_pixel_hz(clocks),
		  max_pixel_hz(clocks, pll_hz) },
	};

	return tftdrm_check_timing(config->dev, desc->name, limits, ARRAY_SIZE(limits));
}

static int place_glass(struct tftdrm_config *config, const struct videomode *vm)
{
	u32 height = config->desc->height ?: vm->vactive;
	u32 start = vm->vactive > height ? WF52Q_START_LINE : 0;

	device_property_read_u32(config->dev, "solomon,start-line", &start);
	if (start > vm->vactive - height)
		return dev_err_probe(config->dev, -EINVAL,
				     "solomon,start-line is %u; %u of %u lines can start at 0 to %u\n",
				     start, height, vm->vactive, vm->vactive - height);

	config->area = (struct drm_rect){ 0, start, vm->hactive, start + height };
	config->ram_height = vm->vactive;

	return 0;
}

static int read_video(struct tftdrm_config *config, u32 pll_hz, struct videomode *vm)
{
	int ret;

	*vm = wf52q_mode;
	ret = tftdrm_read_videomode(config->dev, config->desc->name, vm);
	if (ret < 0)
		return ret;
	if (!ret && !config->desc->height)
		return dev_err_probe(config->dev, -EINVAL,
				     "panel-timing is missing; copy it from the screen's datasheet\n");

	ret = check_mode(config, pll_hz, vm);
	if (ret)
		return ret;

	return place_glass(config, vm);
}

static void follow_file_pll(struct tftdrm_config *config, u32 crystal_hz, struct ssd1963_pll *pll)
{
	const u8 *factors = tftdrm_sequence_find(config->init, SSD1963_SET_PLL_MN, 2);
	u32 multiplier, divider;
	u64 vco_hz;

	if (!factors)
		return;

	multiplier = factors[0] + 1;
	divider = (factors[1] & DIVIDER_MASK) + 1;
	vco_hz = (u64)crystal_hz * multiplier;
	pll->file_hz = div_u64(vco_hz, divider);

	if (vco_hz > MIN_VCO_HZ && vco_hz < MAX_VCO_HZ &&
	    pll->file_hz >= MIN_PLL_HZ && pll->file_hz <= MAX_PLL_HZ)
		*pll = (struct ssd1963_pll){ multiplier, divider, pll->file_hz, pll->file_hz };
	else
		dev_warn(config->dev,
			 "firmware-name: E2h = %2ph is out of the PLL's range for a crystal of %u Hz, so it runs at %u Hz, for the same pixel clock; check solomon,crystal-hz, or drop E2h and E6h\n",
			 factors, crystal_hz, pll->hz);
}

int ssd1963_choose_pll(struct tftdrm_config *config, struct ssd1963_pll *pll)
{
	u32 crystal_hz = DEFAULT_CRYSTAL_HZ;

	device_property_read_u32(config->dev, "solomon,crystal-hz", &crystal_hz);
	if (crystal_hz < MIN_CRYSTAL_HZ || crystal_hz > MAX_CRYSTAL_HZ)
		return dev_err_probe(config->dev, -EINVAL,
				     "solomon,crystal-hz is %u; use %d to %d\n",
				     crystal_hz, MIN_CRYSTAL_HZ, MAX_CRYSTAL_HZ);

	pll->multiplier = DEFAULT_VCO_HZ / crystal_hz;
	pll->divider = DEFAULT_DIVIDER;
	pll->hz = crystal_hz * pll->multiplier / pll->divider;
	pll->file_hz = pll->hz;
	follow_file_pll(config, crystal_hz, pll);

	return 0;
}

/* The size at byte @at of the file's @command, which keeps it less one; or @otherwise. */
static u32 size_in_file(const struct tftdrm_config *config, u8 command, u8 at, u32 otherwise)
{
	const u8 *params = tftdrm_sequence_find(config->init, command, at + 2);

	return params ? (get_unaligned_be16(params + at) & SIZE_MASK) + 1 : otherwise;
}

static void follow_file_size(struct tftdrm_config *config, const struct videomode *vm)
{
	u32 columns = size_in_file(config, SSD1963_SET_LCD_MODE, 2, vm->hactive);
	u32 lines = size_in_file(config, SSD1963_SET_LCD_MODE, 4, vm->vactive);

	if (columns == vm->hactive && lines == vm->vactive)
		return;

	dev_warn(config->dev,
		 "firmware-name: B0h drives %ux%u, but the timing is for %ux%u; use hactive = <%u> and vactive = <%u> in panel-timing, or drop B0h\n",
		 columns, lines, vm->hactive, vm->vactive, columns, lines);
	if (lines >= config->area.y2 && lines <= config->desc->chip->ram_height)
		config->ram_height = lines;
	else
		config->ram_height_guessed = true;
}

static u64 pixel_hz_in_file(const struct tftdrm_config *config, u64 pll_hz, u64 otherwise)
{
	const u8 *ratio = tftdrm_sequence_find(config->init, SSD1963_SET_LSHIFT_FREQ, 3);
	u32 fraction;

	if (!ratio)
		return otherwise;

	fraction = (get_unaligned_be24(ratio) & GENMASK(SSD1963_LSHIFT_BITS - 1, 0)) + 1;

	return pll_hz * fraction >> SSD1963_LSHIFT_BITS;
}

/* A soft reset is among them: it follows the PLL's start, and would undo the glass's timing. */
static bool is_clock_step(u8 command)
{
	return command == SSD1963_SET_PLL || command == SSD1963_SET_PLL_MN ||
	       command == SSD1963_SET_LSHIFT_FREQ || command == MIPI_DCS_SOFT_RESET;
}

static int drop_clock_steps(struct tftdrm_config *config)
{
	struct tftdrm_sequence rest = config->init;
	u8 *kept = devm_kmalloc(config->dev, rest.len, GFP_KERNEL);
	struct tftdrm_step step;
	size_t len = 0;

	if (!kept)
		return -ENOMEM;

	while (tftdrm_sequence_next(&rest, &step)) {
		if (is_clock_step(step.command))
			continue;
		kept[len++] = step.command;
		kept[len++] = step.len;
		memcpy(kept + len, step.params, step.len);
		len += step.len;
	}
	config->init = (struct tftdrm_sequence){ kept, len };

	return 0;
}

/* Sets @config's timing and @vm's clock to what the chip will run at once the file is sent. */
static int choose_refresh(struct tftdrm_config *config, const struct ssd1963_pll *pll,
			  struct videomode *vm)
{
	u32 htotal = size_in_file(config, SSD1963_SET_HORI_PERIOD, 0, tftdrm_htotal(vm));
	u32 vtotal = size_in_file(config, SSD1963_SET_VERT_PERIOD, 0, tftdrm_vtotal(vm));
	u64 pixel_hz = pixel_hz_in_file(config, pll->file_hz, vm->pixelclock);
	u32 clocks = htotal * vtotal;

	follow_file_size(config, vm);
	if (htotal < vm->hactive || vtotal < config->ram_height)
		return dev_err_probe(config->dev, -EINVAL,
				     "firmware-name: B4h and B6h give totals of %ux%u, less than the picture; correct or drop them\n",
				     htotal, vtotal);
	if (pixel_hz < min_pixel_hz(clocks) ||
	    pixel_hz > max_pixel_hz(clocks, pll->hz))
		return dev_err_probe(config->dev, -EINVAL,
				     "firmware-name: the pixel clock comes to %llu Hz, and totals of %ux%u need %u to %u; correct E6h or solomon,crystal-hz\n",
				     pixel_hz, htotal, vtotal, min_pixel_hz(clocks),
				     max_pixel_hz(clocks, pll->hz));

	vm->pixelclock = pixel_hz;
	config->timing = (struct tftdrm_timing){
		DIV_ROUND_CLOSEST(vm->pixelclock, 1000), htotal, vtotal
	};

	return drop_clock_steps(config);
}

/* Also sets @config's area and RAM height. */
int ssd1963_choose_timing(struct tftdrm_config *config, const struct ssd1963_pll *pll,
			  struct videomode *vm)
{
	return read_video(config, pll->hz, vm) ?: choose_refresh(config, pll, vm);
}
