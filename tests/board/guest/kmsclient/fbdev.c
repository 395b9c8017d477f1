// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through a mapping of /dev/fbN. */
#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "client.h"

/* Time for the kernel to find the touched pages by itself, before close() flushes them. */
#define LINGER_US 200000

static int draw_mapped(struct request *request, int fd)
{
	struct fb_fix_screeninfo fixed;
	u8 *pixels;
	int ret;

	if (ioctl(fd, FBIOGET_FSCREENINFO, &fixed))
		return failure(request, "FBIOGET_FSCREENINFO");
	pixels = mmap(NULL, fixed.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (pixels == MAP_FAILED)
		return failure(request, "mmap");

	ret = draw_from_file(request, pixels, fixed.line_length, fixed.smem_len);
	usleep(LINGER_US);
	munmap(pixels, fixed.smem_len);

	return ret;
}

int fbdev_draw(struct request *request)
{
	int fd = open(next_word(request), O_RDWR), ret;
	struct fb_var_screeninfo screen;

	if (fd < 0)
		return failure(request, "open");

	/* Without the console on it, nobody has set a mode yet. */
	ret = ioctl(fd, FBIOGET_VSCREENINFO, &screen);
	screen.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
	if (ret || ioctl(fd, FBIOPUT_VSCREENINFO, &screen))
		ret = failure(request, "FBIOPUT_VSCREENINFO");
	else
		ret = draw_mapped(request, fd);
	close(fd);

	return ret;
}
