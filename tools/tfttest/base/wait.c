// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/util.h"
#include "base/wait.h"

#define LONGEST_POLL_SECONDS 86400

static int signal_fd = -1;
static int caught_signal;

int wait_catch_signals(void)
{
	struct sigaction hangup;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	/* A blocked signal arrives even if it is ignored, which would defeat nohup. */
	if (sigaction(SIGHUP, NULL, &hangup) || hangup.sa_handler != SIG_IGN)
		sigaddset(&signals, SIGHUP);

	signal_fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (signal_fd < 0 || sigprocmask(SIG_BLOCK, &signals, NULL))
		return fail(STATUS_FAILED, "cannot catch signals: %s", strerror(errno));
	return STATUS_OK;
}

enum wake wait_for(int fd, double deadline)
{
	struct pollfd files[] = {
		{ .fd = signal_fd, .events = POLLIN },
		{ .fd = fd, .events = POLLIN },
	};
	struct signalfd_siginfo info;

	while (!caught_signal) {
		double left = deadline - now();

		if (left <= 0)
			return WAKE_DEADLINE;
		if (left > LONGEST_POLL_SECONDS)
			left = LONGEST_POLL_SECONDS;
		if (poll(files, ARRAY_SIZE(files), (int)(left * 1000) + 1) <= 0)
			continue;
		if (!files[0].revents)
			return WAKE_READABLE;
		if (read(signal_fd, &info, sizeof(info)) == sizeof(info))
			caught_signal = (int)info.ssi_signo;
	}
	return WAKE_SIGNAL;
}

int wait_signal_status(void)
{
	return STATUS_SIGNAL + caught_signal;
}
