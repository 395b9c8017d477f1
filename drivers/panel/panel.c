// SPDX-License-Identifier: GPL-2.0-only
/* Take a panel from off to set up to lit, and back. */

#include <linux/backlight.h>
#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/reboot.h>
#include <linux/sysfs.h>

#include <video/mipi_display.h>

#include "panel/panel.h"

static void run_init(struct tftdrm_panel *panel)
{
	tftdrm_controller_run(&panel->ctrl, panel->config->init);
}

/* Nothing that is sent may be seen, if the panel is running with these registers already. */
static void rerun_init(struct tftdrm_panel *panel)
{
	const struct tftdrm_config *config = panel->config;
	DECLARE_BITMAP(skipped, U8_MAX + 1) = { };

	__set_bit(MIPI_DCS_SOFT_RESET, skipped);
	__set_bit(MIPI_DCS_ENTER_SLEEP_MODE, skipped);
	__set_bit(MIPI_DCS_SET_DISPLAY_OFF, skipped);
	__set_bit(MIPI_DCS_ENTER_NORMAL_MODE, skipped);	/* it ends the scroll */

	/* Our own values of these follow the sequence's. */
	__set_bit(MIPI_DCS_SET_ADDRESS_MODE, skipped);
	__assign_bit(MIPI_DCS_ENTER_INVERT_MODE, skipped, config->invert);
	__assign_bit(MIPI_DCS_EXIT_INVERT_MODE, skipped, config->invert);
	__assign_bit(MIPI_DCS_SET_SCROLL_AREA, skipped, config->can_scroll);

	/* Pauses would hold updates up, but a boot picture can wait. */
	tftdrm_controller_rerun(&panel->ctrl, config->init, skipped, panel->inherited);
}

/* A sequence relies on the reset for the modes that it does not set, so undo the boot loader's. */
static void take_over(struct tftdrm_panel *panel)
{
	const struct tftdrm_config *config = panel->config;
	struct tftdrm_controller *ctrl = &panel->ctrl;

	tftdrm_dcs(ctrl, MIPI_DCS_ENTER_NORMAL_MODE);
	tftdrm_dcs(ctrl, MIPI_DCS_EXIT_IDLE_MODE);
	if (!config->invert && !tftdrm_sequence_find(config->init, MIPI_DCS_ENTER_INVERT_MODE, 0))
		tftdrm_dcs(ctrl, MIPI_DCS_EXIT_INVERT_MODE);
	rerun_init(panel);
}

static int write_registers(struct tftdrm_panel *panel, void (*run)(struct tftdrm_panel *panel))
{
	const struct tftdrm_chip *chip = panel->config->desc->chip;
	struct tftdrm_controller *ctrl = &panel->ctrl;
	int ret;

	tftdrm_panel_forget_addresses(panel);

	if (chip->start)
		chip->start(panel);
	run(panel);

	tftdrm_dcs(ctrl, MIPI_DCS_SET_ADDRESS_MODE, panel->config->madctl);
	if (panel->config->invert)
		tftdrm_controller_reverse_inversion(ctrl, panel->config->init);
	if (panel->config->has_te && !panel->config->scan_sync)
		tftdrm_dcs(ctrl, MIPI_DCS_SET_TEAR_ON, 0x00);	/* vertical blanking only */
	ret = chip->finish(panel);

	tftdrm_controller_settle(ctrl);
	tftdrm_panel_forget_addresses(panel);

	return ret;
}

/* Program the panel: dark and from reset, unless it is inherited. Its RAM is then unknown. */
int tftdrm_panel_set_up(struct tftdrm_panel *panel)
{
	tftdrm_panel_reset_scroll(panel);
	if (panel->inherited)
		return write_registers(panel, take_over);

	tftdrm_panel_disable(panel);
	tftdrm_controller_power_on(&panel->ctrl);
	panel->resets++;

	return write_registers(panel, run_init);
}

/* Program a lit panel, which may or may not have lost its registers, without blanking it. */
int tftdrm_panel_set_up_again(struct tftdrm_panel *panel)
{
	if (tftdrm_span_size(panel->ram.scroll_sent.area))
		tftdrm_panel_forget_scroll(panel);

	return write_registers(panel, rerun_init);
}

