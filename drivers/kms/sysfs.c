// SPDX-License-Identifier: GPL-2.0-only
/* The counters, the wire's speed and the panel's answer, in sysfs. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/sysfs.h>

#include "kms/kms.h"

static struct tftdrm_device *tft_of(struct device *dev)
{
	return to_tftdrm_device(dev_get_drvdata(dev));
}

struct counter_attribute {
	struct device_attribute attribute;
	size_t offset;
};

static ssize_t counter_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	size_t offset = container_of(attribute, struct counter_attribute, attribute)->offset;
	atomic64_t *counter = (void *)&tft_of(dev)->updater.output.counters + offset;

	return sysfs_emit(buf, "%lld\n", atomic64_read(counter));
}

#define COUNTER_ATTR(counter)						\
	struct counter_attribute attr_##counter = {			\
		{ { .name = #counter, .mode = 0444 }, .show = counter_show }, \
		offsetof(struct tftdrm_counters, counter),		\
	}

static COUNTER_ATTR(frames);
static COUNTER_ATTR(windows);
static COUNTER_ATTR(errors);
static COUNTER_ATTR(scrolls);
static COUNTER_ATTR(recoveries);

static ssize_t bytes_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	u64 bits = atomic64_read(&tft_of(dev)->panel.bus->bits_sent);

	return sysfs_emit(buf, "%llu\n", bits / BITS_PER_BYTE);
}
static DEVICE_ATTR_RO(bytes);

static ssize_t buffer_bytes_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	struct tftdrm_device *tft = tft_of(dev);

	return sysfs_emit(buf, "%zu\n", sizeof(*tft) + tft->plane.blit.buffer_bytes +
			  tft->updater.buffer_bytes + tft->panel.bus->buffer_bytes);
}
static DEVICE_ATTR_RO(buffer_bytes);

static struct attribute *counters_attrs[] = {
	&attr_frames.attribute.attr,
	&attr_windows.attribute.attr,
	&attr_errors.attribute.attr,
	&attr_scrolls.attribute.attr,
	&attr_recoveries.attribute.attr,
	&dev_attr_bytes.attr,
	&dev_attr_buffer_bytes.attr,
	NULL
};

/* Not "statistics": on an SPI device that name is taken. */
static const struct attribute_group counters_group = {
	.name = "counters",
	.attrs = counters_attrs,
};

static ssize_t emit_hz(char *buf, const struct tftdrm_bus *bus, u32 word_ps)
{
	return sysfs_emit(buf, "%llu\n",
			  word_ps ? div_u64(bus->word_clocks * (u64)PSEC_PER_SEC, word_ps) : 0);
}

static ssize_t requested_hz_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	const struct tftdrm_bus *bus = tft_of(dev)->panel.bus;

	return emit_hz(buf, bus, bus->least_word_ps);
}
static DEVICE_ATTR_RO(requested_hz);

static ssize_t measured_hz_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	const struct tftdrm_bus *bus = tft_of(dev)->panel.bus;

	return emit_hz(buf, bus, READ_ONCE(bus->word_meter.value));
}
static DEVICE_ATTR_RO(measured_hz);

static ssize_t transfer_ns_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	const struct tftdrm_bus *bus = tft_of(dev)->panel.bus;

	return sysfs_emit(buf, "%u\n", READ_ONCE(bus->transfer_meter.value));
}
static DEVICE_ATTR_RO(transfer_ns);

static struct attribute *wire_attrs[] = {
	&dev_attr_requested_hz.attr,
	&dev_attr_measured_hz.attr,
	&dev_attr_transfer_ns.attr,
	NULL
};

static const struct attribute_group wire_group = {
	.name = "wire",
	.attrs = wire_attrs,
};

static ssize_t panel_answer_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	static const char * const answers[] = {
		[TFTDRM_ANSWER_UNKNOWN] = "unknown",
		[TFTDRM_ANSWER_OK] = "ok",
		[TFTDRM_ANSWER_NONE] = "none",
		[TFTDRM_ANSWER_WRONG_ID] = "wrong-id",
	};
	struct tftdrm_device *tft = tft_of(dev);

	if (!tft->panel.bus->readable)
		return sysfs_emit(buf, "unreadable\n");

	return sysfs_emit(buf, "%s\n", answers[READ_ONCE(tft->updater.output.health.answer)]);
}
static DEVICE_ATTR_RO(panel_answer);

static ssize_t panel_fault_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	return tftdrm_fault_emit(buf, READ_ONCE(tft_of(dev)->updater.output.fault));
}
static DEVICE_ATTR_RO(panel_fault);

static ssize_t scan_sync_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	static const char * const states[] = {
		[TFTDRM_SYNC_UNKNOWN] = "unknown",
		[TFTDRM_SYNC_LOCKED] = "ok",
		[TFTDRM_SYNC_LOST] = "none",
	};
	const struct tftdrm_device *tft = tft_of(dev);

	return sysfs_emit(buf, "%s\n",
			  tft->config.scan_sync ? states[READ_ONCE(tft->updater.sync.status)] :
						  "off");
}
static DEVICE_ATTR_RO(scan_sync);

static struct attribute *panel_attrs[] = {
	&dev_attr_scan_sync.attr,
	&dev_attr_panel_answer.attr,
	&dev_attr_panel_fault.attr,
	NULL
};

static const struct attribute_group panel_group = {
	.attrs = panel_attrs,
};

int tftdrm_sysfs_init(struct tftdrm_device *tft)
{
	struct device *dev = tft->drm.dev;
	int ret;

	ret = devm_device_add_group(dev, &counters_group);
	if (ret)
		return ret;

	ret = devm_device_add_group(dev, &wire_group);
	if (ret)
		return ret;

	return devm_device_add_group(dev, &panel_group);
}
