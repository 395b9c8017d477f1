// SPDX-License-Identifier: GPL-2.0-only
/* The command decoder, and the commands that all chips share. */
#include <string.h>

#include "model.h"

static const struct opcode common[256] = {
	[NOP] = PLAIN, [SWRESET] = PLAIN, [RDDPM] = READS, [RDDMADCTL] = READS,
	[0x0d] = READS, [0x0e] = READS, [SLPIN] = PLAIN, [SLPOUT] = PLAIN,
	[PTLON] = PLAIN, [NORON] = PLAIN, [INVOFF] = PLAIN, [INVON] = PLAIN,
	[DISPOFF] = PLAIN, [DISPON] = PLAIN, [CASET] = TAKES(4), [RASET] = TAKES(4),
	[RAMWR] = PLAIN, [0x2e] = READS, [PTLAR] = TAKES(4), [VSCRDEF] = TAKES(6),
	[TEOFF] = PLAIN, [TEON] = TAKES(1), [MADCTL] = TAKES(1), [VSCSAD] = TAKES(2),
	[IDMOFF] = PLAIN, [IDMON] = PLAIN, [RAMWRC] = PLAIN, [0x3e] = READS,
	[TESCAN] = TAKES(2), [0x45] = READS,
};

const struct opcode *opcode_of(const struct panel *p, int code)
{
	return p->chip->opcodes[code].known ? &p->chip->opcodes[code] : &common[code];
}

void registers_reset(struct panel *p, bool hard)
{
	for (int code = 0; code < 256; code++) {
		if (!hard && p->chip->survives_soft_reset(code))
			continue;
		memcpy(p->regs[code], opcode_of(p, code)->reset, MAX_PARAMS);
		p->reg_length[code] = opcode_of(p, code)->max;
	}
	p->awake = false;
	p->on = false;
	p->inverted = false;
	p->idle = false;
	p->partial = false;
	p->scrolling = false;
	p->te_on = false;
	p->write.full = true;
	p->woke = LONG_AGO;
	p->slept = LONG_AGO;
}

static void wait_at_least(struct panel *p, const char *rule, s64 since, s64 delay,
			  const char *after)
{
	if (p->now - since < delay)
		violate(p, rule, "%02Xh %lld us after %s; it needs %lld ms", p->code,
			(p->now - since) / US, after, delay / MS);
}

static void soft_reset(struct panel *p)
{
	p->upset = false;
	p->counters.resets++;
	if (p->awake)
		p->blank_until = p->now + p->chip->wake_to_sleep;
	registers_reset(p, false);
	glass_forget(p, false);
	p->reset_ended = p->now;
	p->quiet_until = p->now + 5 * MS;
}

static void set_awake(struct panel *p, bool awake)
{
	if (awake) {
		wait_at_least(p, "reset-delay", p->reset_ended, p->chip->reset_to_wake, "reset");
		wait_at_least(p, "sleep-delay", p->slept, p->chip->sleep_to_wake, "10h");
	} else {
		wait_at_least(p, "sleep-delay", p->woke, p->chip->wake_to_sleep, "11h");
	}
	p->quiet_until = p->now + 5 * MS;
	if (awake == p->awake)
		return;
	p->awake = awake;
	if (awake) {
		p->woke = p->now;
	} else {
		p->slept = p->now;
		p->blank_until = p->quiet_until;
	}
}

static void check_scroll(struct panel *p)
{
	const u8 *area = p->regs[VSCRDEF];
	int top = be16(area), rows = be16(area + 2), bottom = be16(area + 4);
	int start = be16(p->regs[VSCSAD]);

	if (top + rows + bottom != p->view.lines)
		violate(p, "scroll-area", "33h: %d + %d + %d lines, but the chip drives %d",
			top, rows, bottom, p->view.lines);
	else if (p->code == VSCSAD && (start < top || start >= top + rows))
		violate(p, "scroll-area", "37h: line %d is in a fixed area", start);
}

static void execute(struct panel *p)
{
	bool was_showing = p->awake && p->on;
	int code = p->code;

	scan_advance(p);
	if (code == NOP || code == CASET || code == RASET || opcode_of(p, code)->reads)
		return;

	switch (code) {
	case SWRESET:
		soft_reset(p);
		break;
	case SLPIN:
	case SLPOUT:
		set_awake(p, code == SLPOUT);
		break;
	case PTLON:
	case NORON:
		p->partial = code == PTLON;
		p->scrolling = false;
		break;
	case INVOFF:
	case INVON:
		p->inverted = code == INVON;
		break;
	case DISPOFF:
	case DISPON:
		p->on = code == DISPON;
		break;
	case IDMOFF:
	case IDMON:
		p->idle = code == IDMON;
		break;
	case TEOFF:
	case TEON:
		p->te_on = code == TEON;
		break;
	case VSCSAD:
		p->scrolling = true;
		check_scroll(p);
		break;
	case VSCRDEF:
		check_scroll(p);
		break;
	default:
		break;
	}
	if (p->chip->execute)
		p->chip->execute(p, code);
	glass_update(p);
	if (p->awake && p->on && (!was_showing || code == VSCSAD))
		glass_check_fresh(p);
}

