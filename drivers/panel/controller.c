// SPDX-License-Identifier: GPL-2.0-only
/*
 * Power a DCS controller, and talk to it no sooner than it can listen.
 *
 * The delays are kept here and not in the init sequences, so that an init file
 * that leaves one out is still safe. They are the ST7789V's (WF0200 datasheet,
 * 7.3 and 7.4); the ILI9488 has the same, and the SSD1963 needs no more.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include <video/mipi_display.h>

#include "panel/panel.h"

#define SUPPLY_SETTLE_MS	1
#define RESET_PULSE_US		20	/* TRW is 10 us */
#define RESET_CANCEL_MS		120	/* TRT, if the reset found it awake */
#define COMMAND_GAP_MS		5	/* after a soft reset, sleep in and sleep out */

/* Set-up is dozens of transfers, which a bus that drops a few would never finish. */
#define COMMAND_TRIES		3

static int get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	*supply = devm_regulator_get_optional(dev, name);
	if (PTR_ERR(*supply) == -ENODEV)
		*supply = NULL;
	if (IS_ERR(*supply))
		return dev_err_probe(dev, PTR_ERR(*supply), "cannot get %s-supply\n", name);

	return 0;
}

/* Takes the device-managed resources, and leaves the controller in reset unless it is @running. */
int tftdrm_controller_init(struct tftdrm_controller *ctrl, struct tftdrm_bus *bus, bool running)
{
	struct device *dev = bus->dev;
	int ret;

	ctrl->bus = bus;

	ret = get_supply(dev, "power", &ctrl->power);
	if (ret)
		return ret;

	ret = get_supply(dev, "io", &ctrl->io);
	if (ret)
		return ret;

	ctrl->reset = devm_gpiod_get_optional(dev, "reset",
					      running ? GPIOD_OUT_LOW : GPIOD_OUT_HIGH);
	if (IS_ERR(ctrl->reset))
		return dev_err_probe(dev, PTR_ERR(ctrl->reset), "cannot get reset-gpios\n");

	/* Only a warning: the board may have an inverter. */
	if (ctrl->reset && !gpiod_is_active_low(ctrl->reset))
		dev_warn(dev,
			 "reset-gpios is active-high, but the reset pin is active-low; if the panel stays blank this polarity is the likely cause: use GPIO_ACTIVE_LOW\n");

	return 0;
}
EXPORT_SYMBOL_GPL(tftdrm_controller_init);

/* Hold the next command back until @ms from now, unless it is held longer already. */
void tftdrm_controller_pause(struct tftdrm_controller *ctrl, unsigned int ms)
{
	ctrl->next_command = max(ctrl->next_command, ktime_add_ms(ktime_get(), ms));
}
EXPORT_SYMBOL_GPL(tftdrm_controller_pause);

/* Wait until the controller listens, for those who go to the bus themselves. */
void tftdrm_controller_settle(struct tftdrm_controller *ctrl)
{
	tftdrm_sleep_until(ctrl->next_command);
}

void tftdrm_controller_send(struct tftdrm_controller *ctrl, u8 command, const void *params,
			    size_t len)
{
	bool changes_sleep = tftdrm_changes_sleep(command);
	int tries = COMMAND_TRIES;

	if (ctrl->error)
		return;

	tftdrm_controller_settle(ctrl);
	if (changes_sleep)
		tftdrm_sleep_until(ctrl->next_sleep_change);

	do {
		ctrl->error = tftdrm_bus_write(ctrl->bus, command, params, len);
	} while (ctrl->error && --tries);

	if (!changes_sleep || ctrl->error)
		return;

	ctrl->awake = command == MIPI_DCS_EXIT_SLEEP_MODE;
	ctrl->next_sleep_change = ktime_add_ms(ktime_get(), TFTDRM_SLEEP_CHANGE_MS);
	tftdrm_controller_pause(ctrl, COMMAND_GAP_MS);
}
EXPORT_SYMBOL_GPL(tftdrm_controller_send);

/* The first failure since the last call, or 0. */
int tftdrm_controller_result(struct tftdrm_controller *ctrl)
{
	int error = ctrl->error;

	ctrl->error = 0;

	return error;
}
EXPORT_SYMBOL_GPL(tftdrm_controller_result);

static void run_step(struct tftdrm_controller *ctrl, const struct tftdrm_step *step, bool pauses)
{
	tftdrm_controller_send(ctrl, step->command, step->params, step->len);
	if (ctrl->wakes_slowly && pauses && tftdrm_changes_sleep(step->command))
		tftdrm_controller_pause(ctrl, TFTDRM_SLEEP_CHANGE_MS);
}

/* @skipped is a bitmap of commands, or NULL. */
static void run(struct tftdrm_controller *ctrl, struct tftdrm_sequence rest,
		const unsigned long *skipped, bool pauses)
{
	struct tftdrm_step step;

	while (tftdrm_sequence_next(&rest, &step) && !ctrl->error) {
		if (tftdrm_step_is_pause(&step)) {
			/* A file's pauses add up, so each one starts when the last has ended. */
			if (pauses)
				tftdrm_sleep_until(ktime_add_ms(ktime_get(), step.params[0]));
		} else if (step.command != MIPI_DCS_SET_DISPLAY_ON &&
			   !(skipped && test_bit(step.command, skipped)) &&
			   !tftdrm_bus_is_read(ctrl->bus, step.command, step.len)) {
			run_step(ctrl, &step, pauses);
		}
	}

	if (!ctrl->awake)
		run_step(ctrl, &(struct tftdrm_step){ MIPI_DCS_EXIT_SLEEP_MODE }, pauses);
}

