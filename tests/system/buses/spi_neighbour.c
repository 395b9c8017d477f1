// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stands in for another device's driver on a shared SPI bus, and prints its longest
 * wait in microseconds. It asks a touch controller for a sample again and again.
 * Given a length, it keeps the bus busy with transfers of so many bytes instead.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* Ever different, since a fixed pause falls into step with the frames and misses most phases. */
static unsigned int next_pause_us(void)
{
	static unsigned int pause;

	pause = (pause + 2473) % 4001;
	return pause;
}

static long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

int main(int argc, char **argv)
{
	static const __u8 request[4096] = { 0xd0 };
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)request, .len = 3 };
	long long longest = 0, end;
	int device;

	if (argc != 3 && argc != 4)
		errx(2, "usage: spi_neighbour DEVICE MILLISECONDS [LENGTH]");
	if (argc == 4)
		transfer.len = strtoul(argv[3], NULL, 10);
	device = open(argv[1], O_RDWR);
	if (device < 0)
		err(1, "%s", argv[1]);

	end = now_us() + 1000 * strtoll(argv[2], NULL, 10);
	while (now_us() < end) {
		long long start = now_us(), waited;

		if (ioctl(device, SPI_IOC_MESSAGE(1), &transfer) < 0)
			err(1, "transfer");
		waited = now_us() - start;
		if (waited > longest)
			longest = waited;
		if (argc == 3)
			usleep(next_pause_us());
	}
	printf("%lld\n", longest);
	return 0;
}
