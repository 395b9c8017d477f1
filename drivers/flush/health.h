/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_HEALTH_H
#define TFTDRM_FLUSH_HEALTH_H

#include <linux/types.h>

struct tftdrm_panel;

enum tftdrm_answer {
	TFTDRM_ANSWER_UNKNOWN,
	TFTDRM_ANSWER_OK,
	TFTDRM_ANSWER_NONE,
	TFTDRM_ANSWER_WRONG_ID,
};

/**
 * struct tftdrm_health - what a readable panel says about itself
 * @answer: how it answered when it was last lit
 * @armed: it has once said that it is running, so its word is worth acting on
 * @power_mode: its last answer to MIPI_DCS_GET_POWER_MODE
 * @polls_asleep: how many polls in a row have found it asleep
 */
struct tftdrm_health {
	enum tftdrm_answer answer;
	bool armed;
	u8 power_mode;
	unsigned int polls_asleep;
};

void tftdrm_health_greet(struct tftdrm_health *health, struct tftdrm_panel *panel);
bool tftdrm_health_poll(struct tftdrm_health *health, struct tftdrm_panel *panel);

#endif
