// SPDX-License-Identifier: GPL-2.0-only
/* A PWM whose lines are high at any duty above zero. With "late", its first probe fails. */

#include "board.h"
#include "compat.h"

#define CHANNELS 2

static int board_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			   const struct pwm_state *state)
{
	u64 duty = state->enabled ? state->duty_cycle : 0;
	bool lit = state->polarity == PWM_POLARITY_NORMAL ? duty : duty < state->period;

	lines_set(dev_get_drvdata(pwmchip_parent(chip)), BIT(pwm->hwpwm), lit ? U32_MAX : 0);

	return 0;
}

static const struct pwm_ops board_pwm_ops = {
	.apply = board_pwm_apply,
};

static int board_pwm_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct lines *lines = lines_of(dev->of_node);
	struct pwm_chip *chip;

	if (!lines)
		return -ENOMEM;
	if (!lines->requests++ && of_property_read_bool(dev->of_node, "late"))
		return -ENODEV;

	chip = devm_pwmchip_alloc(dev, CHANNELS, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &board_pwm_ops;
	dev_set_drvdata(dev, lines);

	return devm_pwmchip_add(dev, chip);
}

static const struct of_device_id board_pwm_ids[] = {
	{ .compatible = "tftdrm-test,pwm" },
	{ }
};

struct platform_driver board_pwm_driver = {
	.probe = board_pwm_probe,
	.driver = {
		.name = "board-pwm",
		.of_match_table = board_pwm_ids,
	},
};
