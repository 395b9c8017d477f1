// SPDX-License-Identifier: GPL-2.0-only
/* The commands that hold one picture: pattern and show. */
#include "commands.h"
#include "display.h"
#include "pattern.h"
#include "pngfile.h"
#include "save.h"
#include "util.h"
#include "wait.h"

struct still {
	const char *name;
	const struct pattern *pattern; /* NULL for an image */
	struct picture image;
};

static int paint(const struct still *still, struct picture *picture, const struct options *options)
{
	if (still->pattern)
		pattern_paint(still->pattern, picture);
	else
		fit_picture(picture, &still->image, options->fit);
	return save_picture(picture, options);
}

static int hold(struct display *display, const struct options *options, void *context)
{
	const struct still *still = context;
	int status;

	status = paint(still, &display->picture, options);
	if (!status)
		status = display_present(display, NULL);
	if (!status)
		status = display_drain(display);
	if (status)
		return status;

	display_announce(display, stdout, still->name);
	wait_for(-1, now() + options->seconds);
	return STATUS_OK;
}

static int run_still(struct still *still, const struct options *options)
{
	struct picture picture;
	int status;

	if (!options->width)
		return display_run(options, hold, still);

	picture = picture_new(options->width, options->height);
	status = paint(still, &picture, options);
	picture_free(&picture);
	return status;
}

void list_patterns(void)
{
	puts("\nPatterns (the first is the default):");
	for (const struct pattern *pattern = patterns; pattern->name; pattern++)
		printf("  %-10s%s\n", pattern->name, pattern->purpose);
}

int run_pattern(const struct options *options)
{
	const char *name = options->operand_count ? options->operands[0] : patterns[0].name;
	struct still still = { .name = name, .pattern = pattern_find(name) };

	if (!still.pattern)
		return fail(STATUS_USAGE, "unknown pattern '%s'; see 'tfttest pattern --help'",
			    name);
	return run_still(&still, options);
}

int run_show(const struct options *options)
{
	struct still still = { .name = options->operands[0] };
	int status;

	/* First, so that a bad file leaves the screen alone. */
	status = pngfile_read(still.name, &still.image);
	if (status)
		return status;
	status = run_still(&still, options);
	picture_free(&still.image);
	return status;
}
