// SPDX-License-Identifier: GPL-2.0-only
#include "unit.h"

static struct tftdrm_gamma straight(void)
{
	struct tftdrm_gamma gamma;

	for (int level = 0; level < TFTDRM_GAMMA_SIZE; level++) {
		gamma.red[level] = level;
		gamma.green[level] = level;
		gamma.blue[level] = level;
	}

	return gamma;
}

TEST(gamma_maps_each_channel_by_its_own_table)
{
	struct tftdrm_gamma gamma = straight();
	u8 *dst = allocate(4);

	gamma.red[0x84] = 1;
	gamma.green[0x04] = 2;
	gamma.blue[0xff] = 3;
	tftdrm_gamma_apply(&gamma, dst, (u8[]){ 0xff, 0x04, 0x84, 0 }, 1);
	CHECK_BYTES(dst, 3, 2, 1);

	memset(dst, 0, 4);
	tftdrm_widen(dst, (u8[]){ 0x3f, 0x80 }, 1, false);
	tftdrm_gamma_apply(&gamma, dst, dst, 1);
	CHECK_BYTES(dst, 3, 2, 1);
}

TEST(gamma_matters_only_where_the_wire_would_show_it)
{
	struct tftdrm_gamma gamma = straight();

	CHECK(!tftdrm_gamma_matters(&gamma, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB888));

	gamma.red[0x10] = 0x14;
	CHECK(!tftdrm_gamma_matters(&gamma, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB565));
	CHECK(tftdrm_gamma_matters(&gamma, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB666));

	/* No 6-bit level widens to this one. */
	gamma = straight();
	gamma.green[0x11] = 0x15;
	CHECK(tftdrm_gamma_matters(&gamma, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB565));
	CHECK(!tftdrm_gamma_matters(&gamma, TFTDRM_SOURCE_RGB565, TFTDRM_RGB565));
}
