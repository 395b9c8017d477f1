// SPDX-License-Identifier: GPL-2.0-only
/* The screenshot command. */
#include "commands/commands.h"
#include "kms/scanout.h"
#include "paint/pngfile.h"

int save_screenshot(const struct display_request *request, const char *path)
{
	struct picture picture;
	int status = scanout_read(request, &picture) ?: pngfile_write(path, &picture);

	picture_free(&picture);
	return status;
}

int run_screenshot(const struct options *options)
{
	return save_screenshot(&options->display, options->operands[0]);
}
