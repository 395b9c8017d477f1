/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the emulated board logs, for the models to decode on the host.
 *
 * A trace is a row of records: a struct trace_record, then @length bytes, then
 * padding to TRACE_ALIGN. All is little-endian. Times are the guest's
 * CLOCK_MONOTONIC. A panel's records are in the order in which they ended.
 */
#ifndef BOARD_TRACE_H
#define BOARD_TRACE_H

#include <linux/types.h>

#define TRACE_ALIGN		8
#define TRACE_SIZE(length)	((sizeof(struct trace_record) + (length) + 7) & ~7UL)

enum trace_type {
	TRACE_PIN = 1,		/* struct trace_pin; @line is an enum trace_pin_name */
	TRACE_SPI = 2,		/* struct trace_spi, then its words */
	TRACE_CYCLES = 3,	/* struct trace_cycle, repeated */
	TRACE_TE = 4,		/* the chip raised TE, whether or not the wire is whole */
	TRACE_UPSET = 5,	/* the chip reset by itself */
	TRACE_MARK = 6,		/* a test's text */
	TRACE_STREAM = 7,	/* struct trace_stream, then 16-bit words */
	TRACE_SCAN = 8,		/* a __u64: when the next blanking will begin */
	TRACE_OSCILLATOR = 9,	/* a __u64: its new speed, in millionths of the nominal */
};

struct trace_record {
	__u64 time_ns;
	__u32 length;
	__u16 type;
	__u16 channel;		/* which panel, or which logged GPIO chip or supply */
};

/* RESET, CS, LR and UD idle high and the rest low, until a record says otherwise. */
enum trace_pin_name {
	TRACE_PIN_RESET,
	TRACE_PIN_POWER,
	TRACE_PIN_IO,
	TRACE_PIN_BACKLIGHT,	/* 1 for any PWM duty above zero */
	TRACE_PIN_LR,
	TRACE_PIN_UD,
	TRACE_PIN_CS,		/* of SPI or 8080; no records where it is tied low */
	TRACE_NR_PINS,
};

/* The level on the wire, whatever polarity the device tree claims. */
struct trace_pin {
	__u32 line;
	__u32 level;
};

#define TRACE_SPI_DC		0x01	/* D/C was high */
#define TRACE_SPI_READ		0x02	/* the words are what the host received */
#define TRACE_SPI_HOST_DRIVES	0x04	/* during a read: the host did not release SDA */
#define TRACE_SPI_FAILED	0x08	/* the words are those that got out first */
#define TRACE_SPI_FORCED	0x10	/* a stuck or unconnected line answered, not the chip */
#define TRACE_SPI_DC_MOVED	0x20	/* D/C changed in mid-transfer */

/*
 * The record's time is the first clock edge. Words go top bit first; those of
 * 9 to 16 bits take two bytes and longer ones four, as in a struct spi_transfer.
 */
struct trace_spi {
	__u64 end_ns;
	__u32 hz;
	__u8 word_bits;
	__u8 mode;		/* 0 to 3 */
	__u8 flags;
	__u8 pause_clocks;	/* after each word */
};

static inline unsigned int bytes_of_word(unsigned int bits)
{
	if (bits > 16)
		return 4;

	return bits > 8 ? 2 : 1;
}

#define TRACE_CYCLE_WORD	0x0003ffff	/* DB17..DB0 */
#define TRACE_CYCLE_DC		0x01000000
#define TRACE_CYCLE_READ	0x02000000
#define TRACE_CYCLE_HOST_DRIVES	0x04000000	/* during a read: a data line was an output */
#define TRACE_CYCLE_FORCED	0x08000000	/* as TRACE_SPI_FORCED */

/*
 * One strobe of WR or RD while CS was low, latched as it rose. The times count
 * from the record's, and are equal on a memory bus, whose strobes are not seen.
 */
struct trace_cycle {
	__u32 bits;
	__u32 fall_ns;
	__u32 rise_ns;
};

/*
 * Evenly spaced strobes of WR with D/C high. The record's time is the first fall.
 * On 8 lines a word makes two cycles, with its upper byte first.
 */
struct trace_stream {
	__u32 cycle_ps;
	__u32 low_ps;
};

/* The records of all channels share a ring in guest memory, which the host drains. */
struct trace_ring {
	__u32 head;		/* bytes written, modulo 2^32 */
	__u32 tail;		/* bytes that the host has taken */
	__u32 lost;		/* records that found the ring full */
};

#define TRACE_RING_DATA		4096	/* where the records start; their room is a power of 2 */

#endif
