// SPDX-License-Identifier: GPL-2.0-only
/* Ask a readable panel who it is, and whether it is still running. */

#include <linux/device.h>

#include <video/mipi_display.h>

#include "core/health.h"
#include "core/panel.h"

#define POWER_MODE_AWAKE	BIT(4)
#define POWER_MODE_DISPLAY_ON	BIT(2)
#define POWER_MODE_ALWAYS_0	GENMASK(1, 0)

static bool is_running(u8 power_mode)
{
	const u8 running = POWER_MODE_AWAKE | POWER_MODE_DISPLAY_ON;

	return (power_mode & (running | POWER_MODE_ALWAYS_0)) == running;
}

static int read_power_mode(struct tftdrm_panel *panel, u8 *power_mode)
{
	const struct tftdrm_chip *chip = panel->module->chip;
	int ret = chip->prepare_read ? chip->prepare_read(panel) : 0;

	return ret ?: tftdrm_bus_read(panel->ctrl.bus, MIPI_DCS_GET_POWER_MODE, power_mode, 1);
}

static void identify(struct tftdrm_health *health, struct tftdrm_panel *panel)
{
	const struct tftdrm_chip *chip = panel->module->chip;
	enum tftdrm_answer answer = TFTDRM_ANSWER_OK;
	u8 id[TFTDRM_ID_LEN];

	if (!is_running(health->power_mode))
		answer = TFTDRM_ANSWER_NONE;
	else if (!chip->read_id(panel, id) && memcmp(id, chip->id, sizeof(id)))
		answer = TFTDRM_ANSWER_WRONG_ID;

	if (answer == health->answer)
		return;
	WRITE_ONCE(health->answer, answer);

	if (answer == TFTDRM_ANSWER_NONE)
		dev_warn(panel->dev,
			 "no answer from the panel (0Ah reads %02x), driving it blind; check the wiring, or set write-only\n",
			 health->power_mode);
	else if (answer == TFTDRM_ANSWER_WRONG_ID)
		dev_warn(panel->dev,
			 "controller ID is %3ph, not the %s's %3ph; if the picture is wrong, check the compatible\n",
			 id, chip->name, chip->id);
}

/* Call once a readable panel has been lit. A failed transfer leaves it to the next poll. */
void tftdrm_health_greet(struct tftdrm_health *health, struct tftdrm_panel *panel)
{
	u8 power_mode;

	if (read_power_mode(panel, &power_mode))
		return;

	health->power_mode = power_mode;
	health->armed |= is_running(power_mode);
	identify(health, panel);
}

/*
 * Only a change of answer counts. A set-up that does not cure the panel, as when
 * its cable is out, is therefore not repeated until something else happens.
 */
enum tftdrm_diagnosis tftdrm_health_poll(struct tftdrm_health *health, struct tftdrm_panel *panel)
{
	u8 before = health->power_mode, now;

	if (health->answer == TFTDRM_ANSWER_UNKNOWN)
		tftdrm_health_greet(health, panel);
	if (!health->armed || read_power_mode(panel, &now))
		return TFTDRM_HEALTHY;

	health->power_mode = now;
	if (!is_running(now))
		return now == before ? TFTDRM_HEALTHY : TFTDRM_NEEDS_SET_UP;
	if (health->answer != TFTDRM_ANSWER_NONE)
		return TFTDRM_HEALTHY;

	/* It was out of reach, and may have missed updates. */
	identify(health, panel);

	return TFTDRM_NEEDS_REPAINT;
}
