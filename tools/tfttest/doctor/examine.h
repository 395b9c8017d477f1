/* SPDX-License-Identifier: GPL-2.0-only */
/* Walking each panel's chain of checks up to its first fault. */
#ifndef TFTTEST_DOCTOR_EXAMINE_H
#define TFTTEST_DOCTOR_EXAMINE_H

#include "doctor/panel.h"

/* Print the findings. Fails if there is a fault, or no panel. */
int examine_panels(const struct panels *panels);

#endif
