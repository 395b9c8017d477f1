// SPDX-License-Identifier: GPL-2.0-only
#include <drm_fourcc.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/util.h"
#include "commands/options.h"

#define MAX_SIDE 8192
#define MAX_FRAMES 10000000

/* Only these letters are short options too; the others just identify a long one. */
#define SHORT_OPTIONS ":d:c:f:t:h"

static const struct known_option {
	char letter;
	const char *name, *value, *help;
} known_options[] = {
	{ 'd', "device", "DEVICE", "a path, card1, 1, a driver or a bus device (spi0.0)" },
	{ 'c', "connector", "NAME", "the output, as 'tfttest list' names it" },
	{ 'f', "format", "FORMAT", "xrgb8888 (default), argb8888 or rgb565" },
	{ 't', "time", "SECONDS", "how long (default: until Ctrl-C; bench 3, calibrate 30)" },
	{ 'R', "rotate", "DEGREES", "0, 90, 180 or 270 (default: the panel orientation)" },
	{ 'S', "save", "FILE.png", "write the last picture painted, upright" },
	{ 'Z', "size", "WxH", "use no device: only paint at this size, for --save" },
	{ 'F', "fit", "HOW", "contain (default), cover, stretch or none" },
	{ 'N', "frames", "COUNT", "run each workload for this many frames, not for a time" },
	{ 'D', "damage", NULL, "tell the driver what changed (needs atomic KMS)" },
	{ 'I', "input", "DEVICE", "/dev/input/eventN (default: the first touchscreen)" },
	{ 'A', "apply", NULL, "store the result with 'tftdrm-overlay amend'" },
	{ 'P', "report", NULL, "add what a bug report needs" },
	{ 'C', "screenshot", "FILE", "with --report, save the panel's picture as a PNG" },
	{ 'O', "output", "FILE", "the report (default: a new tfttest-report-N.txt)" },
	{ 'J', "json", NULL, "print JSON" },
	{ 'h', "help", NULL, "print this help" },
};

static const struct format formats[] = {
	{ "xrgb8888", DRM_FORMAT_XRGB8888, 32 },
	{ "argb8888", DRM_FORMAT_ARGB8888, 32 },
	{ "rgb565", DRM_FORMAT_RGB565, 16 },
};

static const char *const fits[] = {
	[FIT_CONTAIN] = "contain",
	[FIT_COVER] = "cover",
	[FIT_STRETCH] = "stretch",
	[FIT_NONE] = "none",
};

static void print_help(const struct command *commands)
{
	puts("Usage: tfttest COMMAND [OPTION]...\n"
	     "Test a display through DRM/KMS.\n\nCommands:");
	for (const struct command *command = commands; command->name; command++)
		printf("  %-11s%-15s%s\n", command->name, command->operands, command->summary);
	puts("\n'tfttest COMMAND --help' lists a command's options; --version gives the version.\n"
	     "\nExit codes: 0 success, 1 failure or fault found, 2 bad usage, 3 no device,\n"
	     "4 no permission, 5 another program has the display, 6 bad file.");
}

static bool takes(const struct command *command, int letter)
{
	return letter == 'h' || strchr(command->takes, letter);
}

static void print_command_help(const struct command *command)
{
	printf("Usage: tfttest %s [OPTION]... %s\n%s.\n\nOptions:\n", command->name,
	       command->operands, command->summary);
	for (size_t i = 0; i < ARRAY_SIZE(known_options); i++) {
		const struct known_option *option = &known_options[i];
		char text[32];

		if (!takes(command, option->letter))
			continue;
		if (strchr(SHORT_OPTIONS, option->letter))
			printf("  -%c, ", option->letter);
		else
			printf("      ");
		print_to(text, sizeof(text), "--%s %s", option->name, option->value ?: "");
		printf("%-19s%s\n", text, option->help);
	}
	if (command->list_operands)
		command->list_operands();
}

/* Read a number of at most @max that ends at @stop. Returns what follows @stop, or NULL. */
static const char *read_number(const char *text, char stop, int max, int *number)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (*text < '0' || *text > '9' || *end != stop || value > max)
		return NULL;
	*number = (int)value;
	return end + 1;
}

static int refuse(const char *name, const char *value, const char *expected)
{
	return fail(STATUS_USAGE, "--%s cannot be '%s'; give %s", name, value, expected);
}

static int set_format(struct options *options, const char *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		options->display.format = &formats[i];
		if (!strcasecmp(value, formats[i].name))
			return STATUS_OK;
	}
	return refuse("format", value, "xrgb8888, argb8888 or rgb565");
}

static int set_fit(struct options *options, const char *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(fits); i++) {
		options->fit = i;
		if (!strcmp(value, fits[i]))
			return STATUS_OK;
	}
	return refuse("fit", value, "contain, cover, stretch or none");
}

static int set_time(struct options *options, const char *value)
{
	char *end;

	options->seconds = strtod(value, &end);
	if (end == value || *end || !isfinite(options->seconds) || options->seconds < 0)
		return refuse("time", value, "a number of seconds, such as 2.5");
	return STATUS_OK;
}

