/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of this folder share. It builds in user space too, for the unit tests. */
#ifndef TFTDRM_BUS_INTERNAL_H
#define TFTDRM_BUS_INTERNAL_H

#include "pixel/pixel.h"

struct device;
struct gpio_desc;
struct platform_device;
struct spi_device;
struct tftdrm_8080_limits;
struct tftdrm_address;
struct tftdrm_bus;
struct tftdrm_strobe;

/* pack.c */

/**
 * enum tftdrm_packing - how a frame's bytes become bus words
 * @TFTDRM_PACK_BYTES: one byte a word
 * @TFTDRM_PACK_RGB111: two pixels a byte, xxRGBRGB
 * @TFTDRM_PACK_RGB444: two pixels in three bytes
 * @TFTDRM_PACK_9: an 18-bit pixel in two words, high half first
 * @TFTDRM_PACK_16: two bytes a word, the first on the high lines
 * @TFTDRM_PACK_18: an 18-bit pixel in one word
 */
enum tftdrm_packing {
	TFTDRM_PACK_BYTES,
	TFTDRM_PACK_RGB111,
	TFTDRM_PACK_RGB444,
	TFTDRM_PACK_9,
	TFTDRM_PACK_16,
	TFTDRM_PACK_18,
};

/* The pixels of one window, read out piece by piece. */
struct tftdrm_stream {
	enum tftdrm_packing packing;
	int cpp;
	int pitch;
	int width;
	const u8 *first;
	const u8 *row;
	int column;
	int pixels_left;
};

static inline void tftdrm_stream_begin(struct tftdrm_stream *stream,
				       const struct tftdrm_frame *frame,
				       const struct drm_rect *rect, enum tftdrm_packing packing)
{
	stream->packing = packing;
	stream->cpp = frame->cpp;
	stream->pitch = frame->pitch;
	stream->width = drm_rect_width(rect);
	stream->first = tftdrm_frame_at(frame, rect->x1, rect->y1);
	stream->row = stream->first;
	stream->column = 0;
	stream->pixels_left = drm_rect_width(rect) * drm_rect_height(rect);
}

/* 3-line SPI: eight 9-bit words fill nine bytes. */
#define TFTDRM_GROUP_WORDS 8
#define TFTDRM_GROUP_BYTES 9

enum tftdrm_packing tftdrm_packing(enum tftdrm_depth depth, int bus_width);
int tftdrm_words_per_pair(enum tftdrm_packing packing, int cpp);
int tftdrm_stream_read(struct tftdrm_stream *stream, u8 *bytes, int max_pixels);
void tftdrm_swap_byte_pairs(u8 *bytes, int len);
int tftdrm_pack_words(u32 *words, const u8 *bytes, int len, enum tftdrm_packing packing);
int tftdrm_pack_3line_command(u8 *dst, u8 command, const u8 *params, int len);
int tftdrm_pack_3line_data(u8 *dst, const u8 *src, int len);
void tftdrm_mark_3line_commands(u8 *packed, const u16 *indices, int count);

/* bus.c */

/**
 * struct tftdrm_bus_funcs - how a bus sends windows; all under &mipi_dbi.cmdlock
 * @begin: optional; before the first window
 * @write_pixels: send a stream as the data of the last command
 * @add_window: in its place, if the bus batches: gather a window and its commands
 * @end: optional; send what is left, and wait for it
 */
struct tftdrm_bus_funcs {
	void (*begin)(struct tftdrm_bus *bus);
	int (*write_pixels)(struct tftdrm_bus *bus, struct tftdrm_stream *stream);
	int (*add_window)(struct tftdrm_bus *bus, const struct tftdrm_address *address,
			  struct tftdrm_stream *stream);
	int (*end)(struct tftdrm_bus *bus);
};

int tftdrm_bus_width(const struct tftdrm_bus *bus);
u32 tftdrm_bus_word_ps(const struct tftdrm_bus *bus);

/* spi_share.c */

struct tftdrm_share;

