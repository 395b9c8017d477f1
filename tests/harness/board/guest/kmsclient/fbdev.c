// SPDX-License-Identifier: GPL-2.0-only
/* What programs do with /dev/fbN. */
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

static int wait_for_vsync(struct request *request, int fd)
{
	if (ioctl(fd, FBIO_WAITFORVSYNC, &(u32) { 0 }))
		return failure(request, "FBIO_WAITFORVSYNC");
	fprintf(request->answer, "%llu\n", now_ns());

	return 0;
}

/* Answers with the depth and the number of pages that it got. */
static int ask_for_layout(struct request *request, int fd)
{
	struct fb_var_screeninfo screen;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &screen))
		return failure(request, "FBIOGET_VSCREENINFO");

	screen.bits_per_pixel = next_number(request);
	screen.yres_virtual = screen.yres * next_number(request);
	if (ioctl(fd, FBIOPUT_VSCREENINFO, &screen))
		return failure(request, "FBIOPUT_VSCREENINFO");

	screen.yoffset = screen.yres * next_number(request);
	if (screen.yoffset && ioctl(fd, FBIOPAN_DISPLAY, &screen))
		return failure(request, "FBIOPAN_DISPLAY");
	fprintf(request->answer, "%u %u\n", screen.bits_per_pixel,
		screen.yres_virtual / screen.yres);

	return 0;
}

static int with_device(struct request *request, int (*use)(struct request *request, int fd))
{
	int fd = open(next_word(request), O_RDWR), ret;

	if (fd < 0)
		return failure(request, "open");
	ret = use(request, fd);
	close(fd);

	return ret;
}

int fbdev_draw(struct request *request)
{
	return with_device(request, draw_mapped);
}

int fbdev_vsync(struct request *request)
{
	return with_device(request, wait_for_vsync);
}

int fbdev_ask(struct request *request)
{
	return with_device(request, ask_for_layout);
}
