/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The BeagleBone Black (TI AM335x). WR and the data lines are in one bank, whose driver sets
 * several lines in one call.
 */

#define BOARD_COMPATIBLE	"ti,am335x-bone-black"
#define SPI_BUS			spi0		/* MOSI P9.18, clock P9.22, CS P9.17 */
#define SPIDEV			channel

#define PIN_BACKLIGHT		&gpio1 18	/* P9.14 */
#define PIN_RESET		&gpio3 19	/* P9.27 */
#define PIN_DC			&gpio2 2	/* P8.7 */
#define PIN_CS			&gpio2 4	/* P8.10 */
#define PIN_RD			&gpio2 5	/* P8.9 */
#define PIN_WR			&gpio1 29	/* P8.26 */
#define PIN_DB0			&gpio1 12	/* P8.12 */
#define PIN_DB1			&gpio1 13	/* P8.11 */
#define PIN_DB2			&gpio1 14	/* P8.16 */
#define PIN_DB3			&gpio1 15	/* P8.15 */
#define PIN_DB4			&gpio1 16	/* P9.15 */
#define PIN_DB5			&gpio1 17	/* P9.23 */
#define PIN_DB6			&gpio1 19	/* P9.16 */
#define PIN_DB7			&gpio1 28	/* P9.12 */
