/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CLIENT_H
#define CLIENT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef uint8_t u8;
typedef uint32_t u32;
typedef uint64_t u64;

/* The words of a command that are still to be read, and where its answer goes. */
struct request {
	char *words;
	FILE *answer;
};

/* main.c */
const char *next_word(struct request *request);
int next_number(struct request *request);
bool has_more(const struct request *request);
int failure(struct request *request, const char *what);
int draw_from_file(struct request *request, u8 *pixels, size_t pitch, size_t size);

/* kms.c */
unsigned long long now_ns(void);
int kms_open(struct request *request);
int kms_buffer(struct request *request);
int kms_free(struct request *request);
int kms_lend(struct request *request);
int kms_draw(struct request *request);
int kms_flip(struct request *request);
int kms_dirty(struct request *request);
int kms_set(struct request *request);
int kms_blob(struct request *request);
int kms_commit(struct request *request);
int kms_vblank(struct request *request);
int kms_sequence(struct request *request);
int kms_dpms(struct request *request);

/* fbdev.c */
int fbdev_draw(struct request *request);
int fbdev_vsync(struct request *request);
int fbdev_ask(struct request *request);

#endif
