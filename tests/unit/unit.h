/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <string.h>

#include "pixel/pixel.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof(*(array))))

/* A property is tried on this many seeds. */
#define SEEDS 300

void unit_register(const char *name, void (*test)(void));
void unit_check(bool holds, const char *text, const char *file, int line);

#define TEST(name)						\
	static void test_##name(void);				\
	static __attribute__((constructor)) void add_##name(void)	\
	{							\
		unit_register(#name, test_##name);		\
	}							\
	static void test_##name(void)

#define CHECK(condition) unit_check(condition, #condition, __FILE__, __LINE__)
#define CHECK_BYTES(actual, ...) \
	CHECK(!memcmp(actual, (u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ })))

/* A failure names the last seed. */
void seed_random(u32 seed);
int random_between(int least, int most);
void fill_randomly(u8 *bytes, size_t len);

/* Exactly as large as asked, so that ASan sees any overrun. Freed when the test ends. */
void *allocate(size_t size);
struct tftdrm_frame new_frame(int width, int height, int cpp);
struct tftdrm_frame copy_frame(const struct tftdrm_frame *frame);
void scribble(const struct tftdrm_frame *frame, struct drm_rect window);
struct drm_rect random_window(const struct tftdrm_frame *frame, int largest);
bool frames_equal(const struct tftdrm_frame *a, const struct tftdrm_frame *b);

#endif
