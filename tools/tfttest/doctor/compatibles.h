/* SPDX-License-Identifier: GPL-2.0-only */
/* Which kernel module drives which node. */
#ifndef TFTTEST_DOCTOR_COMPATIBLES_H
#define TFTTEST_DOCTOR_COMPATIBLES_H

struct compatible {
	const char *name;
	const char *module; /* as /sys/module spells it */
};

/*
 * Made from the bindings by compatibles.awk. The modules' aliases would not do: they are missing
 * just when a module is not installed. The last has no name.
 */
extern const struct compatible our_compatibles[];

#endif
