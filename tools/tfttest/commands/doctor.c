// SPDX-License-Identifier: GPL-2.0-only
/* The doctor command: what to print around the findings. */
#include <stdio.h>
#include <stdlib.h>

#include "base/util.h"
#include "commands/commands.h"
#include "doctor/examine.h"
#include "doctor/report.h"

static int add_screenshot(const struct panels *panels, const struct options *options)
{
	struct display_request request = options->display;
	int status;

	for (int i = 0; !request.device && i < panels->count; i++)
		if (panels->list[i].has_card)
			request.device = panels->list[i].card.path;
	if (!request.device)
		return fail(STATUS_NO_DEVICE, "no panel has come up, so there is no screenshot");

	status = save_screenshot(&request, options->screenshot);
	if (!status)
		printf("\nScreenshot: %s; attach it to this report\n", options->screenshot);
	return status;
}

int run_doctor(const struct options *options)
{
	struct panels panels = panels_find();
	int status = panels_choose(&panels, options->display.device);

	if (!status) {
		/* A Markdown fence, so that a bug tracker keeps the columns. */
		if (options->report)
			puts("```");
		status = examine_panels(&panels);
		if (!status)
			puts("If the picture is wrong, run 'sudo tfttest check'.");
		if (options->report) {
			int saved;

			report_print(&panels);
			saved = options->screenshot ? add_screenshot(&panels, options) : STATUS_OK;
			status = status ?: saved;
			puts("```");
		}
	}
	free(panels.list);
	return status;
}
