// SPDX-License-Identifier: GPL-2.0-only
/* A regulator that can fail to come on. Its output is line 0. */

#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "board.h"

static int supply_enable(struct regulator_dev *regulator)
{
	struct lines *lines = rdev_get_drvdata(regulator);

	lines->requests++;
	if (fault_is_due(&lines->fail_at))
		return -EIO;
	lines_set(lines, 1, 1);

	return 0;
}

static int supply_disable(struct regulator_dev *regulator)
{
	lines_set(rdev_get_drvdata(regulator), 1, 0);

	return 0;
}

static int supply_is_enabled(struct regulator_dev *regulator)
{
	struct lines *lines = rdev_get_drvdata(regulator);

	return lines->levels & 1;
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
};

static const struct regulator_desc supply_desc = {
	.name = "board-supply",
	.type = REGULATOR_VOLTAGE,
	.ops = &supply_ops,
};

static int supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct lines *lines = lines_of(dev->of_node);
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, &supply_desc),
		.driver_data = lines,
	};

	if (!lines || !config.init_data)
		return -ENOMEM;
	debugfs_create_u32("enables", 0600, lines->controls, &lines->requests);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &supply_desc, &config));
}

static const struct of_device_id supply_ids[] = {
	{ .compatible = "tftdrm-test,supply" },
	{ }
};

struct platform_driver board_supply_driver = {
	.probe = supply_probe,
	.driver = {
		.name = "board-supply",
		.of_match_table = supply_ids,
		.suppress_bind_attrs = true,
	},
};
