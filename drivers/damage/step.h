/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_STEP_H
#define TFTDRM_DAMAGE_STEP_H

#include "damage/compare.h"

int tftdrm_guess_step(const struct tftdrm_changes *changes);

#endif
