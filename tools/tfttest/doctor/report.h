/* SPDX-License-Identifier: GPL-2.0-only */
/* The facts that a bug report needs. It leaves out serial numbers and the command line. */
#ifndef TFTTEST_DOCTOR_REPORT_H
#define TFTTEST_DOCTOR_REPORT_H

#include "doctor/panel.h"

void report_print(const struct panels *panels);

#endif
