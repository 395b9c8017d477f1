// SPDX-License-Identifier: GPL-2.0-only
#include "damage/compare.h"
#include "unit.h"

#define GAP 32

TEST(changes_agree_with_a_bytewise_search)
{
	for (int seed = 0; seed < 10 * SEEDS; seed++) {
		struct tftdrm_frame old, new;
		struct tftdrm_row_pair rows;
		int end = 0;

		seed_random(seed);
		old = new_frame(random_between(1, 700), 1, 1);
		fill_randomly(old.pixels, old.width);
		new = copy_frame(&old);
		for (int changes = random_between(0, 8); changes; changes--)
			scribble(&new, random_window(&new, seed % 2 ? 1 : 50));
		rows = tftdrm_row_pair(&new, 0, &old, 0);

		for (;;) {
			int start = tftdrm_change_start(&rows, end), equal = 0;

			CHECK(!memcmp(new.pixels + end, old.pixels + end, start - end));
			if (start == new.pitch)
				break;

			CHECK(!end || start - end >= GAP);
			end = tftdrm_change_end(&rows, start, GAP);
			CHECK(new.pixels[start] != old.pixels[start]);
			CHECK(new.pixels[end - 1] != old.pixels[end - 1]);
			for (int i = start; i < end; i++) {
				equal = new.pixels[i] == old.pixels[i] ? equal + 1 : 0;
				CHECK(equal < GAP + 2 * (int)sizeof(long));
			}
		}
	}
}
