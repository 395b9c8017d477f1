// SPDX-License-Identifier: GPL-2.0-only
/* The bench command: which workloads to run, and how their results are printed. */
#include <stdlib.h>

#include "base/util.h"
#include "commands/commands.h"
#include "commands/measure.h"
#include "commands/save.h"
#include "kms/query.h"

struct bench {
	const struct options *options;
	struct measurement *measurements;
	int count;
};

static void print_heading(const struct display *display, const struct options *options)
{
	char driver[64];

	printf("%s %s (%s), %dx%d at %.2f Hz, %s, %s damage clips\n\n", display->card.path,
	       display->output.name, card_driver(display->fd, driver, sizeof(driver)),
	       display->picture.width, display->picture.height,
	       kms_refresh_hz(&display->output.mode), options->display.format->name,
	       options->display.damage ? "with" : "no");
	puts("                     flip latency in ms            a frame\n"
	     "workload  frames/s     p50     p90     p99     max     bytes windows errors");
}

static void print_row(const struct measurement *result)
{
	printf("%-10s%8.1f%8.1f%8.1f%8.1f%8.1f", result->workload->name,
	       result->frames / result->seconds, result->latency_ms.p50, result->latency_ms.p90,
	       result->latency_ms.p99, result->latency_ms.max);
	if (result->counted)
		printf("%10.0f%8.1f%7llu\n", result->bytes_per_frame, result->windows_per_frame,
		       result->errors);
	else
		printf("%10s%8s%7s\n", "-", "-", "-");
}

static void print_result_json(const struct measurement *result)
{
	printf("{\"name\":\"%s\",\"frames\":%d,\"seconds\":%.6f,\"frames_per_second\":%.3f,",
	       result->workload->name, result->frames, result->seconds,
	       result->frames / result->seconds);
	printf("\"latency_ms\":{\"p50\":%.3f,\"p90\":%.3f,\"p99\":%.3f,\"max\":%.3f},",
	       result->latency_ms.p50, result->latency_ms.p90, result->latency_ms.p99,
	       result->latency_ms.max);
	if (result->counted)
		printf("\"bytes_per_frame\":%.1f,\"windows_per_frame\":%.2f,\"errors\":%llu}",
		       result->bytes_per_frame, result->windows_per_frame, result->errors);
	else
		printf("\"bytes_per_frame\":null,\"windows_per_frame\":null,\"errors\":null}");
}

static void print_json(const struct display *display, const struct options *options,
		       const struct bench *bench)
{
	char driver[64];

	printf("{\"schema\":%d,\"device\":", JSON_SCHEMA);
	print_json_string(display->card.path);
	printf(",\"driver\":");
	print_json_string(card_driver(display->fd, driver, sizeof(driver)));
	printf(",\"connector\":\"%s\",\"width\":%d,\"height\":%d,\"refresh_hz\":%.3f,",
	       display->output.name, display->picture.width, display->picture.height,
	       kms_refresh_hz(&display->output.mode));
	printf("\"format\":\"%s\",\"damage\":%s,\"workloads\":[", options->display.format->name,
	       options->display.damage ? "true" : "false");
	for (int i = 0; i < bench->count; i++) {
		if (i)
			putchar(',');
		print_result_json(&bench->measurements[i]);
	}
	puts("]}");
}

static int run_workloads(struct display *display, void *context)
{
	const struct bench *bench = context;
	const struct options *options = bench->options;

	if (!options->json)
		print_heading(display, options);
	for (int i = 0; i < bench->count; i++) {
		int status = measure(display, options, &bench->measurements[i]);

		if (status)
			return status;
		if (!options->json)
			print_row(&bench->measurements[i]);
	}
	if (options->json)
		print_json(display, options, bench);
	return save_picture(&display->picture, options);
}

void list_workloads(void)
{
	puts("\nWorkloads (default: all):");
	for (const struct workload *workload = workloads; workload->name; workload++)
		printf("  %-11s%s\n", workload->name, workload->description);
}

int run_bench(const struct options *options)
{
	struct bench bench = { .options = options, .count = options->operand_count };
	int status = STATUS_OK;

	while (!options->operand_count && workloads[bench.count].name)
		bench.count++;
	bench.measurements = allocate(bench.count, sizeof(*bench.measurements));

	for (int i = 0; !status && i < bench.count; i++) {
		const char *name;

		name = options->operand_count ? options->operands[i] : workloads[i].name;
		bench.measurements[i].workload = workload_find(name);
		if (!bench.measurements[i].workload)
			status = fail(STATUS_USAGE,
				      "unknown workload '%s'; see 'tfttest bench --help'", name);
	}
	if (!status)
		status = display_run(&options->display, run_workloads, &bench);
	free(bench.measurements);
	return status;
}
