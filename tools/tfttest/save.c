// SPDX-License-Identifier: GPL-2.0-only
#include "pngfile.h"
#include "save.h"
#include "util.h"

int save_picture(struct picture *picture, const struct options *options)
{
	if (!options->save)
		return STATUS_OK;
	if (options->format->bits == 16)
		picture_cut_to_rgb565(picture);
	return pngfile_write(options->save, picture);
}
