// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1963's PWM output, as a backlight. */

#include <linux/backlight.h>
#include <linux/property.h>

#include "controllers/ssd1963_backlight.h"
#include "panel/panel.h"

#define SSD1963_SET_PWM_CONF	0xbe
#define SSD1963_PWM_ENABLE	BIT(0)
#define SSD1963_PWM_CLOCKS	65536
#define SSD1963_MAX_PRESCALE	256

#define DEFAULT_PWM_HZ		300

/* The backlight core serialises all access. */
struct ssd1963_pwm {
	struct tftdrm_panel *panel;
	unsigned int prescale;
	bool running;
};

static int update_status(struct backlight_device *backlight)
{
	struct ssd1963_pwm *pwm = bl_get_data(backlight);
	bool lit = READ_ONCE(pwm->panel->lit);
	u8 duty = lit ? backlight_get_brightness(backlight) : 0;
	u8 params[6] = { pwm->prescale - 1, duty, SSD1963_PWM_ENABLE };

	/* Once it has been switched off, a dark panel may have no power. */
	if (!lit && !pwm->running)
		return 0;
	pwm->running = lit;

	return tftdrm_bus_write(pwm->panel->ctrl.bus, SSD1963_SET_PWM_CONF, params, sizeof(params));
}

static const struct backlight_ops ssd1963_backlight_ops = {
	.update_status = update_status,
};

struct backlight_device *ssd1963_register_backlight(struct tftdrm_panel *panel, u32 pll_hz)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = U8_MAX,
		.max_brightness = U8_MAX,
	};
	u32 fastest = pll_hz / SSD1963_PWM_CLOCKS, hz = DEFAULT_PWM_HZ;
	u32 slowest = DIV_ROUND_UP(fastest, SSD1963_MAX_PRESCALE);
	struct device *dev = panel->dev;
	struct ssd1963_pwm *pwm;

	device_property_read_u32(dev, "solomon,pwm-frequency-hz", &hz);
	if (hz < slowest || hz > fastest)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "solomon,pwm-frequency-hz is %u; use %u to %u\n",
					     hz, slowest, fastest));

	pwm = devm_kzalloc(dev, sizeof(*pwm), GFP_KERNEL);
	if (!pwm)
		return ERR_PTR(-ENOMEM);

	pwm->panel = panel;
	pwm->prescale = DIV_ROUND_CLOSEST(fastest, hz);

	return devm_backlight_device_register(dev, dev_name(dev), dev, pwm, &ssd1963_backlight_ops,
					      &properties);
}