static int set_size(struct options *options, const char *value)
{
	const char *height = read_number(value, 'x', MAX_SIDE, &options->width);

	if (!height || !read_number(height, '\0', MAX_SIDE, &options->height) ||
	    !options->width || !options->height)
		return refuse("size", value, "WIDTHxHEIGHT, each from 1 to 8192");
	return STATUS_OK;
}

static int set_option(struct options *options, int letter, const char *value)
{
	switch (letter) {
	case 'd':
		options->display.device = value;
		break;
	case 'c':
		options->display.connector = value;
		break;
	case 'I':
		options->input = value;
		break;
	case 'O':
		options->output = value;
		break;
	case 'S':
		options->save = value;
		break;
	case 'C':
		options->screenshot = value;
		break;
	case 'D':
		options->display.damage = true;
		break;
	case 'J':
		options->json = true;
		break;
	case 'A':
		options->apply = true;
		break;
	case 'P':
		options->report = true;
		break;
	case 'R':
		if (!read_number(value, '\0', 270, &options->display.rotation) ||
		    options->display.rotation % 90)
			return refuse("rotate", value, "0, 90, 180 or 270");
		break;
	case 'N':
		if (!read_number(value, '\0', MAX_FRAMES, &options->frames) || !options->frames)
			return refuse("frames", value, "a number from 1 to 10000000");
		break;
	case 'f':
		return set_format(options, value);
	case 'F':
		return set_fit(options, value);
	case 't':
		return set_time(options, value);
	case 'Z':
		return set_size(options, value);
	}
	return STATUS_OK;
}

static int check_together(const struct options *options)
{
	const struct command *command = options->command;

	if (options->operand_count < command->min_operands)
		return fail(STATUS_USAGE, "%s needs %s; see 'tfttest %s --help'", command->name,
			    command->operands, command->name);
	if (options->operand_count > command->max_operands)
		return fail(STATUS_USAGE, "unexpected '%s'; see 'tfttest %s --help'",
			    options->operands[command->max_operands], command->name);
	if (options->width && !options->save)
		return fail(STATUS_USAGE, "--size paints without a device; add --save FILE.png");
	if (options->width && (options->display.device || options->display.connector ||
			       !isinf(options->seconds) ||
			       options->display.rotation != ROTATION_FROM_CONNECTOR))
		return fail(STATUS_USAGE,
			    "--size uses no device; drop --device, --connector, --time, --rotate");
	if (options->screenshot && !options->report)
		return fail(STATUS_USAGE,
			    "--screenshot needs --report; or use 'tfttest screenshot'");
	if (options->frames && !isinf(options->seconds))
		return fail(STATUS_USAGE, "give either --frames or --time, not both");
	return STATUS_OK;
}

/* @argv begins with the command's name. */
static int parse_command(struct options *options, int argc, char **argv)
{
	struct option long_options[ARRAY_SIZE(known_options) + 1] = { 0 };
	const struct command *command = options->command;
	int letter, status, count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(known_options); i++)
		if (takes(command, known_options[i].letter))
			long_options[count++] = (struct option){
				.name = known_options[i].name,
				.has_arg = known_options[i].value ? required_argument : no_argument,
				.val = known_options[i].letter,
			};

	while ((letter = getopt_long(argc, argv, SHORT_OPTIONS, long_options, NULL)) != -1) {
		const char *word = argv[optind - 1];
		char short_word[] = { '-', (char)(letter == '?' ? optopt : letter), '\0' };

		if (letter == 'h') {
			print_command_help(command);
			options->command = NULL;
			return STATUS_OK;
		}
		if (letter == ':')
			return fail(STATUS_USAGE, "%s needs a value; see 'tfttest %s --help'", word,
				    command->name);
		if (!takes(command, letter))
			return fail(STATUS_USAGE, "%s has no option %s; see 'tfttest %s --help'",
				    command->name, strncmp(word, "--", 2) ? short_word : word,
				    command->name);
		status = set_option(options, letter, optarg);
		if (status)
			return status;
	}
	options->operands = argv + optind;
	options->operand_count = argc - optind;
	return check_together(options);
}

int options_parse(struct options *options, const struct command *commands, int argc, char **argv)
{
	*options = (struct options){
		.display = { .format = &formats[0], .rotation = ROTATION_FROM_CONNECTOR },
		.fit = FIT_CONTAIN,
		.seconds = INFINITY,
	};

	if (argc < 2)
		return fail(STATUS_USAGE, "no command; try 'tfttest pattern' or 'tfttest --help'");
	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h")) {
		print_help(commands);
		return STATUS_OK;
	}
	if (!strcmp(argv[1], "--version")) {
		puts("tfttest " VERSION);
		return STATUS_OK;
	}
	for (const struct command *command = commands; command->name; command++) {
		if (!strcmp(argv[1], command->name)) {
			options->command = command;
			return parse_command(options, argc - 1, argv + 1);
		}
	}
	if (argv[1][0] == '-')
		return fail(STATUS_USAGE, "a command must come before %s; see 'tfttest --help'",
			    argv[1]);
	return fail(STATUS_USAGE, "unknown command '%s'; see 'tfttest --help'", argv[1]);
}