static int required(const struct panel *p)
{
	return opcode_of(p, p->code)->max - opcode_of(p, p->code)->optional;
}

/* Makers' set-ups are full of slips that do no harm on real chips. */
static const char *rule_or_slip(const struct panel *p, const char *rule, bool harmless)
{
	return p->config.tolerant && harmless ? "slip" : rule;
}

/* Such a command takes each parameter as it comes, and leaves the rest as they were. */
static bool may_be_short(const struct panel *p)
{
	return p->config.tolerant && (p->code >= MAKERS_COMMANDS || p->code == TEON);
}

static bool may_be_long(const struct panel *p)
{
	return p->code >= MAKERS_COMMANDS || (p->code != NOP && !opcode_of(p, p->code)->max);
}

static void finish(struct panel *p)
{
	if (p->code < 0 || p->broke_off)
		return;
	if (writes_pixels(p->code))
		pixels_end(p);
	else if (p->count < required(p))
		violate(p, rule_or_slip(p, "parameter-count", may_be_short(p)),
			"%02Xh got %d of %d parameters", p->code, p->count, required(p));
}

static void begin(struct panel *p, int code)
{
	finish(p);
	p->broke_off = false;
	p->code = code;
	p->count = 0;
	p->answered = 0;
	/* Padding: it ends the running command and does nothing else. */
	if (code == NOP)
		return;

	p->counters.commands++;
	p->log = grow(p->log, p->logged, sizeof(*p->log));
	p->log[p->logged++] = (struct command) { .time = p->now, .code = code };

	if (p->now < p->quiet_until)
		violate(p, p->now < p->reset_ended + 5 * MS ? "reset-delay" : "sleep-delay",
			"%02Xh comes %lld us before the 5 ms are over", code,
			(p->quiet_until - p->now) / US);
	if (!opcode_of(p, code)->known)
		violate(p, rule_or_slip(p, "unknown-command", true), "%02Xh", code);
	else if (writes_pixels(code))
		pixels_begin(p, code == RAMWR);
	else if (!opcode_of(p, code)->max)
		execute(p);
}

static void take_byte(struct panel *p, u8 value)
{
	const struct opcode *opcode = opcode_of(p, p->code);

	if (p->code != NOP) {
		struct command *entry = &p->log[p->logged - 1];

		if (entry->count < MAX_PARAMS)
			entry->params[entry->count++] = value;
	}
	if (++p->count > opcode->max) {
		if (opcode->known && p->count == opcode->max + 1)
			violate(p, rule_or_slip(p, "parameter-count", may_be_long(p)),
				"%02Xh takes %d parameters and got more", p->code, opcode->max);
		return;
	}
	p->params[p->count - 1] = value;
	if (p->count < required(p) && !may_be_short(p))
		return;
	scan_advance(p);
	memcpy(p->regs[p->code], p->params, p->count);
	p->reg_length[p->code] = p->count;
	execute(p);
}

/* Commands and parameters use D7..0 on every bus. */
void bus_word(struct panel *p, bool data, u32 word)
{
	if (!is_powered(p) || !p->pins[PIN_RESET]) {
		if (!data && (u8)word != NOP)
			violate(p, is_powered(p) ? "reset-delay" : "unpowered", "%02Xh is sent %s",
				(u8)word, is_powered(p) ? "during reset" : "with a supply off");
	} else if (!data) {
		begin(p, (u8)word);
	} else if (writes_pixels(p->code)) {
		pixels_word(p, word);
	} else if (p->code >= 0) {
		take_byte(p, word);
	} else {
		violate(p, "parameter-count", "data without a command");
	}
}

/* The host failed in mid-command, so a short command is not the driver's doing. */
void bus_broke_off(struct panel *p)
{
	p->serial.bits = 0;
	p->broke_off = true;
}

bool is_reading(const struct panel *p)
{
	return p->code >= 0 && opcode_of(p, p->code)->reads;
}

void check_answer(struct panel *p, int index, int got)
{
	int expected = p->chip->answer(p, index);

	if (expected >= 0 && got != expected)
		violate(p, "wrong-answer", "byte %d of %02Xh was %02X; the chip would say %02X",
			index, p->code, got, expected);
}

/* The answers that the ST7789V and the ILI9488 have in common. */
int dcs_answer(const struct panel *p, const u8 id[3], int index)
{
	if (p->code == RDDID)
		return index < 3 ? id[index] : -1;
	if (index)
		return -1;
	if (p->code >= RDID1 && p->code <= RDID3)
		return id[p->code - RDID1];

	switch (p->code) {
	case RDDPM:
		return p->awake << 7 | p->idle << 6 | p->partial << 5 | p->awake << 4 |
		       !p->partial << 3 | p->on << 2;
	case RDDMADCTL:
		return p->regs[MADCTL][0] & 0xfc;
	case RDDCOLMOD:
		return p->regs[COLMOD][0] & 0x77;
	default:
		return -1;
	}
}
