// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's entry to the init-file parser. Besides memory errors, it checks each verdict. */

#include <assert.h>
#include <string.h>

#include "panel/initfile.h"

#define HEADER		"MIPI DBI\0\0\0\0\0\0\0\1"
#define HEADER_SIZE	16
#define MAX_SIZE	65536
#define MAX_PAUSES_MS	5000
#define SLEEP_CHANGE_MS	120

/* The format, stated a second time. */
static bool is_valid(const u8 *file, size_t size)
{
	unsigned int pauses_ms = 0;
	size_t at = HEADER_SIZE;

	if (size <= HEADER_SIZE || size > MAX_SIZE || memcmp(file, HEADER, HEADER_SIZE) != 0)
		return false;

	for (; at + 1 < size; at += 2 + file[at + 1]) {
		if (file[at] == 0 && file[at + 1] == 1 && at + 2 < size)
			pauses_ms += file[at + 2];
		if (file[at] == 0x01 || file[at] == 0x10 || file[at] == 0x11)
			pauses_ms += SLEEP_CHANGE_MS;
	}

	return at == size && pauses_ms <= MAX_PAUSES_MS;
}

/* The steps must tile the file, and a search must find the last 36h that has a parameter. */
static void check_steps(const u8 *file, size_t size, struct tftdrm_sequence sequence)
{
	const u8 *found = tftdrm_sequence_find(sequence, 0x36, 1);
	const u8 *at = file + HEADER_SIZE;
	const u8 *last = NULL;
	struct tftdrm_step step;

	while (tftdrm_sequence_next(&sequence, &step)) {
		assert(step.command == at[0] && step.len == at[1] && step.params == at + 2);
		if (step.command == 0x36 && step.len)
			last = step.params;
		at += 2 + step.len;
	}

	assert(at == file + size);
	assert(found == last);
}

int LLVMFuzzerTestOneInput(const u8 *file, size_t size)
{
	struct tftdrm_sequence sequence;
	const char *fault = tftdrm_initfile_parse(file, size, &sequence);

	assert(!fault == is_valid(file, size));
	if (fault)
		assert(strchr(fault, ';'));	/* the remedy follows it */
	else
		check_steps(file, size, sequence);

	return 0;
}
