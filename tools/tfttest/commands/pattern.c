// SPDX-License-Identifier: GPL-2.0-only
/* The pattern command. */
#include <stdio.h>

#include "base/util.h"
#include "commands/commands.h"
#include "commands/still.h"

void list_patterns(void)
{
	puts("\nPatterns (the first is the default):");
	for (const struct pattern *pattern = patterns; pattern->name; pattern++)
		printf("  %-10s%s\n", pattern->name, pattern->purpose);
}

int run_pattern(const struct options *options)
{
	const char *name = options->operand_count ? options->operands[0] : patterns[0].name;
	struct still still = { .options = options, .name = name, .pattern = pattern_find(name) };

	if (!still.pattern)
		return fail(STATUS_USAGE, "unknown pattern '%s'; see 'tfttest pattern --help'",
			    name);
	return still_show(&still);
}
