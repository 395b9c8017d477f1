// SPDX-License-Identifier: GPL-2.0-only
/* tfttest: test a display through DRM/KMS. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/util.h"
#include "commands/commands.h"
#include "doctor/panel.h"

#define DISPLAY_OPTIONS "dcftRS"

static const struct command commands[] = {
	{
		.name = "list",
		.operands = "",
		.summary = "List the displays",
		.takes = "dJ",
		.run = run_list,
	}, {
		.name = "pattern",
		.operands = "[NAME]",
		.summary = "Show a test pattern",
		.max_operands = 1,
		.takes = DISPLAY_OPTIONS "Z",
		.run = run_pattern,
		.list_operands = list_patterns,
	}, {
		.name = "show",
		.operands = "FILE.png",
		.summary = "Show a picture",
		.min_operands = 1,
		.max_operands = 1,
		.takes = DISPLAY_OPTIONS "ZF",
		.run = run_show,
	}, {
		.name = "bench",
		.operands = "[WORKLOAD]...",
		.summary = "Measure frame rate, latency and bytes on the bus",
		.max_operands = INT_MAX,
		.takes = DISPLAY_OPTIONS "NDJ",
		.run = run_bench,
		.list_operands = list_workloads,
	}, {
		.name = "touch",
		.operands = "",
		.summary = "Draw where the fingers are",
		.takes = DISPLAY_OPTIONS "IJ",
		.run = run_touch,
	}, {
		.name = "calibrate",
		.operands = "",
		.summary = "Make touches land where the finger is",
		.takes = "dctIA",
		.run = run_calibrate,
	}, {
		.name = "screenshot",
		.operands = "FILE.png",
		.summary = "Save what a display shows",
		.min_operands = 1,
		.max_operands = 1,
		.takes = "dcR",
		.run = run_screenshot,
	}, {
		.name = "doctor",
		.operands = "",
		.summary = "Find out why a tftdrm panel shows nothing",
		.takes = "dPC",
		.run = run_doctor,
	}, {
		.name = "check",
		.operands = "",
		.summary = "Ask what a panel shows, and say what corrects it",
		.takes = "dO",
		.run = run_check,
	},
	{ 0 }
};

static bool draws_on_default_display(const struct options *options)
{
	/* Only commands that draw, or read the picture, take a connector. */
	return strchr(options->command->takes, 'c') && !options->width &&
	       !options->display.device && !options->display.connector;
}

int main(int argc, char **argv)
{
	struct options options;
	int status;

	/* Scripts wait for a line before they look at the screen. */
	setvbuf(stdout, NULL, _IOLBF, 0);

	status = options_parse(&options, commands, argc, argv);
	if (!status && options.command && draws_on_default_display(&options))
		status = panels_require_card();
	if (!status && options.command)
		status = options.command->run(&options);
	if ((fflush(stdout) || ferror(stdout)) && !status)
		return fail(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
	return status;
}
