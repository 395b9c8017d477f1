/* SPDX-License-Identifier: GPL-2.0-only */
/* Putting a picture on a screen of another size. */
#ifndef TFTTEST_PAINT_FIT_H
#define TFTTEST_PAINT_FIT_H

#include "paint/picture.h"

enum fit {
	FIT_CONTAIN, /* all of it, with black bands */
	FIT_COVER, /* fills the screen, and loses two edges */
	FIT_STRETCH, /* fills the screen, and loses its shape */
	FIT_NONE, /* pixel for pixel */
};

/* Draw @image in the middle of @screen. */
void fit_picture(struct picture *screen, const struct picture *image, enum fit fit);

#endif
