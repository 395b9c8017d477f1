// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/util.h"
#include "paint/pngfile.h"

#define SIGNATURE_SIZE 8

/* 256 MB once decoded. A header can claim any size in a few bytes. */
#define MAX_MEGAPIXELS 64
#define MAX_SIDE 1000000
/* Twice what the largest picture takes with 16-bit channels and no compression. */
#define MAX_FILE_MB 1024
/* A photo with all its camera's notes has about a hundred. */
#define MAX_TEXT_CHUNKS 500
/* libpng unpacks whatever follows the last pixel, at up to a thousand times its size. */
#define MAX_SURPLUS_KB 64

/* A chunk is its length and its type, then so many bytes and a checksum. */
#define CHUNK_FIELD_SIZE 4

struct reader {
	const char *path;
	FILE *file;
	/* The row that libpng was asked for is done, so what it reads now is surplus. */
	bool row_is_done;
	size_t surplus;
};

static void on_error(png_structp png, const char *message)
{
	const struct reader *reader = png_get_error_ptr(png);

	complain("%s is damaged (%s); copy or export it again", reader->path,
		 feof(reader->file) ? "cut short" : message);
	png_longjmp(png, 1);
}

/* Warnings are about chunks that do not change the picture. */
static void on_warning(png_structp png, const char *message)
{
}

static void on_row(png_structp png, png_row_infop row, png_bytep pixels)
{
	struct reader *reader = png_get_io_ptr(png);

	reader->row_is_done = true;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t length)
{
	struct reader *reader = png_get_io_ptr(png);
	char message[64];

	if (reader->row_is_done)
		reader->surplus += length;
	if (reader->surplus > MAX_SURPLUS_KB << 10)
		png_error(png, print_to(message, sizeof(message), "over %d kB after the last pixel",
					MAX_SURPLUS_KB));
	if (fread(bytes, 1, length, reader->file) != length)
		png_error(png, "read error");
}

static void read_row(png_structp png, uint32_t *row)
{
	struct reader *reader = png_get_io_ptr(png);

	png_read_row(png, (png_bytep)row, NULL);
	reader->row_is_done = false;
}

static uint32_t over_black(const uint8_t rgba[4])
{
	uint32_t alpha = rgba[3];

	return rgb((rgba[0] * alpha + 127) / 255, (rgba[1] * alpha + 127) / 255,
		   (rgba[2] * alpha + 127) / 255);
}

static int decode(png_structp png, png_infop info, const char *path, struct picture *picture)
{
	uint32_t width, height;
	int passes;

	png_set_sig_bytes(png, SIGNATURE_SIZE);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Unpack only what makes the picture. A kilobyte of text can swell to a megabyte. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(png, info);
	width = png_get_image_width(png, info);
	height = png_get_image_height(png, info);
	if ((uint64_t)width * height > MAX_MEGAPIXELS * 1000000ULL)
		return fail(STATUS_BAD_FILE, "%s is %ux%u, over %d megapixels; scale it down first",
			    path, width, height, MAX_MEGAPIXELS);
	if (width > MAX_SIDE || height > MAX_SIDE)
		return fail(STATUS_BAD_FILE,
			    "%s is %ux%u, over %d pixels on a side; scale it down first", path,
			    width, height, MAX_SIDE);

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	png_set_read_user_transform_fn(png, on_row);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	*picture = picture_new((int)width, (int)height);
	while (passes--)
		for (int y = 0; y < picture->height; y++)
			read_row(png, picture_row(picture, y));
	png_read_end(png, NULL);

	for (size_t i = 0; i < (size_t)width * height; i++)
		picture->pixels[i] = over_black((const uint8_t *)&picture->pixels[i]);
	return STATUS_OK;
}

/* On its own, so that no variable changes between setjmp() and libpng's longjmp(). */
static int try_decode(png_structp png, png_infop info, const char *path, struct picture *picture)
{
	if (setjmp(png_jmpbuf(png))) {
		picture_free(picture);
		return STATUS_BAD_FILE;
	}
	return decode(png, info, path, picture);
}

