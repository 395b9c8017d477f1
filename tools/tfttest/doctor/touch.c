// SPDX-License-Identifier: GPL-2.0-only
/* The check of a panel's touch chip, which mainline's driver serves. */
#include <stdlib.h>
#include <string.h>

#include "base/sysfs.h"
#include "doctor/check.h"
#include "doctor/kernel_log.h"
#include "doctor/unbound.h"

/* What the XPT2046's 12 bits read when nothing drives MISO, and it is pulled up. */
#define ALL_ONES 0xfff

/* Some GPIO controllers number their interrupts through all their banks. */
#define BANK_PINS 32

static const struct chip {
	const char *compatible; /* how it starts */
	const char *module;
	const char *driver; /* under /sys/bus */
	const char *interrupt; /* its name, unless that is the I2C device's */
	const char *silence; /* in the driver's error if the chip does not answer its probe */
	const char *only_with; /* the module that has it, where other screens have it too */
	const char *child; /* the node without which the chip does other work */
} chips[] = {
	{ .compatible = "ti,ads7846", .module = "ads7846",
	  .driver = "spi/drivers/ads7846", .interrupt = "ads7846" },
	{ .compatible = "st,stmpe610", .module = "stmpe-spi",
	  .driver = "spi/drivers/stmpe-spi", .interrupt = "stmpe", .silence = "unknown chip id",
	  .child = "touchscreen" },
	{ .compatible = "focaltech,ft6236", .module = "edt-ft5x06",
	  .driver = "i2c/drivers/edt_ft5x06", .silence = "probe failed" },
	{ .compatible = "edt,edt-ft5", .module = "edt-ft5x06",
	  .driver = "i2c/drivers/edt_ft5x06", .silence = "probe failed", .only_with = "wf102" },
	{ .compatible = "goodix,gt911", .module = "goodix_ts",
	  .driver = "i2c/drivers/Goodix-TS", .silence = "I2C communication" },
	{ .compatible = "ti,tsc2007", .module = "tsc2007",
	  .driver = "i2c/drivers/tsc2007", .silence = "Failed to setup chip" },
};

/* The tree does not say which panel a touch chip lies on, so the nearest is taken. */
enum nearness {
	ELSEWHERE,
	ONLY_PANEL, /* that can have it */
	SAME_GPIO_CONTROLLER,
	SAME_BUS,
};

struct touch {
	const struct panel *panel;
	enum nearness nearness;
	const struct chip *chip;
	char node[FOLDER_SIZE], device[FOLDER_SIZE];
};

static const struct chip *chip_of(const char *node, const struct panel *panel)
{
	char compatible[64];

	sysfs_text(node, "compatible", compatible, sizeof(compatible));
	for (const struct chip *chip = chips; chip < chips + ARRAY_SIZE(chips); chip++)
		if (starts_with(compatible, chip->compatible) &&
		    (!chip->only_with || panel_is(panel, chip->only_with)) &&
		    (!chip->child || sysfs_exists(node, chip->child)))
			return chip;
	return NULL;
}

static enum nearness nearness_of(const char *node, const struct chip *chip,
				 const struct panel *panel)
{
	int controller = node_number(node, "interrupt-parent", -1);
	char bus[FOLDER_SIZE], panel_bus[FOLDER_SIZE];

	if (!strcmp(node_parent(node, bus), node_parent(panel->node, panel_bus)))
		return SAME_BUS;
	if (controller == node_number(panel->node, "dc-gpios", 0) ||
	    controller == node_number(panel->node, "reset-gpios", 0))
		return SAME_GPIO_CONTROLLER;
	return panel->is_alone || chip->only_with ? ONLY_PANEL : ELSEWHERE;
}

static bool keep_nearest(const char *node, void *context)
{
	struct touch *touch = context;
	const struct chip *chip = chip_of(node, touch->panel);
	enum nearness nearness;

	if (!chip || !node_is_enabled(node))
		return false;
	nearness = nearness_of(node, chip, touch->panel);
	if (nearness > touch->nearness) {
		touch->nearness = nearness;
		touch->chip = chip;
		print_to(touch->node, sizeof(touch->node), "%s", node);
	}
	return false;
}

/* A specifier ends with the pin and the flags. */
static bool interrupt_pin(const struct touch *touch, uint32_t *pin)
{
	return node_cell(touch->node, "interrupts", -2, pin) ||
	       node_cell(touch->node, "interrupts-extended", -2, pin);
}

static enum verdict blame_silence(const struct touch *touch, struct finding *finding)
{
	const char *name = last_part(touch->device);

