// SPDX-License-Identifier: GPL-2.0-only
/* vsync_loop FBDEV: draw and wait for vsync in turn. Prints "waiting", and "gone" at the end. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>

int main(int argc, char **argv)
{
	unsigned int crtc = 0, round;
	int fd = argc == 2 ? open(argv[1], O_RDWR) : -1;

	if (fd < 0)
		return 2;

	setlinebuf(stdout);
	for (round = 0; !ioctl(fd, FBIO_WAITFORVSYNC, &crtc); round++) {
		if (pwrite(fd, &round, sizeof(round), 0) < 0)
			break;
		if (round == 3)
			puts("waiting");
	}
	puts("gone");

	return 0;
}
