/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_INTERLACE_H
#define TFTDRM_DAMAGE_INTERLACE_H

#include "damage/planner.h"

void tftdrm_interlace(struct tftdrm_plan *plan, const struct tftdrm_plan *last,
		      const struct tftdrm_plan_rules *rules);

#endif
