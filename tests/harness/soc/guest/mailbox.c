// SPDX-License-Identifier: GPL-2.0-only
/*
 * Passes bytes through reserved memory that the host has mapped too: a length, then the bytes.
 *
 *   mailbox take ADDRESS SIZE   print what the host left there
 *   mailbox give ADDRESS SIZE   leave standard input there
 */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The mapping is of device memory, so a word must be aligned and no system call may copy it. */
#define BLOCK_WORDS	1024

static uint32_t block[BLOCK_WORDS];

static void take(const uint32_t *box)
{
	const uint32_t *words = box + 1;

	for (size_t left = box[0], part; left; left -= part) {
		part = left < sizeof(block) ? left : sizeof(block);
		for (size_t i = 0; i * sizeof(*block) < part; i++)
			block[i] = *words++;
		if (fwrite(block, 1, part, stdout) != part)
			err(1, "standard output");
	}
}

static void give(uint32_t *box, size_t size)
{
	uint32_t *words = box + 1;
	size_t length = 0, part;

	do {
		part = fread(block, 1, sizeof(block), stdin);
		length += part;
		if (sizeof(*box) + length > size)
			errx(1, "more than %zu bytes do not fit", size - sizeof(*box));
		for (size_t i = 0; i * sizeof(*block) < part; i++)
			*words++ = block[i];
	} while (part == sizeof(block));
	box[0] = length;
}

int main(int argc, char **argv)
{
	uint32_t *box;
	size_t size;
	int memory;

	if (argc != 4)
		errx(2, "usage: mailbox take|give ADDRESS SIZE");
	memory = open("/dev/mem", O_RDWR | O_SYNC);
	if (memory < 0)
		err(1, "/dev/mem");
	size = strtoul(argv[3], NULL, 0);
	box = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, memory,
		   strtoll(argv[2], NULL, 0));
	if (box == MAP_FAILED)
		err(1, "%s", argv[2]);

	if (!strcmp(argv[1], "take"))
		take(box);
	else
		give(box, size);
	return 0;
}
