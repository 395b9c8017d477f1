// SPDX-License-Identifier: GPL-2.0-only
/* The timing of the glass behind an SSD1963, and where the picture lies in it. */

#include <linux/device.h>
#include <linux/property.h>

#include "controllers/ssd1963.h"
#include "core/panel.h"

/* The widths of B4h's and B6h's fields. */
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

static const struct ssd1963_video wf52q_video = {
	.clock_hz = 0x213 * 0x124 * 60,
	.h = { .active = 480, .front_porch = 8, .sync = 4, .back_porch = 0x2b - 4 },
	.v = { .active = 272, .front_porch = 4, .sync = 4, .back_porch = 0x10 - 4 },
};

struct timing_reader {
	struct device *dev;
	struct fwnode_handle *node;
};

/* A timing value is one number, or a minimum, a typical value and a maximum. */
static int read_value(const struct timing_reader *reader, const char *name, u32 least, u32 most,
		      u32 *value)
{
	int count = fwnode_property_count_u32(reader->node, name);
	u32 cells[3];

	if ((count != 1 && count != 3) ||
	    fwnode_property_read_u32_array(reader->node, name, cells, count))
		return dev_err_probe(reader->dev, -EINVAL, "panel-timing lacks %s; give %u to %u\n",
				     name, least, most);

	*value = cells[count / 2];
	if (*value < least || *value > most)
		return dev_err_probe(reader->dev, -EINVAL,
				     "panel-timing: %s is %u; the SSD1963 takes %u to %u\n",
				     name, *value, least, most);

	return 0;
}

static bool flag_is(const struct timing_reader *reader, const char *name, u32 wanted)
{
	u32 value;

	return !fwnode_property_read_u32(reader->node, name, &value) && value == wanted;
}

static int read_axis(const struct timing_reader *reader, const char *const names[5],
		     u32 max_active, struct ssd1963_axis *axis)
{
	axis->sync_high = flag_is(reader, names[4], 1);

	return read_value(reader, names[0], 1, max_active, &axis->active) ?:
	       read_value(reader, names[1], 1, MAX_SYNC, &axis->sync) ?:
	       read_value(reader, names[2], 0, MAX_TOTAL - 1 - ssd1963_total(axis),
			  &axis->back_porch) ?:
	       read_value(reader, names[3], 0, MAX_TOTAL - ssd1963_total(axis), &axis->front_porch);
}

static int read_timing(const struct timing_reader *reader, const struct tftdrm_chip *chip,
		       u32 pll_hz, struct ssd1963_video *video)
{
	static const char *const horizontal[] = {
		"hactive", "hsync-len", "hback-porch", "hfront-porch", "hsync-active"
	};
	static const char *const vertical[] = {
		"vactive", "vsync-len", "vback-porch", "vfront-porch", "vsync-active"
	};
	u32 clocks;
	int ret;

	/* pixelclk-active names the edge that drives the data; the glass latches on the other. */
	*video = (struct ssd1963_video){
		.latch_on_rising_edge = flag_is(reader, "pixelclk-active", 0),
	};

	ret = read_axis(reader, horizontal, chip->ram_width, &video->h) ?:
	      read_axis(reader, vertical, chip->ram_height, &video->v);
	if (ret)
		return ret;

	clocks = ssd1963_total(&video->h) * ssd1963_total(&video->v);

	return read_value(reader, "clock-frequency", max(clocks * MIN_RATE_HZ, 1000U),
			  min(clocks * MAX_RATE_HZ, pll_hz), &video->clock_hz);
}

static int place_glass(struct tftdrm_panel *panel, const struct ssd1963_video *video)
{
	u32 width = panel->module->width ?: video->h.active;
	u32 height = panel->module->height ?: video->v.active;
	u32 start = video->v.active > height ? WF52Q_START_LINE : 0;

	if (video->h.active != width || video->v.active < height)
		return dev_err_probe(panel->dev, -EINVAL,
				     "panel-timing: the %s needs hactive %u, and vactive %u or more\n",
				     panel->module->name, width, height);

	device_property_read_u32(panel->dev, "solomon,start-line", &start);
	if (start > video->v.active - height)
		return dev_err_probe(panel->dev, -EINVAL,
				     "solomon,start-line is %u; %u of %u lines can start at 0 to %u\n",
				     start, height, video->v.active, video->v.active - height);

	panel->area = (struct tftdrm_window){ 0, start, width, start + height };
	panel->ram_height = video->v.active;

	return 0;
}

/* Also sets @panel's area and RAM height. */
int ssd1963_read_video(struct tftdrm_panel *panel, u32 pll_hz, struct ssd1963_video *video)
{
	struct timing_reader reader = {
		.dev = panel->dev,
		.node = device_get_named_child_node(panel->dev, "panel-timing"),
	};
	int ret = 0;

	if (reader.node)
		ret = read_timing(&reader, panel->module->chip, pll_hz, video);
	else if (panel->module->height)
		*video = wf52q_video;
	else
		ret = dev_err_probe(panel->dev, -EINVAL,
				    "panel-timing is missing; copy it from the glass's datasheet\n");
	fwnode_handle_put(reader.node);

	return ret ?: place_glass(panel, video);
}
