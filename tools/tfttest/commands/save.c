// SPDX-License-Identifier: GPL-2.0-only
#include "base/util.h"
#include "commands/save.h"
#include "paint/pngfile.h"

int save_picture(struct picture *picture, const struct options *options)
{
	if (!options->save)
		return STATUS_OK;
	if (options->display.format->bits == 16)
		picture_cut_to_rgb565(picture);
	return pngfile_write(options->save, picture);
}
