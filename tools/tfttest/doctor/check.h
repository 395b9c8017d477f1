/* SPDX-License-Identifier: GPL-2.0-only */
/* The links of the chain from a device-tree node to a picture. */
#ifndef TFTTEST_DOCTOR_CHECK_H
#define TFTTEST_DOCTOR_CHECK_H

#include "doctor/finding.h"
#include "doctor/panel.h"

/* Why the kernel made no device from @node. */
enum verdict blame_bus(const char *node, struct finding *finding);

/* Each may rely on those above it having found no fault. */

/* binding.c */
enum verdict check_overlay(const struct panel *panel, struct finding *finding);
enum verdict check_chip_select(const struct panel *panel, struct finding *finding);
enum verdict check_device(const struct panel *panel, struct finding *finding);
enum verdict check_module(const struct panel *panel, struct finding *finding);
enum verdict check_driver(const struct panel *panel, struct finding *finding);
enum verdict check_card(const struct panel *panel, struct finding *finding);

/* hardware.c */
enum verdict check_pins(const struct panel *panel, struct finding *finding);
enum verdict check_reset(const struct panel *panel, struct finding *finding);
enum verdict check_polarity(const struct panel *panel, struct finding *finding);
enum verdict check_transfers(const struct panel *panel, struct finding *finding);
enum verdict check_answer(const struct panel *panel, struct finding *finding);
enum verdict check_resets(const struct panel *panel, struct finding *finding);
enum verdict check_speed(const struct panel *panel, struct finding *finding);
enum verdict check_backlight(const struct panel *panel, struct finding *finding);

/* user.c */
enum verdict check_permissions(const struct panel *panel, struct finding *finding);
enum verdict check_master(const struct panel *panel, struct finding *finding);

/* desktop.c */
enum verdict check_desktop(const struct panel *panel, struct finding *finding);

/* touch.c */
enum verdict check_touch(const struct panel *panel, struct finding *finding);

#endif
