// SPDX-License-Identifier: GPL-2.0-only
/* An I2C host at 100 kHz, for the touch chips. */

#include <linux/delay.h>

#include "touch.h"

#define BYTE_US		90

static int board_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		struct touch *touch = touch_at(adapter->dev.of_node, message->addr);
		unsigned long flags;

		if (!touch)
			return -EREMOTEIO;

		raw_spin_lock_irqsave(&touch->lock, flags);
		touch->chip->message(touch, message);
		raw_spin_unlock_irqrestore(&touch->lock, flags);
		fsleep((1 + message->len) * BYTE_US);
	}

	return count;
}

static u32 board_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm board_i2c_algorithm = {
	.master_xfer = board_i2c_transfer,
	.functionality = board_i2c_functionality,
};

static int board_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	adapter->algo = &board_i2c_algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;
	strscpy(adapter->name, dev_name(dev), sizeof(adapter->name));

	return devm_i2c_add_adapter(dev, adapter);
}

static const struct of_device_id board_i2c_ids[] = {
	{ .compatible = "tftdrm-test,i2c" },
	{ }
};

struct platform_driver board_i2c_driver = {
	.probe = board_i2c_probe,
	.driver = {
		.name = "board-i2c",
		.of_match_table = board_i2c_ids,
		.suppress_bind_attrs = true,
	},
};
