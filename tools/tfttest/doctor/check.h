/* SPDX-License-Identifier: GPL-2.0-only */
/* The links of the chain from a device-tree node to a picture. */
#ifndef TFTTEST_DOCTOR_CHECK_H
#define TFTTEST_DOCTOR_CHECK_H

#include "base/util.h"
#include "doctor/panel.h"

#define FINDING_SIZE 768

enum verdict {
	VERDICT_SKIP, /* does not apply to this panel */
	VERDICT_OK,
	VERDICT_NOTE, /* may be meant, or cannot be checked */
	VERDICT_FAULT,
};

struct finding {
	char text[FINDING_SIZE];
	char remedy[FINDING_SIZE];
};

/* Write what was found, and be @verdict. */
#define conclude(finding, verdict, ...) \
	(print_to((finding)->text, FINDING_SIZE, __VA_ARGS__), (verdict))

#define advise(finding, ...) print_to((finding)->remedy, FINDING_SIZE, __VA_ARGS__)

/* Each may rely on those above it having found no fault. */

/* binding.c */
enum verdict check_overlay(const struct panel *panel, struct finding *finding);
enum verdict check_chip_select(const struct panel *panel, struct finding *finding);
enum verdict check_device(const struct panel *panel, struct finding *finding);
enum verdict check_module(const struct panel *panel, struct finding *finding);
enum verdict check_driver(const struct panel *panel, struct finding *finding);

/* hardware.c */
enum verdict check_reset(const struct panel *panel, struct finding *finding);
enum verdict check_card(const struct panel *panel, struct finding *finding);
enum verdict check_answer(const struct panel *panel, struct finding *finding);
enum verdict check_transfers(const struct panel *panel, struct finding *finding);
enum verdict check_speed(const struct panel *panel, struct finding *finding);
enum verdict check_backlight(const struct panel *panel, struct finding *finding);

/* user.c */
enum verdict check_permissions(const struct panel *panel, struct finding *finding);
enum verdict check_master(const struct panel *panel, struct finding *finding);

#endif
