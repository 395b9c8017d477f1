/* SPDX-License-Identifier: GPL-2.0-only */
/* The ROCK Pi 4 (Rockchip RK3399). The comments give the pins of its 40-pin header. */

#define BOARD_COMPATIBLE	"radxa,rockpi4"
/* SPI1 is shared with the boot flash. */
#define SPI_BUS			spi2		/* MOSI 29, clock 7, CS 33 */
#define SPIDEV			spidev

#define A(line)			line
#define B(line)			(8 + line)
#define C(line)			(16 + line)
#define D(line)			(24 + line)

#define PIN_BACKLIGHT		&gpio4 A(3)	/* 12 */
#define PIN_RESET		&gpio4 C(6)	/* 13 */
#define PIN_DC			&gpio4 D(5)	/* 22 */
#define PIN_CS			&gpio2 B(3)	/* 7 */
#define PIN_RD			&gpio2 B(2)	/* 29 */
#define PIN_WR			&gpio2 B(1)	/* 31 */
#define PIN_DB0			&gpio3 C(0)	/* 32 */
#define PIN_DB1			&gpio2 B(4)	/* 33 */
#define PIN_DB2			&gpio4 A(4)	/* 36 */
#define PIN_DB3			&gpio4 A(5)	/* 35 */
#define PIN_DB4			&gpio4 A(6)	/* 38 */
#define PIN_DB5			&gpio4 A(7)	/* 40 */
#define PIN_DB6			&gpio4 C(5)	/* 15 */
#define PIN_DB7			&gpio4 D(2)	/* 16 */
