// SPDX-License-Identifier: GPL-2.0-only
/* Run the test named on the command line. */

#include <stdio.h>
#include <stdlib.h>

#include "unit.h"

#define MAX_TESTS	100
#define MAX_BLOCKS	100000

static struct {
	const char *name;
	void (*run)(void);
} tests[MAX_TESTS];
static int test_count;

static void *blocks[MAX_BLOCKS];
static int block_count;

static u32 last_seed;
static unsigned long long random_state = 1;

void unit_register(const char *name, void (*test)(void))
{
	CHECK(test_count < MAX_TESTS);
	tests[test_count].name = name;
	tests[test_count++].run = test;
}

void unit_check(bool holds, const char *text, const char *file, int line)
{
	if (holds)
		return;

	fprintf(stderr, "%s:%d: not true with seed %u: %s\n", file, line, last_seed, text);
	abort();
}

void seed_random(u32 seed)
{
	last_seed = seed;
	random_state = (seed + 1ULL) * 0x9e3779b97f4a7c15;
}

static u32 next_random(void)
{
	random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;

	return random_state >> 33;
}

int random_between(int least, int most)
{
	return least + (int)(next_random() % (most - least + 1));
}

void fill_randomly(u8 *bytes, size_t len)
{
	while (len--)
		*bytes++ = next_random() >> 8;
}

void *allocate(size_t size)
{
	void *block = calloc(1, size);

	CHECK(block && block_count < MAX_BLOCKS);
	blocks[block_count++] = block;

	return block;
}

struct tftdrm_frame new_frame(int width, int height, int cpp)
{
	int pitch = (width * cpp + TFTDRM_ROW_ALIGN - 1) / TFTDRM_ROW_ALIGN * TFTDRM_ROW_ALIGN;

	return (struct tftdrm_frame){ allocate((size_t)pitch * height), width, height, cpp, pitch };
}

struct tftdrm_frame copy_frame(const struct tftdrm_frame *frame)
{
	struct tftdrm_frame copy = new_frame(frame->width, frame->height, frame->cpp);

	memcpy(copy.pixels, frame->pixels, (size_t)frame->pitch * frame->height);

	return copy;
}

/* Changes every byte in @window. */
void scribble(const struct tftdrm_frame *frame, struct drm_rect window)
{
	for (int y = window.y1; y < window.y2; y++) {
		u8 *end = tftdrm_frame_at(frame, window.x2, y);

		for (u8 *byte = tftdrm_frame_at(frame, window.x1, y); byte < end; byte++)
			*byte ^= random_between(1, 255);
	}
}

struct drm_rect random_window(const struct tftdrm_frame *frame, int largest)
{
	int width = random_between(1, min(largest, frame->width));
	int height = random_between(1, min(largest, frame->height));
	int x = random_between(0, frame->width - width);
	int y = random_between(0, frame->height - height);

	return (struct drm_rect){ x, y, x + width, y + height };
}

bool frames_equal(const struct tftdrm_frame *a, const struct tftdrm_frame *b)
{
	return !memcmp(a->pixels, b->pixels, (size_t)a->pitch * a->height);
}

int main(int argc, char **argv)
{
	for (int i = 0; argc == 2 && i < test_count; i++) {
		if (strcmp(argv[1], tests[i].name) != 0)
			continue;

		tests[i].run();
		while (block_count)
			free(blocks[--block_count]);
		return 0;
	}

	fprintf(stderr, "usage: %s TEST\n", argv[0]);
	return 2;
}
