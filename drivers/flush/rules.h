/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_RULES_H
#define TFTDRM_FLUSH_RULES_H

#include "damage/planner.h"
#include "panel/panel.h"

struct tftdrm_wire_speed tftdrm_best_speed(const struct tftdrm_panel *panel);
struct tftdrm_plan_rules tftdrm_plan_rules(const struct tftdrm_panel *panel, int slow_updates);
int tftdrm_count_slow_updates(const struct tftdrm_panel *panel, const struct tftdrm_plan *plan,
			      int before);

#endif