/* Show the RAM, which must hold a whole picture. */
int tftdrm_panel_enable(struct tftdrm_panel *panel)
{
	struct tftdrm_controller *ctrl = &panel->ctrl;
	int ret;

	tftdrm_dcs(ctrl, MIPI_DCS_SET_DISPLAY_ON);
	ret = tftdrm_controller_result(ctrl);
	if (ret || panel->lit)
		return ret;

	/* The glass shows the RAM only from the next whole refresh on. */
	tftdrm_controller_pause(ctrl, DIV_ROUND_UP(2 * tftdrm_period_ns(panel->config),
						   NSEC_PER_MSEC));
	tftdrm_controller_settle(ctrl);

	panel->inherited = false;
	WRITE_ONCE(panel->lit, true);
	ret = backlight_enable(panel->backlight);
	if (ret)
		tftdrm_panel_disable(panel);

	return ret;
}

void tftdrm_panel_disable(struct tftdrm_panel *panel)
{
	panel->inherited = false;
	WRITE_ONCE(panel->lit, false);
	backlight_disable(panel->backlight);
}

/* Most hats have the backlight wired on, and it shines through a screen that is not driven. */
bool tftdrm_panel_is_white_when_stopped(const struct tftdrm_panel *panel)
{
	return !panel->backlight && !panel->ctrl.power && !panel->ctrl.io &&
	       !panel->config->desc->normally_black;
}

void tftdrm_panel_shut_down(struct tftdrm_panel *panel)
{
	tftdrm_panel_disable(panel);
	tftdrm_controller_power_off(&panel->ctrl);
}

/* The text of the panel_fault file. */
ssize_t tftdrm_fault_emit(char *buf, enum tftdrm_fault fault)
{
	static const char * const names[] = {
		[TFTDRM_FAULT_NONE] = "none",
		[TFTDRM_FAULT_SUPPLY] = "supply",
		[TFTDRM_FAULT_BUS] = "bus",
		[TFTDRM_FAULT_BACKLIGHT] = "backlight",
	};

	return sysfs_emit(buf, "%s\n", names[fault]);
}

/* Fills @config. Nothing is sent, and the panel is left in reset and dark unless inherited. */
int tftdrm_panel_init(struct tftdrm_panel *panel, struct tftdrm_config *config,
		      struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc)
{
	struct device *dev = bus->dev;
	int ret;

	panel->dev = dev;
	panel->config = config;
	panel->bus = bus;
	panel->inherited = device_property_present(dev, "keep-boot-picture");

	panel->backlight = tftdrm_backlight_is_foreign(dev) ? NULL : devm_of_find_backlight(dev);
	if (IS_ERR(panel->backlight))
		return dev_err_probe(dev, PTR_ERR(panel->backlight), "cannot get the backlight\n");

	/* Most backlights come up lit, and the RAM holds nothing yet. */
	if (!panel->inherited)
		backlight_disable(panel->backlight);

	ret = tftdrm_controller_init(&panel->ctrl, bus, panel->inherited);
	if (ret)
		return ret;

	panel->ctrl.wakes_slowly = desc->chip->generic;

	ret = tftdrm_config_read(config, bus, desc);
	if (ret)
		return ret;

	if (!panel->backlight && desc->chip->add_backlight)
		panel->backlight = desc->chip->add_backlight(panel);

	return PTR_ERR_OR_ZERO(panel->backlight);
}

/* pwm-backlight switches itself off when the devices shut down, which is before this. */
static int restore_backlight(struct sys_off_data *data)
{
	struct tftdrm_panel *panel = data->cb_data;

	if (panel->lit)
		backlight_update_status(panel->backlight);

	return NOTIFY_DONE;
}

/* Call last in a probe, since undoing it may cut the supplies under the boot picture. */
int tftdrm_panel_keep_pictures(struct tftdrm_panel *panel)
{
	int ret;

	if (panel->config->keep_last_picture && panel->backlight) {
		ret = devm_register_sys_off_handler(panel->dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
						    SYS_OFF_PRIO_DEFAULT, restore_backlight, panel);
		if (ret)
			return ret;

		ret = devm_register_sys_off_handler(panel->dev, SYS_OFF_MODE_RESTART_PREPARE,
						    SYS_OFF_PRIO_DEFAULT, restore_backlight, panel);
		if (ret)
			return ret;
	}

	return panel->inherited ? tftdrm_controller_inherit(&panel->ctrl) : 0;
}
