// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's first process: runs the host's shell commands, one at a time.
 *
 * A request is a 32-bit length and a script. The reply is a struct reply, the
 * script's output, and the kernel's new log records.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define SCRIPT		"/run/agent.sh"
/* Once a script has made this, it becomes the first process. */
#define NEXT_INIT	"/run/next-init"
#define OUTPUT		"/run/agent.out"
#define BOARD_SYNC	"/sys/kernel/debug/board/sync"
#define LOG_SIZE	(4 << 20)
#define LONGEST_RECORD	8192

typedef uint32_t u32;
typedef uint64_t u64;

struct reply {
	u64 now_ns;
	u32 status;
	u32 output_length;
	u32 log_length;
	u32 log_overran;
};

static void die(const char *what)
{
	perror(what);
	exit(1);
}

/* This spins, since an idle guest's clock would leap ahead while the host thinks. */
static void transfer(int fd, void *buffer, size_t length, int sending)
{
	for (char *bytes = buffer; length;) {
		ssize_t done = sending ? write(fd, bytes, length) : read(fd, bytes, length);

		if (done < 0 && errno != EAGAIN && errno != EINTR)
			die("transfer");
		if (done > 0) {
			bytes += done;
			length -= done;
		}
	}
}

static void copy(int from, int to, size_t length)
{
	static char buffer[32768];

	while (length) {
		size_t part = length < sizeof(buffer) ? length : sizeof(buffer);

		transfer(from, buffer, part, 0);
		transfer(to, buffer, part, 1);
		length -= part;
	}
}

/* A background job of an earlier command may still hold the old file. */
static int fresh_file(const char *path)
{
	int fd;

	unlink(path);
	fd = open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
	if (fd < 0)
		die(path);

	return fd;
}

static u32 run_script(int output)
{
	pid_t child = fork(), ended;
	int status = 0;

	if (child < 0)
		die("fork");
	if (!child) {
		setsid();
		dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
		dup2(output, STDOUT_FILENO);
		dup2(output, STDERR_FILENO);
		execl("/bin/sh", "sh", SCRIPT, NULL);
		die("/bin/sh");
	}

	/* Orphans are reaped on the way. */
	do
		ended = wait(&status);
	while (ended != child);

	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void flush_trace(void)
{
	int fd = open(BOARD_SYNC, O_WRONLY);

	if (fd < 0)
		return;
	if (write(fd, "1", 1) < 0)
		die(BOARD_SYNC);
	close(fd);
}

static void read_log(int kmsg, char *log, struct reply *reply)
{
	while (reply->log_length < LOG_SIZE - LONGEST_RECORD) {
		ssize_t length = read(kmsg, log + reply->log_length, LONGEST_RECORD);

		if (length > 0)
			reply->log_length += length;
		else if (errno == EPIPE)
			reply->log_overran = 1;
		else
			break;
	}
}

static void serve(int port, int kmsg)
{
	int script = fresh_file(SCRIPT), output = fresh_file(OUTPUT);
	static char log[LOG_SIZE];
	struct reply reply = { 0 };
	struct timespec now;
	struct stat file;
	u32 length = 0;

	transfer(port, &length, sizeof(length), 0);
	copy(port, script, length);
	close(script);

	reply.status = run_script(output);
	clock_gettime(CLOCK_MONOTONIC, &now);
	reply.now_ns = now.tv_sec * 1000000000ULL + now.tv_nsec;
	flush_trace();
	read_log(kmsg, log, &reply);
	close(output);
	output = open(OUTPUT, O_RDONLY | O_CLOEXEC);
	if (fstat(output, &file))
		die(OUTPUT);
	reply.output_length = file.st_size;

	transfer(port, &reply, sizeof(reply), 1);
	copy(output, port, reply.output_length);
	transfer(port, log, reply.log_length, 1);
	close(output);
}

int main(int argc, char **argv)
{
	int port = argc == 2 ? open(argv[1], O_RDWR | O_NONBLOCK | O_CLOEXEC) : -1;
	int kmsg = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (port < 0 || kmsg < 0)
		die("agent PORT");

	while (access(NEXT_INIT, X_OK))
		serve(port, kmsg);

	execl(NEXT_INIT, NEXT_INIT, NULL);
	die(NEXT_INIT);
}
