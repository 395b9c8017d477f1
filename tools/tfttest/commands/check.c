// SPDX-License-Identifier: GPL-2.0-only
/* The check command: which panel to ask about, and the report. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"
#include "doctor/examine.h"
#include "doctor/report.h"
#include "guide/interview.h"
#include "guide/prescribe.h"
#include "guide/terminal.h"

#define MAX_REPORTS 1000

struct check {
	const struct options *options;
	struct panels panels;
	char path[PATH_MAX];
	FILE *report;
	struct sight sight;
	int client_rotation;
};

static int cannot_write(const struct check *check)
{
	return fail(STATUS_BAD_FILE, "cannot write %s: %s; name another file with --output",
		    check->path, strerror(errno));
}

/* A second check, after a correction, must not replace the report of the first. */
static int open_report(struct check *check)
{
	const char *output = check->options->output;

	for (int number = 1; number <= MAX_REPORTS; number++) {
		if (output)
			print_to(check->path, PATH_MAX, "%s", output);
		else
			print_to(check->path, PATH_MAX, "tfttest-report-%d.txt", number);
		check->report = fopen(check->path, output ? "we" : "wxe");
		if (check->report || errno != EEXIST)
			break;
	}
	if (!check->report)
		return cannot_write(check);
	/* A Markdown fence, so that a bug tracker keeps the columns. */
	fputs("```\nReport of 'tfttest check'\n", check->report);
	return STATUS_OK;
}

/* The doctor prints on standard output, so the report takes its place meanwhile. */
static int finish_report(struct check *check)
{
	int terminal = dup(STDOUT_FILENO);
	bool written;

	fputs("\nDoctor:\n", check->report);
	fflush(stdout);
	written = terminal >= 0 && !fflush(check->report) &&
		  dup2(fileno(check->report), STDOUT_FILENO) >= 0;
	if (written) {
		examine_panels(&check->panels);
		report_print(&check->panels);
		puts("```");
		written = !fflush(stdout) && !ferror(stdout);
		dup2(terminal, STDOUT_FILENO);
	}
	if (terminal >= 0)
		close(terminal);
	if (fclose(check->report) || !written)
		return cannot_write(check);

	printf("\nWrote %s. Please send it to whoever gave you tftdrm, with the screen's name\n"
	       "and a photo, even if all is well: several defaults are guesses until a real screen confirms them.\n",
	       check->path);
	return STATUS_OK;
}

static int hold_interview(struct display *display, void *context)
{
	struct check *check = context;
	const struct panel *panel = check->panels.list;
	struct dialogue dialogue = { .status = open_report(check) };

	if (dialogue.status)
		return dialogue.status;
	dialogue.record = check->report;
	check->client_rotation = display->output.rotation;

	printf("Checking %s (%s). Hold the panel the way up that you will use it.\n"
	       "The first letter of an answer is enough. Nothing is changed for good.\n",
	       panel_name(panel), panel->compatible);
	fprintf(check->report, "\nPanel: %s (%s), %dx%d\n\nAnswers:\n", panel_name(panel),
		panel->compatible, display->picture.width, display->picture.height);
	interview(display, &dialogue, &check->sight);
	if (dialogue.status)
		fputs("  The check ended here, before its last question.\n", check->report);
	return dialogue.status;
}

/* Only a person is asked: a script's answers end with the last picture. */
static int offer_calibration(const struct check *check, const struct display_request *request)
{
	struct dialogue dialogue = { .record = check->report };
	struct options options = *check->options;

	puts("\nThere is a touchscreen too. If touches land in the wrong place, run:\n\n"
	     "    sudo tfttest calibrate");
	if (!isatty(STDIN_FILENO))
		return STATUS_OK;
	if (!ask_yes(&dialogue, "Calibrate it now?") || dialogue.status)
		return dialogue.status;
	options.display = *request;
	return run_calibrate(&options);
}

static int check_panel(struct check *check)
{
	struct display_request request = check->options->display;
	const struct panel *panel = check->panels.list;
	struct remedy remedy = { 0 };
	int status;

	if (terminal_is_only_on(&panel->card))
		return fail(STATUS_USAGE,
			    "the pictures would hide the questions; run this over SSH or on another screen");
	request.device = panel->card.path;
	status = display_run(&request, hold_interview, check);
	if (status)
		return status;

	if (check->sight.flaw == FLAW_BLANK) {
		putchar('\n');
		examine_panels(&check->panels);
	}
	prescribe(&remedy, panel, &check->sight, check->client_rotation);
	remedy_print(&remedy, node_path(panel->node), stdout);
	remedy_print(&remedy, node_path(panel->node), check->report);
	/* A picture that is yet to be mirrored or moved would spoil the calibration. */
	if (sight_is_legible(&check->sight) && !remedy.count && can_calibrate())
		status = offer_calibration(check, &request);
	if (status)
		return status;
	return remedy_is_empty(&remedy) ? STATUS_OK : STATUS_FAILED;
}

static int explain_no_picture(struct check *check)
{
	int status = open_report(check);

	if (status)
		return status;
	puts("No panel is ready for a picture, so there is nothing to ask.\n");
	examine_panels(&check->panels);
	return STATUS_FAILED;
}

static bool keep_first_with_card(struct panels *panels)
{
	for (int i = 0; i < panels->count; i++) {
		if (panels->list[i].module && panels->list[i].has_card) {
			panels->list[0] = panels->list[i];
			panels->count = 1;
			return true;
		}
	}
	return false;
}

int run_check(const struct options *options)
{
	struct check check = { .options = options };
	int status;

	/* The next file to be opened would be taken for it. */
	if (fcntl(STDIN_FILENO, F_GETFD) < 0)
		return fail(STATUS_USAGE, "standard input is closed; the answers come from there");

	check.panels = panels_find();
	status = panels_choose(&check.panels, options->display.device);
	if (!status)
		status = keep_first_with_card(&check.panels) ? check_panel(&check) :
							       explain_no_picture(&check);
	if (check.report)
		status = finish_report(&check) ?: status;
	free(check.panels.list);
	return status;
}
