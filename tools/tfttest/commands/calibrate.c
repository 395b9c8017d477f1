// SPDX-License-Identifier: GPL-2.0-only
/* The calibrate command: what the device tree says of a touchscreen, and what it should say. */
#include <errno.h>
#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/sysfs.h"
#include "base/util.h"
#include "commands/commands.h"
#include "doctor/tree.h"
#include "guide/crosses.h"

#define INSTALLER "tftdrm-overlay"
#define DEFAULT_SECONDS 30
#define PARAMETERS 7
#define PARAMETER_SIZE 24

struct calibration {
	struct crosses crosses;
	struct touchscreen screen;
	char node[PATH_MAX];
	struct sheet found;
	/* What the overlay adds to the parameters */
	int degrees;
};

static bool find_node(const struct touchscreen *screen, char node[PATH_MAX])
{
	char event[PATH_MAX], device[FOLDER_SIZE];

	if (!realpath(screen->path, event))
		return false;
	print_to(device, sizeof(device), "/sys/class/input/%s/device/device", last_part(event));
	return device_node(device, node);
}

static struct sheet sheet_in(const char *node)
{
	return (struct sheet){
		.swapped = sysfs_exists(node, "touchscreen-swapped-x-y"),
		.inverted = { sysfs_exists(node, "touchscreen-inverted-x"),
			      sysfs_exists(node, "touchscreen-inverted-y") },
		.min = { node_number(node, "touchscreen-min-x", 0),
			 node_number(node, "touchscreen-min-y", 0) },
	};
}

/* On DPI it is the clients that turn touches, unless the panel turns the picture itself. */
static int turn_in_overlay(const struct card *card)
{
	char node[PATH_MAX];

	if (!card->panel[0] || !device_node(card->panel, node))
		return 0;
	if (sysfs_exists(node, "port"))
		return sysfs_exists(node, "winstar,tcon-follows-scan") ? 180 : 0;
	return node_number(node, "rotation", 0);
}

static int measure(struct display *display, void *context)
{
	struct calibration *calibration = context;

	printf("Calibrating %s (%s). Touch the middle of each cross, and let go.\n",
	       calibration->screen.path, touchscreen_name(&calibration->screen));
	calibration->degrees = turn_in_overlay(&display->card);
	calibration->crosses.display = display;
	return crosses_measure(&calibration->crosses, &calibration->found);
}

static void spell_parameters(const struct sheet *sheet, char words[PARAMETERS][PARAMETER_SIZE])
{
	int count = 0;

	print_to(words[count++], PARAMETER_SIZE, "swapxy%s", sheet->swapped ? "" : "=off");
	for (int axis = 0; axis < 2; axis++) {
		char name = "xy"[axis];

		print_to(words[count++], PARAMETER_SIZE, "inv%c%s", name,
			 sheet->inverted[axis] ? "" : "=off");
		print_to(words[count++], PARAMETER_SIZE, "min%c=%d", name, sheet->min[axis]);
		print_to(words[count++], PARAMETER_SIZE, "size%c=%d", name, sheet->size[axis]);
	}
}

static void print_node(const char *node, const struct sheet *sheet)
{
	const char *delete = "/delete-property/ ";

	printf("    &{%s} {\n", node_path(node));
	printf("        %stouchscreen-swapped-x-y;\n", sheet->swapped ? "" : delete);
	for (int axis = 0; axis < 2; axis++) {
		char name = "xy"[axis];

		printf("        %stouchscreen-inverted-%c;\n", sheet->inverted[axis] ? "" : delete,
		       name);
		printf("        touchscreen-min-%c = <%d>;\n", name, sheet->min[axis]);
		printf("        touchscreen-size-%c = <%d>;\n", name, sheet->size[axis]);
	}
	puts("    };");
}

static int run_installer(char words[PARAMETERS][PARAMETER_SIZE])
{
	char *arguments[2 + PARAMETERS + 1] = { INSTALLER, "amend" };
	int error, result;
	pid_t child;

	for (int i = 0; i < PARAMETERS; i++)
		arguments[2 + i] = words[i];
	putchar('\n');
	error = posix_spawnp(&child, INSTALLER, NULL, NULL, arguments, environ);
	if (error)
		return fail(STATUS_FAILED, "cannot run %s: %s; run the command above yourself",
			    INSTALLER, strerror(error));
	if (waitpid(child, &result, 0) < 0 || result)
		return fail(STATUS_FAILED,
			    "nothing was stored; mend that, and run the command above yourself");
	return STATUS_OK;
}

static int store(const struct calibration *calibration, bool apply)
{
	struct sheet unturned = sheet_turn(calibration->found, 360 - calibration->degrees);
	char words[PARAMETERS][PARAMETER_SIZE];

	spell_parameters(&unturned, words);
	printf("\n%s\n\n    sudo %s amend",
	       apply ? "Storing the result, for every rotation, with this command:" :
		       "This stores the result, for every rotation. Reboot after it:", INSTALLER);
	for (int i = 0; i < PARAMETERS; i++)
		printf(" %s", words[i]);
	putchar('\n');
	if (apply)
		return run_installer(words);

	puts("\nOr, in a device tree of your own and for the present rotation:\n");
	print_node(calibration->node, &calibration->found);
	return STATUS_OK;
}

bool can_calibrate(void)
{
	char node[PATH_MAX];
	struct touchscreen screen;
	bool found;

	if (!touchscreen_find(&screen))
		return false;
	found = find_node(&screen, node);
	touchscreen_close(&screen);
	return found;
}

int run_calibrate(const struct options *options)
{
	struct calibration calibration = { 0 };
	struct touchscreen *screen = &calibration.screen;
	int status;

	if (options->apply && geteuid())
		return fail(STATUS_NO_PERMISSION,
			    "--apply changes the boot configuration; use sudo");
	status = touchscreen_open(screen, options->input);
	if (status)
		return status;

	if (find_node(screen, calibration.node)) {
		calibration.crosses = (struct crosses){
			.screen = screen,
			.now = sheet_in(calibration.node),
			.seconds = isinf(options->seconds) ? DEFAULT_SECONDS : options->seconds,
		};
		status = display_run(&options->display, measure, &calibration);
	} else {
		status = fail(STATUS_NO_DEVICE,
			      "%s (%s) is not in the device tree, so no overlay can calibrate it; name the panel's touchscreen with --input",
			      screen->path, touchscreen_name(screen));
	}
	touchscreen_close(screen);
	return status ?: store(&calibration, options->apply);
}
