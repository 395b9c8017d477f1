// SPDX-License-Identifier: GPL-2.0-only
/* The show command. */
#include "commands/commands.h"
#include "commands/still.h"
#include "paint/pngfile.h"

int run_show(const struct options *options)
{
	struct still still = { .options = options, .name = options->operands[0] };
	int status;

	/* First, so that a bad file leaves the screen alone. */
	status = pngfile_read(still.name, &still.image);
	if (status)
		return status;
	status = still_show(&still);
	picture_free(&still.image);
	return status;
}
