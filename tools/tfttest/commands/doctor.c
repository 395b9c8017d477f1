// SPDX-License-Identifier: GPL-2.0-only
/* The doctor command: which panels to examine, and what to print around the findings. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/util.h"
#include "commands/commands.h"
#include "doctor/examine.h"
#include "doctor/report.h"

static int choose_by_name(struct panels *panels, const char *name)
{
	struct card card;
	int status;

	/* A panel that is not bound has no card, but has a name. */
	for (int i = 0; i < panels->count; i++) {
		if (!strcmp(name, panel_name(&panels->list[i]))) {
			panels->list[0] = panels->list[i];
			panels->count = 1;
			return STATUS_OK;
		}
	}
	status = card_find(&card, name);
	if (status)
		return status;
	for (int i = 0; i < panels->count; i++) {
		if (panels->list[i].has_card && panels->list[i].card.number == card.number) {
			panels->list[0] = panels->list[i];
			panels->count = 1;
			return STATUS_OK;
		}
	}
	return fail(STATUS_NO_DEVICE, "%s has no tftdrm panel; leave out --device", card.path);
}

/* Another driver's panel, or a disabled spare, is a fault only if there is nothing better. */
static void drop_bystanders(struct panels *panels)
{
	int kept = 0;

	for (int i = 0; i < panels->count; i++)
		if (panels->list[i].module && node_is_enabled(panels->list[i].node))
			panels->list[kept++] = panels->list[i];
	if (kept)
		panels->count = kept;
}

int run_doctor(const struct options *options)
{
	struct panels panels = panels_find();
	int status = STATUS_OK;

	if (options->display.device)
		status = choose_by_name(&panels, options->display.device);
	else
		drop_bystanders(&panels);

	if (!status) {
		/* A Markdown fence, so that a bug tracker keeps the columns. */
		if (options->report)
			puts("```");
		status = examine_panels(&panels);
		if (options->report) {
			report_print(&panels);
			puts("```");
		}
	}
	free(panels.list);
	return status;
}
