/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_INITFILE_H
#define TFTDRM_PANEL_INITFILE_H

#include <linux/types.h>

#define TFTDRM_INITFILE_MAX_SIZE 65536

/*
 * Commands as panel-mipi-dbi's init files hold them: a command, a count, and
 * that many parameters. A NOP with one parameter is a pause, in milliseconds.
 * The modules' own tables use the same form.
 */
struct tftdrm_sequence {
	const u8 *bytes;
	size_t len;
};

/* A run of elements in an initialiser. */
#define TFTDRM_LIST(...) __VA_ARGS__

#define TFTDRM_CMD(command, ...) \
	TFTDRM_LIST(command, sizeof((u8[]){ __VA_ARGS__ }), ##__VA_ARGS__)
#define TFTDRM_PAUSE_MS(ms) TFTDRM_CMD(0x00, ms)

struct tftdrm_step {
	u8 command;
	u8 len;
	const u8 *params;
};

static inline bool tftdrm_step_is_pause(const struct tftdrm_step *step)
{
	return step->command == 0x00 && step->len == 1;
}

/* How long a chip takes to wake or fall asleep: the ST7789V's figure, and the ILI9486L's. */
#define TFTDRM_SLEEP_CHANGE_MS	120

/* Soft reset, sleep in and sleep out, which must be kept that far apart. */
static inline bool tftdrm_changes_sleep(u8 command)
{
	return command == 0x01 || command == 0x10 || command == 0x11;
}

bool tftdrm_sequence_next(struct tftdrm_sequence *rest, struct tftdrm_step *step);
const u8 *tftdrm_sequence_find(struct tftdrm_sequence sequence, u8 command, u8 min_len);

const char *tftdrm_initfile_parse(const u8 *file, size_t size, struct tftdrm_sequence *sequence);

#endif
