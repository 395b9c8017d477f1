/* SPDX-License-Identifier: GPL-2.0-only */
/* The Orange Pi PC (Allwinner H3). The comments give the pins of its 40-pin header. */

#define BOARD_COMPATIBLE	"xunlong,orangepi-pc", "xunlong,orangepi-pc-plus"
#define SPI_BUS			spi0		/* MOSI 19, clock 23, CS 24 */
#define SPIDEV			spidev

#define PA(line)		&pio 0 line
#define PC(line)		&pio 2 line
#define PD(line)		&pio 3 line
#define PG(line)		&pio 6 line

#define PIN_BACKLIGHT		PD(14)		/* 12 */
#define PIN_RESET		PA(0)		/* 13 */
#define PIN_DC			PA(2)		/* 22 */
#define PIN_CS			PA(6)		/* 7 */
#define PIN_RD			PA(7)		/* 29 */
#define PIN_WR			PA(8)		/* 31 */
#define PIN_DB0			PG(8)		/* 32 */
#define PIN_DB1			PA(9)		/* 33 */
#define PIN_DB2			PG(9)		/* 36 */
#define PIN_DB3			PA(10)		/* 35 */
#define PIN_DB4			PG(6)		/* 38 */
#define PIN_DB5			PG(7)		/* 40 */
#define PIN_DB6			PA(3)		/* 15 */
#define PIN_DB7			PC(4)		/* 16 */
