/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting for a file, a deadline or a signal, so that Ctrl-C ends in an orderly exit. */
#ifndef TFTTEST_BASE_WAIT_H
#define TFTTEST_BASE_WAIT_H

enum wake {
	WAKE_READABLE,
	WAKE_DEADLINE,
	WAKE_SIGNAL,
};

/* From here on SIGINT, SIGTERM and SIGHUP only end wait_for(). */
int wait_catch_signals(void);

/* @fd may be -1, and @deadline, a time of now(), may be INFINITY. */
enum wake wait_for(int fd, double deadline);

/* The exit code that stands for the signal that ended wait_for(). */
int wait_signal_status(void);

#endif
