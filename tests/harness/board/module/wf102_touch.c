// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C bus with the WF102A's touch controller on it, after
 * section 12 of that module's datasheet. The node is also the parent of /INT.
 *
 * In sysfs, beside the device:
 *   fingers     write "ID:X,Y ..." for all fingers on the glass. The write ends
 *               when the interrupt has been served.
 *   fail_reads  write how many of the next transfers get no acknowledgment.
 *
 * The datasheet gives no values for the event flags; these are those of
 * FocalTech's FT5x06, whose register map its table is. Nor does it say what
 * unused points hold: all ones, as on that chip, is a guess.
 */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "touch.h"

#define ADDRESS		0x38
#define INT_LINES	32
#define START_MS	100	/* it is silent for so long; a guess */

#define TD_STATUS	0x02
#define TOUCH1_XH	0x03
#define POINT_STRIDE	6

enum event { PUT_DOWN, LIFT_UP, CONTACT };

struct wf102_touch {
	struct i2c_adapter adapter;
	struct irq_domain *domain;
	unsigned int irq;
	ktime_t started;
	/* All that follows is under the adapter's bus lock. */
	struct finger fingers[MAX_FINGERS];
	u8 registers[256];
	u8 pointer;
	unsigned int failures;
};

static void write_registers(struct wf102_touch *touch, const struct i2c_msg *msg)
{
	if (!msg->len)
		return;

	/* Of the registers in the table, only 00h can be written. */
	touch->pointer = msg->buf[0];
	if (!touch->pointer && msg->len > 1)
		touch->registers[0] = msg->buf[1] & GENMASK(6, 4);
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct wf102_touch *touch = container_of(adapter, struct wf102_touch, adapter);

	if (ktime_before(ktime_get(), touch->started))
		return -ENXIO;

	if (touch->failures) {
		touch->failures--;
		return -EREMOTEIO;
	}

	for (struct i2c_msg *msg = msgs; msg < msgs + count; msg++) {
		if (msg->addr != ADDRESS)
			return -ENXIO;

		if (msg->flags & I2C_M_RD)
			for (int i = 0; i < msg->len; i++)
				msg->buf[i] = touch->registers[touch->pointer++];
		else
			write_registers(touch, msg);
	}

	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = transfer,
	.functionality = functionality,
};

/* Points fill the table from its start, so a finger's place there is not its ID. */
static void scan(struct wf102_touch *touch, const struct finger *now)
{
	u8 *point = &touch->registers[TOUCH1_XH];

	memset(point, 0xff, MAX_FINGERS * POINT_STRIDE);
	touch->registers[TD_STATUS] = 0;

	for (int id = 0; id < MAX_FINGERS; id++) {
		struct finger *last = &touch->fingers[id];
		const struct finger *at = now[id].down ? &now[id] : last;
		enum event event = !now[id].down ? LIFT_UP : last->down ? CONTACT : PUT_DOWN;

		if (!at->down)
			continue;

		point[0] = event << 6 | at->x >> 8;
		point[1] = at->x;
		point[2] = id << 4 | at->y >> 8;
		point[3] = at->y;
		point += POINT_STRIDE;
		touch->registers[TD_STATUS] += now[id].down;
		*last = now[id];
	}
}

static ssize_t fingers_store(struct device *dev, struct device_attribute *attr, const char *text,
			     size_t len)
{
	struct wf102_touch *touch = dev_get_drvdata(dev);
	struct finger now[MAX_FINGERS] = { };

	if (parse_fingers(text, now))
		return -EINVAL;

	i2c_lock_bus(&touch->adapter, I2C_LOCK_SEGMENT);
	scan(touch, now);
	i2c_unlock_bus(&touch->adapter, I2C_LOCK_SEGMENT);
	if (touch->irq)
		handle_nested_irq(touch->irq);

	return len;
}
static DEVICE_ATTR_WO(fingers);

static ssize_t fail_reads_store(struct device *dev, struct device_attribute *attr,
				const char *text, size_t len)
{
	struct wf102_touch *touch = dev_get_drvdata(dev);
	int ret;

	i2c_lock_bus(&touch->adapter, I2C_LOCK_SEGMENT);
	ret = kstrtouint(text, 10, &touch->failures);
	i2c_unlock_bus(&touch->adapter, I2C_LOCK_SEGMENT);

	return ret ?: len;
}
static DEVICE_ATTR_WO(fail_reads);

static struct attribute *touch_attrs[] = {
	&dev_attr_fingers.attr,
	&dev_attr_fail_reads.attr,
	NULL
};
ATTRIBUTE_GROUPS(touch);

/* /INT is active low (9.3). */
static int int_set_type(struct irq_data *data, unsigned int type)
{
	return type == IRQ_TYPE_EDGE_FALLING || type == IRQ_TYPE_LEVEL_LOW ? 0 : -EINVAL;
}

static void int_ignore(struct irq_data *data)
{
}

static const struct irq_chip int_chip = {
	.name = "test-touch",
	.irq_mask = int_ignore,
	.irq_unmask = int_ignore,
	.irq_set_type = int_set_type,
};

/* /INT goes to whichever line the touch node names. */
static int int_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	struct wf102_touch *touch = domain->host_data;

	touch->irq = irq;
	irq_set_chip_and_handler(irq, &int_chip, handle_simple_irq);
	irq_set_nested_thread(irq, true);

	return 0;
}

static const struct irq_domain_ops int_ops = {
	.map = int_map,
	.xlate = irq_domain_xlate_twocell,
};

static void remove_int(void *data)
{
	struct wf102_touch *touch = data;

	irq_dispose_mapping(touch->irq);
	irq_domain_remove(touch->domain);
}

static int touch_probe(struct platform_device *pdev)
{
	static const struct finger none[MAX_FINGERS];
	struct device *dev = &pdev->dev;
	struct wf102_touch *touch = devm_kzalloc(dev, sizeof(*touch), GFP_KERNEL);

	if (!touch)
		return -ENOMEM;

	platform_set_drvdata(pdev, touch);
	touch->started = ktime_add_ms(ktime_get(), START_MS);
	scan(touch, none);

	touch->domain = irq_domain_create_linear(dev_fwnode(dev), INT_LINES, &int_ops, touch);
	if (!touch->domain)
		return -ENOMEM;

	touch->adapter.owner = THIS_MODULE;
	touch->adapter.algo = &algorithm;
	touch->adapter.dev.parent = dev;
	touch->adapter.dev.of_node = dev->of_node;
	strscpy(touch->adapter.name, "test-touch", sizeof(touch->adapter.name));

	return devm_add_action_or_reset(dev, remove_int, touch) ?:
	       devm_i2c_add_adapter(dev, &touch->adapter);
}

static const struct of_device_id touch_compatibles[] = {
	{ .compatible = "tftdrm-test,wf102-touch" },
	{ }
};

struct platform_driver wf102_touch_driver = {
	.driver = {
		.name = "test-touch",
		.of_match_table = touch_compatibles,
		.dev_groups = touch_groups,
	},
	.probe = touch_probe,
};
