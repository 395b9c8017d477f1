// SPDX-License-Identifier: GPL-2.0-only
/* Ask a readable panel who it is, and whether it is still running. */

#include <linux/device.h>
#include <linux/log2.h>

#include <video/mipi_display.h>

#include "flush/flush.h"
#include "panel/panel.h"

#define POWER_MODE_AWAKE	BIT(4)
#define POWER_MODE_DISPLAY_ON	BIT(2)
#define POWER_MODE_ALWAYS_0	GENMASK(1, 0)

#define LONGEST_WAIT_POLLS	64

static bool is_open_line(u8 power_mode)
{
	return !power_mode || power_mode & POWER_MODE_ALWAYS_0;
}

static bool is_running(u8 power_mode)
{
	return !is_open_line(power_mode) && power_mode & POWER_MODE_AWAKE &&
	       power_mode & POWER_MODE_DISPLAY_ON;
}

static int read_power_mode(struct tftdrm_panel *panel, u8 *power_mode)
{
	const struct tftdrm_chip *chip = panel->config->desc->chip;
	int ret = chip->prepare_read ? chip->prepare_read(panel) : 0;

	if (ret)
		return ret;

	return tftdrm_bus_read(panel->bus, MIPI_DCS_GET_POWER_MODE, power_mode, 1);
}

static void check_id(struct tftdrm_health *health, struct tftdrm_panel *panel)
{
	const struct tftdrm_chip *chip = panel->config->desc->chip;
	enum tftdrm_answer answer = TFTDRM_ANSWER_OK;
	u8 id[TFTDRM_ID_LEN];

	if (!is_running(health->power_mode))
		answer = TFTDRM_ANSWER_NONE;
	else if (chip->read_id && !chip->read_id(panel, id) && memcmp(id, chip->id, sizeof(id)))
		answer = TFTDRM_ANSWER_WRONG_ID;

	if (answer == health->answer)
		return;
	WRITE_ONCE(health->answer, answer);

	if (answer == TFTDRM_ANSWER_NONE)
		dev_warn(panel->dev,
			 "no answer from the panel (its power mode reads %02x), but it is still driven; check the wiring, or set write-only\n",
			 health->power_mode);
	else if (answer == TFTDRM_ANSWER_WRONG_ID)
		dev_warn(panel->dev,
			 "controller ID is %3ph, not the %s's %3ph; if the picture is wrong, check the compatible\n",
			 id, chip->name, chip->id);
}

/* Call once a readable panel has been lit. A failed transfer leaves it to the next poll. */
void tftdrm_health_identify(struct tftdrm_health *health, struct tftdrm_panel *panel)
{
	u8 power_mode;

	if (read_power_mode(panel, &power_mode))
		return;

	health->power_mode = power_mode;
	if (is_running(power_mode)) {
		health->armed = true;
		health->polls_asleep = 0;
	}
	check_id(health, panel);
}

/* A chip that says it is asleep can hear us, so keep trying, though ever more rarely. */
static bool time_to_try_again(struct tftdrm_health *health)
{
	health->polls_asleep++;

	return is_power_of_2(health->polls_asleep) || !(health->polls_asleep % LONGEST_WAIT_POLLS);
}

/*
 * Returns true if the panel must be set up again. An open line, as when the cable
 * is out, counts once when it begins and once when it ends: a panel that comes
 * back may be running, but has missed commands.
 */
bool tftdrm_health_poll(struct tftdrm_health *health, struct tftdrm_panel *panel)
{
	u8 before = health->power_mode, now;

	if (health->answer == TFTDRM_ANSWER_UNKNOWN)
		tftdrm_health_identify(health, panel);
	if (!health->armed || read_power_mode(panel, &now))
		return false;

	health->power_mode = now;
	if (is_open_line(now))
		return !is_open_line(before);
	if (!is_running(now))
		return time_to_try_again(health);

	health->polls_asleep = 0;

	return !is_running(before);
}
