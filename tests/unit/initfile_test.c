// SPDX-License-Identifier: GPL-2.0-only
#include "panel/initfile.h"
#include "unit.h"

#define HEADER "MIPI DBI\0\0\0\0\0\0\0\1"

static const char *parse(const char *contents, size_t size, struct tftdrm_sequence *sequence)
{
	u8 *file = allocate(size + !size);

	memcpy(file, contents, size);

	return tftdrm_initfile_parse(file, size, sequence);
}

static bool refused(const char *contents, size_t size, const char *words)
{
	struct tftdrm_sequence sequence;
	const char *fault = parse(contents, size, &sequence);

	return fault && strstr(fault, words);
}

#define CHECK_REFUSED(words, ...) CHECK(refused(__VA_ARGS__, sizeof(__VA_ARGS__) - 1, words))

TEST(a_file_yields_its_commands_and_pauses)
{
	static const char file[] = HEADER "\x11\0\0\1\x78\x36\1\x60\x2a\2\1\2\x36\1\xa0\x36\0";
	struct tftdrm_sequence sequence;
	struct tftdrm_step step;

	CHECK(!parse(file, sizeof(file) - 1, &sequence));
	CHECK(*tftdrm_sequence_find(sequence, 0x36, 1) == 0xa0);
	CHECK(!tftdrm_sequence_find(sequence, 0x2a, 4));
	CHECK(!tftdrm_sequence_find(sequence, 0x3a, 1));

	CHECK(tftdrm_sequence_next(&sequence, &step) && step.command == 0x11 && !step.len);
	CHECK(!tftdrm_step_is_pause(&step));
	CHECK(tftdrm_sequence_next(&sequence, &step) && tftdrm_step_is_pause(&step));
	CHECK(step.params[0] == 120);
}

TEST(tables_have_the_form_of_a_file)
{
	static const u8 table[] = { TFTDRM_CMD(0x11), TFTDRM_PAUSE_MS(5), TFTDRM_CMD(0xd0, 1, 2) };

	CHECK(sizeof(table) == 9);
	CHECK_BYTES(table, 0x11, 0, 0, 1, 5, 0xd0, 2, 1, 2);
}

TEST(each_fault_is_named)
{
	CHECK_REFUSED("is empty", "");
	CHECK_REFUSED("empty after", HEADER);
	CHECK_REFUSED("cut short", "MIPI DB");
	CHECK_REFUSED("cut short", HEADER "\x11");
	CHECK_REFUSED("cut short", HEADER "\x2a\4\1\2\3");
	CHECK_REFUSED("is text", "command 0x11\r\ndelay 120\r\n");
	CHECK_REFUSED("is text", "\xef\xbb\xbf# Gr\xc3\xb6\xc3\x9f\ncommand 0x11\n");
	CHECK_REFUSED("is text", "\xff\xfe#\0\n\0");
	CHECK_REFUSED("header", "\x11\0\x29\0");
	CHECK_REFUSED("version", "MIPI DBI\0\0\0\0\0\0\0\2\x11\0");
}

TEST(size_and_pauses_are_limited)
{
	char *file = allocate(TFTDRM_INITFILE_MAX_SIZE + 2);
	struct tftdrm_sequence sequence;
	size_t size = sizeof(HEADER) - 1;

	memcpy(file, HEADER, sizeof(HEADER));
	CHECK(!parse(file, TFTDRM_INITFILE_MAX_SIZE, &sequence));
	CHECK(refused(file, TFTDRM_INITFILE_MAX_SIZE + 2, "64 KiB"));

	for (int pauses = 0; pauses < 21; pauses++, size += 3) {
		file[size + 1] = 1;
		file[size + 2] = (char)250;
	}
	CHECK(!parse(file, size - 3, &sequence));
	CHECK(refused(file, size, "5 s"));

	/* One pause less, and a sleep out, which the driver itself may hold back. */
	file[size - 3] = 0x11;
	file[size - 2] = 0;
	CHECK(refused(file, size - 1, "5 s"));
}
