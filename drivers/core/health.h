/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CORE_HEALTH_H
#define TFTDRM_CORE_HEALTH_H

#include <linux/types.h>

struct tftdrm_panel;

enum tftdrm_answer {
	TFTDRM_ANSWER_UNKNOWN,
	TFTDRM_ANSWER_OK,
	TFTDRM_ANSWER_NONE,
	TFTDRM_ANSWER_WRONG_ID,
};

enum tftdrm_diagnosis {
	TFTDRM_HEALTHY,
	TFTDRM_NEEDS_REPAINT,
	TFTDRM_NEEDS_SET_UP,
};

/**
 * struct tftdrm_health - what a readable panel says about itself
 * @answer: how it answered when it was last lit
 * @armed: it has once said that it is running, so its word is worth acting on
 * @power_mode: its last answer to 0Ah
 */
struct tftdrm_health {
	enum tftdrm_answer answer;
	bool armed;
	u8 power_mode;
};

void tftdrm_health_greet(struct tftdrm_health *health, struct tftdrm_panel *panel);
enum tftdrm_diagnosis tftdrm_health_poll(struct tftdrm_health *health, struct tftdrm_panel *panel);

#endif