	if (starts_with(touch->chip->driver, "spi/")) {
		advise(finding,
		       "check its supply, clock, MOSI, MISO and chip select; if the module has no touch chip, set touch=off");
		return conclude(finding, VERDICT_FAULT, "the chip at %s does not answer", name);
	}
	advise(finding,
	       "run 'echo %s | sudo tee /sys/bus/i2c/drivers_probe'. If that helps, the chip starts late: wire its reset and set touch-reset-gpio. If not, check its address, its supply, SDA, SCL and their pull-ups",
	       name);
	return conclude(finding, VERDICT_FAULT, "the chip at %s did not answer when it was probed",
			name);
}

static enum verdict blame_unbound(const struct touch *touch, struct finding *finding)
{
	const char *name = last_part(touch->device);
	const struct chip *chip = touch->chip;
	struct logged_error error;
	uint32_t pin;

	if (!sysfs_exists("/sys/bus", chip->driver)) {
		advise(finding, "run 'sudo modprobe %s'", chip->module);
		return conclude(finding, VERDICT_FAULT, "%s is not loaded", chip->module);
	}
	if (chip->silence && kernel_log_last_error(name, &error) &&
	    strstr(error.reason, chip->silence))
		return blame_silence(touch, finding);
	if (!interrupt_pin(touch, &pin)) {
		advise(finding,
		       "wire the chip's interrupt pin to a GPIO, and name that in touch-int-gpio (interrupts)");
		return conclude(finding, VERDICT_FAULT, "%s has no interrupt in the device tree",
				name);
	}

	print_to(finding->text, FINDING_SIZE, "%s is ", name);
	if (unbound_explain(touch->device, finding))
		return VERDICT_FAULT;
	/* Without root there is no log to tell by, and this is the usual cause. */
	return blame_silence(touch, finding);
}

/* ads7846 binds whether or not a chip is there. One that is has a thermometer to read. */
static bool thermometer_is_silent(const struct touch *touch)
{
	unsigned long long counts;
	glob_t monitors;
	bool silent;

	sysfs_find(touch->device, "hwmon/hwmon*", &monitors);
	silent = monitors.gl_pathc && sysfs_number(monitors.gl_pathv[0], "temp0", &counts) &&
		 (!counts || counts == ALL_ONES);
	globfree(&monitors);
	return silent;
}

static unsigned long long sum_of_cpus(const char *irq)
{
	unsigned long long sum = 0;
	char counts[1024];

	sysfs_text(irq, "per_cpu_count", counts, sizeof(counts));
	for (char *rest = counts; rest;)
		sum += strtoull(strsep(&rest, ","), NULL, 10);
	return sum;
}

/* Returns false if the kernel does not list the interrupt. */
static bool count_interrupts(const struct touch *touch, uint32_t pin, unsigned long long *count)
{
	unsigned long long line;
	bool found = false;
	char name[64];
	glob_t irqs;

	if (touch->chip->interrupt)
		print_to(name, sizeof(name), "%s", touch->chip->interrupt);
	else
		sysfs_text(touch->device, "name", name, sizeof(name));

	sysfs_find("/sys/kernel/irq", "*", &irqs);
	for (size_t i = 0; !found && i < irqs.gl_pathc; i++) {
		const char *irq = irqs.gl_pathv[i];

		found = sysfs_is(irq, "actions", name) && sysfs_number(irq, "hwirq", &line) &&
			line % BANK_PINS == pin % BANK_PINS;
		if (found)
			*count = sum_of_cpus(irq);
	}
	globfree(&irqs);
	return found;
}

static enum verdict check_interrupt(const struct touch *touch, struct finding *finding)
{
	const char *name = last_part(touch->device);
	unsigned long long count;
	uint32_t pin;

	if (!interrupt_pin(touch, &pin) || !count_interrupts(touch, pin, &count))
		return conclude(finding, VERDICT_OK, "%s is bound", name);
	if (count)
		return conclude(finding, VERDICT_OK, "%s is bound, and has made %llu interrupts",
				name, count);

	/* Nothing tells a loose wire from a screen that nobody has touched. */
	return conclude(finding, VERDICT_NOTE,
			"the chip at %s answers, but no interrupt has come from GPIO %u. If the screen has been touched, the interrupt is not wired to that pin: check the wire, and touch-int-gpio",
			name, pin);
}

enum verdict check_touch(const struct panel *panel, struct finding *finding)
{
	struct touch touch = { .panel = panel };

	tree_walk(keep_nearest, &touch);
	if (!touch.chip)
		return VERDICT_SKIP;
	if (!node_device(touch.node, touch.device))
		return blame_bus(touch.node, finding);
	if (!sysfs_exists(touch.device, "driver"))
		return blame_unbound(&touch, finding);
	if (thermometer_is_silent(&touch))
		return blame_silence(&touch, finding);
	return check_interrupt(&touch, finding);
}