/*
 * Send a sequence, and wake the controller if that did not. Switching the display on
 * is left to the caller, who knows when the RAM holds a picture.
 */
void tftdrm_controller_run(struct tftdrm_controller *ctrl, struct tftdrm_sequence sequence)
{
	run(ctrl, sequence, NULL, true);
}
EXPORT_SYMBOL_GPL(tftdrm_controller_run);

/* The same for a controller that may be running, without the commands in the bitmap @skipped. */
void tftdrm_controller_rerun(struct tftdrm_controller *ctrl, struct tftdrm_sequence sequence,
			     const unsigned long *skipped, bool pauses)
{
	ctrl->awake = false;
	run(ctrl, sequence, skipped, pauses);
}

/* Choose the opposite inversion to the one that @sequence leaves. */
void tftdrm_controller_reverse_inversion(struct tftdrm_controller *ctrl,
					 struct tftdrm_sequence sequence)
{
	const u8 *on = tftdrm_sequence_find(sequence, MIPI_DCS_ENTER_INVERT_MODE, 0);
	const u8 *off = tftdrm_sequence_find(sequence, MIPI_DCS_EXIT_INVERT_MODE, 0);

	/* Both point into the sequence, and the later one counts. */
	if (on && (!off || on > off))
		tftdrm_dcs(ctrl, MIPI_DCS_EXIT_INVERT_MODE);
	else
		tftdrm_dcs(ctrl, MIPI_DCS_ENTER_INVERT_MODE);
}
EXPORT_SYMBOL_GPL(tftdrm_controller_reverse_inversion);

static int enable_supplies(struct tftdrm_controller *ctrl)
{
	int ret = ctrl->io ? regulator_enable(ctrl->io) : 0;

	if (ret)
		return ret;

	ret = ctrl->power ? regulator_enable(ctrl->power) : 0;
	if (ret && ctrl->io)
		regulator_disable(ctrl->io);

	return ret;
}

static void disable_supplies(void *data)
{
	struct tftdrm_controller *ctrl = data;

	if (ctrl->powered && ctrl->power)
		regulator_disable(ctrl->power);
	if (ctrl->powered && ctrl->io)
		regulator_disable(ctrl->io);
	ctrl->powered = false;
}

/* Hold the supplies of a controller that the boot loader has started, or may have. */
int tftdrm_controller_inherit(struct tftdrm_controller *ctrl)
{
	int ret = enable_supplies(ctrl);

	if (ret)
		return ret;

	ctrl->powered = true;
	ctrl->awake = true;
	/* If it was not running, it has only now left reset. */
	tftdrm_controller_pause(ctrl, SUPPLY_SETTLE_MS + RESET_CANCEL_MS);

	return devm_add_action_or_reset(ctrl->bus->dev, disable_supplies, ctrl);
}

/*
 * Many SPI hosts raise an idle-high clock only with their first message, and a
 * chip takes that edge for a bit. Without a chip select it stays a bit out of
 * step until it is reset. So spend that message, whatever becomes of it.
 */
static void settle_clock(struct tftdrm_controller *ctrl)
{
	if (ctrl->bus->clock_idles_high)
		tftdrm_bus_write(ctrl->bus, MIPI_DCS_NOP, NULL, 0);
}

/* Switch the supplies on if they are off, and reset the controller. */
void tftdrm_controller_power_on(struct tftdrm_controller *ctrl)
{
	if (!ctrl->powered) {
		ctrl->error = enable_supplies(ctrl);
		if (ctrl->error)
			return;

		ctrl->powered = true;
		fsleep(SUPPLY_SETTLE_MS * USEC_PER_MSEC);
		/* With no reset pin, the controller's own power-on reset must end first. */
		if (!ctrl->reset && (ctrl->power || ctrl->io))
			tftdrm_controller_pause(ctrl, RESET_CANCEL_MS);
	}

	if (ctrl->reset) {
		gpiod_set_value_cansleep(ctrl->reset, 1);
		settle_clock(ctrl);
		fsleep(RESET_PULSE_US);
		gpiod_set_value_cansleep(ctrl->reset, 0);
		ctrl->awake = false;
	} else {
		tftdrm_controller_settle(ctrl);
		settle_clock(ctrl);
		tftdrm_dcs(ctrl, MIPI_DCS_SOFT_RESET);
	}
	tftdrm_controller_pause(ctrl, RESET_CANCEL_MS);
}
EXPORT_SYMBOL_GPL(tftdrm_controller_power_on);

/* Put the controller to sleep and switch it off. A dead bus does not prevent the rest. */
void tftdrm_controller_power_off(struct tftdrm_controller *ctrl)
{
	if (!ctrl->powered)
		return;

	ctrl->error = 0;
	if (ctrl->awake) {
		tftdrm_dcs(ctrl, MIPI_DCS_SET_DISPLAY_OFF);
		tftdrm_dcs(ctrl, MIPI_DCS_ENTER_SLEEP_MODE);
		ctrl->error = 0;
	}

	/* Still awake, it needs as long in reset before it loses power as it would to sleep. */
	if (ctrl->awake)
		ctrl->next_sleep_change = ktime_add_ms(ktime_get(), TFTDRM_SLEEP_CHANGE_MS);
	else
		tftdrm_sleep_until(ctrl->next_sleep_change);
	gpiod_set_value_cansleep(ctrl->reset, 1);
	tftdrm_sleep_until(ctrl->next_sleep_change);

	disable_supplies(ctrl);
	ctrl->awake = false;
}
EXPORT_SYMBOL_GPL(tftdrm_controller_power_off);
