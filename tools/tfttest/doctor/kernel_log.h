/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kernel has said, from /dev/kmsg. */
#ifndef TFTTEST_DOCTOR_KERNEL_LOG_H
#define TFTTEST_DOCTOR_KERNEL_LOG_H

#include <stdbool.h>
#include <stddef.h>

/* Call @take for each message, oldest first. Returns false if the log cannot be read. */
bool kernel_log_read(void (*take)(int level, const char *message, void *context), void *context);

/* What follows "DEVICE: " in a message about @device; otherwise NULL. */
const char *kernel_log_about(const char *message, const char *device);

/* Why the last probe of @device failed, best in its driver's own words. */
bool kernel_log_probe_error(const char *device, char *text, size_t size);

#endif
