// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends a file as one transfer through spidev. Prints the errno or 0, the times
 * of the call and of its return, and how often it slept.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static long sleeps(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return usage.ru_nvcsw;
}

int main(int argc, char **argv)
{
	static __u8 bytes[1 << 17];
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)bytes };
	long long called, returned;
	int device, error;
	long slept;
	FILE *file;

	if (argc != 5)
		errx(2, "usage: spi_send DEVICE HZ WORD_BITS FILE");
	device = open(argv[1], O_RDWR);
	if (device < 0)
		err(1, "%s", argv[1]);
	file = fopen(argv[4], "r");
	if (!file)
		err(1, "%s", argv[4]);
	transfer.speed_hz = strtoul(argv[2], NULL, 10);
	transfer.bits_per_word = strtoul(argv[3], NULL, 10);
	transfer.len = fread(bytes, 1, sizeof(bytes), file);
	fclose(file);

	slept = sleeps();
	called = now_ns();
	error = ioctl(device, SPI_IOC_MESSAGE(1), &transfer) < 0 ? errno : 0;
	returned = now_ns();
	printf("%d %lld %lld %ld\n", error, called, returned, sleeps() - slept);
	return 0;
}
