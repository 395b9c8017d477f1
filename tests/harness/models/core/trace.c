// SPDX-License-Identifier: GPL-2.0-only
/* Turns the board's records into events on the chip's pins. */
#include <string.h>

#include "../../board/module/trace.h"
#include "model.h"

static void take_pin(struct panel *p, s64 time, const u8 *body)
{
	static const int pins[] = {
		[TRACE_PIN_RESET] = PIN_RESET, [TRACE_PIN_POWER] = PIN_POWER,
		[TRACE_PIN_IO] = PIN_IO, [TRACE_PIN_BACKLIGHT] = PIN_BACKLIGHT,
		[TRACE_PIN_LR] = PIN_LR, [TRACE_PIN_UD] = PIN_UD,
	};
	struct trace_pin pin;

	memcpy(&pin, body, sizeof(pin));
	if (pin.line < TRACE_PIN_CS)
		pin_set(p, time, pins[pin.line], (int)pin.level);
	else if (pin.line == TRACE_PIN_CS && pin.level && (is_serial(p) || has_converter(p)))
		serial_deselect(p);
}

static void take_spi(struct panel *p, s64 time, const u8 *body, size_t length)
{
	const u8 *words = body + sizeof(struct trace_spi);
	struct trace_spi spi;
	struct burst burst;

	memcpy(&spi, body, sizeof(spi));
	length -= sizeof(spi);
	burst = (struct burst) {
		.start = time, .end = (s64)spi.end_ns, .hz = (int)spi.hz,
		.word_bits = spi.word_bits, .mode = spi.mode, .dc = spi.flags & TRACE_SPI_DC,
		.word_bytes = (int)bytes_of_word(spi.word_bits), .pause_clocks = spi.pause_clocks,
		.host_drives = spi.flags & TRACE_SPI_HOST_DRIVES,
		.dc_moved = spi.flags & TRACE_SPI_DC_MOVED,
	};
	if (spi.flags & TRACE_SPI_READ)
		serial_read(p, &burst, spi.flags & (TRACE_SPI_FORCED | TRACE_SPI_FAILED) ?
				       NULL : words, length);
	else
		serial_write(p, &burst, words, length);

	if (burst.dc_moved && p->config.bus != BUS_SPI3)
		violate(p, "dc-moved", "D/C changed during a transfer");
	if (spi.flags & TRACE_SPI_FAILED)
		bus_broke_off(p);
}

static void take_cycles(struct panel *p, s64 time, const u8 *body, size_t length)
{
	struct trace_cycle cycle;

	for (size_t at = 0; at + sizeof(cycle) <= length; at += sizeof(cycle)) {
		u32 word;

		memcpy(&cycle, body + at, sizeof(cycle));
		word = cycle.bits & TRACE_CYCLE_WORD;
		if (cycle.bits & TRACE_CYCLE_READ)
			parallel_read(p, time + cycle.fall_ns, time + cycle.rise_ns,
				      cycle.bits & TRACE_CYCLE_HOST_DRIVES,
				      cycle.bits & TRACE_CYCLE_FORCED ? NULL : &word);
		else
			parallel_write(p, time + cycle.fall_ns, time + cycle.rise_ns,
				       cycle.bits & TRACE_CYCLE_DC, word);
	}
}

static void take_stream(struct panel *p, s64 time, const u8 *body, size_t length)
{
	const u8 *bytes = body + sizeof(struct trace_stream);
	size_t step = p->config.bus_width / 8;
	struct trace_stream stream;
	s64 fall_ps = 0;

	memcpy(&stream, body, sizeof(stream));
	for (size_t at = 0; at < length - sizeof(stream); at += step) {
		u32 word = step == 1 ? bytes[at ^ 1] : bytes[at] | bytes[at + 1] << 8;

		parallel_write(p, time + fall_ps / 1000, time + (fall_ps + stream.low_ps) / 1000,
			       true, word);
		fall_ps += stream.cycle_ps;
	}
}

static s64 number_in(const u8 *body)
{
	s64 number;

	memcpy(&number, body, sizeof(number));
	return number;
}

/* Takes whole records that begin no later than @until. Returns how many bytes they fill. */
size_t trace_feed(struct panel *p, const u8 *data, size_t size, s64 until)
{
	struct trace_record record;
	size_t used = 0;

	for (; size - used >= sizeof(record); used += TRACE_SIZE(record.length)) {
		const u8 *body = data + used + sizeof(record);
		s64 time;

		memcpy(&record, data + used, sizeof(record));
		time = (s64)record.time_ns;
		if (TRACE_SIZE(record.length) > size - used || time > until)
			break;

		if (record.type == TRACE_PIN)
			take_pin(p, time, body);
		else if (record.type == TRACE_SPI)
			take_spi(p, time, body, record.length);
		else if (record.type == TRACE_CYCLES)
			take_cycles(p, time, body, record.length);
		else if (record.type == TRACE_STREAM)
			take_stream(p, time, body, record.length);
		else if (record.type == TRACE_TE)
			scan_te(p, time);
		else if (record.type == TRACE_SCAN)
			scan_te(p, number_in(body));
		else if (record.type == TRACE_OSCILLATOR)
			scan_set_oscillator(p, time, (double)number_in(body) / 1e6);
		else if (record.type == TRACE_UPSET)
			pin_upset(p, time);
	}
	return used;
}