struct tftdrm_share *devm_tftdrm_share_dc(struct spi_device *spi);
struct tftdrm_share *devm_tftdrm_share_controller(struct spi_device *spi);
void tftdrm_share_take(struct tftdrm_share *share, bool level);
void tftdrm_share_give(struct tftdrm_share *share);

/* spi.c */

/**
 * struct tftdrm_spi_config - what an SPI node comes to
 * @type: an &enum tftdrm_bus_type
 * @pixel_hz: the clock of pixels
 * @command_hz: of commands and their parameters
 * @read_hz: of reads
 */
struct tftdrm_spi_config {
	int type;
	u32 pixel_hz;
	u32 command_hz;
	u32 read_hz;
};

struct tftdrm_bus *tftdrm_spi_create(struct spi_device *spi,
				     const struct tftdrm_spi_config *config);

/* delay.c */

/**
 * struct tftdrm_delay - waits of nanoseconds, counted in loops
 * @loop_ps: half of the least time that a loop can take on any CPU, as far as is known
 * @cpu: where the loop was last timed,
 * @timed: and in which jiffy
 */
struct tftdrm_delay {
	u32 loop_ps;
	unsigned int cpu;
	unsigned long timed;
};

u32 tftdrm_delay_calibrate(struct tftdrm_delay *delay);
int tftdrm_delay_loops(struct tftdrm_delay *delay, u32 ns);
void tftdrm_delay_spin(int loops);

static inline void tftdrm_delay(struct tftdrm_delay *delay, u32 ns)
{
	tftdrm_delay_spin(tftdrm_delay_loops(delay, ns));
}

/* 8080.c, and its ports */

/**
 * struct tftdrm_port - one way to make 8080 bus cycles
 * @limits: the controller's timing
 * @width: the data lines
 * @readable: @read works
 * @dma_bytes: the size of its DMA buffers, if it has any
 * @select: optional; assert or release the chip select
 * @write: write words, no faster than @strobe, as data or as a command
 * @write_pixels: optional; send the start of a stream faster than @write would.
 *	Returns the number of words.
 * @read: read bytes of data from the low lines, no faster than @strobe
 */
struct tftdrm_port {
	const struct tftdrm_8080_limits *limits;
	int width;
	bool readable;
	size_t dma_bytes;
	void (*select)(struct tftdrm_port *port, bool selected);
	int (*write)(struct tftdrm_port *port, bool data, const u32 *words, int count,
		     const struct tftdrm_strobe *strobe);
	int (*write_pixels)(struct tftdrm_port *port, struct tftdrm_stream *stream);
	int (*read)(struct tftdrm_port *port, u8 *bytes, int count,
		    const struct tftdrm_strobe *strobe);
};

struct tftdrm_bus *tftdrm_8080_create(struct device *dev, struct tftdrm_port *port);
struct tftdrm_port *tftdrm_gpio_port_create(struct device *dev, int width);
struct tftdrm_port *tftdrm_mmio_port_create(struct platform_device *pdev, int width);
struct tftdrm_port *tftdrm_smi_port_create(struct platform_device *pdev, int width);

/* gpio_lines.c */

/* 18 data lines and the write strobe. */
#define TFTDRM_MAX_LINES 19

/**
 * struct tftdrm_lines - the data lines and then WR, set together as the bits of a word
 * @value: their logical levels
 * @posted: writes to them may land late and close together, until one is read
 * @set: set the lines in @changed to @value; returns at most the number of calls made
 * @write: optional; make write cycles faster than @set could
 */
struct tftdrm_lines {
	u32 value;
	bool posted;
	int (*set)(struct tftdrm_lines *lines, u32 changed, u32 value);
	void (*write)(struct tftdrm_lines *lines, const u32 *words, int count,
		      const struct tftdrm_strobe *strobe, struct tftdrm_delay *delay);
};

struct tftdrm_lines *tftdrm_lines_create(struct device *dev, struct gpio_desc **descs, int count);
u32 tftdrm_strobe_rest_ns(const struct tftdrm_strobe *strobe);

#endif