/* Leaves the file at its first chunk. A damaged one is for libpng to find. */
static bool has_too_much_text(FILE *file)
{
	uint8_t head[2 * CHUNK_FIELD_SIZE];
	const uint8_t *type = head + CHUNK_FIELD_SIZE;
	int count = 0;

	while (count <= MAX_TEXT_CHUNKS && fread(head, sizeof(head), 1, file) &&
	       memcmp(type, "IEND", CHUNK_FIELD_SIZE) != 0 &&
	       png_get_uint_32(head) <= MAX_FILE_MB << 20) {
		count += !memcmp(type, "tEXt", CHUNK_FIELD_SIZE) ||
			 !memcmp(type, "zTXt", CHUNK_FIELD_SIZE) ||
			 !memcmp(type, "iTXt", CHUNK_FIELD_SIZE);
		fseek(file, (long)png_get_uint_32(head) + CHUNK_FIELD_SIZE, SEEK_CUR);
	}
	fseek(file, SIGNATURE_SIZE, SEEK_SET);
	return count > MAX_TEXT_CHUNKS;
}

/* Before any memory goes on the picture. A pipe cannot be looked through. */
static int check_limits(const struct reader *reader)
{
	struct stat file;

	if (fstat(fileno(reader->file), &file) || !S_ISREG(file.st_mode))
		return STATUS_OK;
	if (file.st_size > MAX_FILE_MB << 20)
		return fail(STATUS_BAD_FILE, "%s is over %d MB; export it again", reader->path,
			    MAX_FILE_MB);
	if (has_too_much_text(reader->file))
		return fail(STATUS_BAD_FILE,
			    "%s has over %d text chunks; export it again without its metadata",
			    reader->path, MAX_TEXT_CHUNKS);
	return STATUS_OK;
}

static int read_file(struct reader *reader, struct picture *picture)
{
	uint8_t signature[SIGNATURE_SIZE];
	size_t length = fread(signature, 1, sizeof(signature), reader->file);
	png_structp png;
	png_infop info;
	int status;

	if (ferror(reader->file))
		return fail(STATUS_BAD_FILE, "cannot read %s: %s", reader->path, strerror(errno));
	if (!length)
		return fail(STATUS_BAD_FILE, "%s is empty; copy or export it again", reader->path);
	if (length < sizeof(signature) || png_sig_cmp(signature, 0, sizeof(signature)))
		return fail(STATUS_BAD_FILE, "%s is not a PNG file; convert it to one",
			    reader->path);
	status = check_limits(reader);
	if (status)
		return status;

	png = png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, on_error, on_warning);
	info = png_create_info_struct(png);
	if (info) {
		png_set_read_fn(png, reader, read_bytes);
		status = try_decode(png, info, reader->path, picture);
	} else {
		status = fail(STATUS_FAILED, "libpng did not start");
	}
	png_destroy_read_struct(&png, &info, NULL);
	return status;
}

int pngfile_read(const char *path, struct picture *picture)
{
	struct reader reader = { .path = path, .file = fopen(path, "rbe") };
	int status;

	*picture = (struct picture){ 0 };
	if (!reader.file)
		return fail(STATUS_BAD_FILE, "cannot read %s: %s", path, strerror(errno));
	status = read_file(&reader, picture);
	fclose(reader.file);
	return status;
}

int pngfile_write(const char *path, const struct picture *picture)
{
	size_t count = (size_t)picture->width * picture->height;
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = picture->width,
		.height = picture->height,
		.format = PNG_FORMAT_RGB,
		.flags = PNG_IMAGE_FLAG_FAST,
	};
	FILE *file = fopen(path, "wbe");
	uint8_t *bytes;
	int written;

	if (!file)
		return fail(STATUS_BAD_FILE, "cannot write %s: %s", path, strerror(errno));

	bytes = allocate(count, 3);
	for (size_t i = 0; i < count; i++) {
		bytes[3 * i] = picture->pixels[i] >> 16;
		bytes[3 * i + 1] = picture->pixels[i] >> 8;
		bytes[3 * i + 2] = picture->pixels[i];
	}
	written = png_image_write_to_stdio(&image, file, 0, bytes, 0, NULL);
	free(bytes);
	if (fclose(file) || !written)
		return fail(STATUS_BAD_FILE, "cannot write %s: %s", path, strerror(errno));
	return STATUS_OK;
}
