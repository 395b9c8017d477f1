// SPDX-License-Identifier: GPL-2.0-only
#include "damage/damage.h"
#include "unit.h"

static bool differs(const struct tftdrm_changes *changes, int x)
{
	return memcmp(tftdrm_frame_at(changes->new, x, 0), tftdrm_frame_at(changes->old, x, 0),
		      changes->new->cpp) != 0;
}

/* Returns the start of the next run from @x on, or the width. */
static int plain_run(const struct tftdrm_changes *changes, int x, int gap, int *end)
{
	while (x < changes->new->width && !differs(changes, x))
		x++;

	*end = x + 1;
	for (int next = x; next < changes->new->width && next <= *end + gap; next++) {
		if (differs(changes, next))
			*end = next + 1;
	}

	return x;
}

TEST(runs_agree_with_a_search_pixel_by_pixel)
{
	for (int seed = 0; seed < 10 * SEEDS; seed++) {
		struct tftdrm_changes changes;
		struct tftdrm_span run = { };
		struct tftdrm_frame old, new;
		int gap, end = 0;

		seed_random(seed);
		old = new_frame(random_between(1, 300), 1, seed % 3 + 1);
		fill_randomly(old.pixels, (size_t)old.width * old.cpp);
		new = copy_frame(&old);
		for (int bytes = random_between(0, seed % 2 ? 8 : 200); bytes; bytes--)
			new.pixels[random_between(0, new.width * new.cpp - 1)] ^= 1;
		gap = random_between(0, seed % 5 ? 8 : 400);

		tftdrm_find_changes(&changes, &new, &old, (struct tftdrm_span){ 0, 1 });
		CHECK(changes.count == !frames_equal(&new, &old));
		while (tftdrm_next_run(&changes, 0, 0, gap, &run))
			CHECK(plain_run(&changes, end, gap, &end) == run.start && end == run.end);
		CHECK(plain_run(&changes, end, gap, &end) == new.width);
	}
}
