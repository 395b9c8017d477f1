// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/sysfs.h"
#include "doctor/check.h"
#include "doctor/examine.h"
#include "doctor/warnings.h"

/* In the order in which one fault causes the next: no device, so no module, so no driver. */
static const struct {
	const char *name;
	enum verdict (*check)(const struct panel *panel, struct finding *finding);
} chain[] = {
	{ "overlay", check_overlay },
	{ "chip select", check_chip_select },
	{ "device", check_device },
	{ "module", check_module },
	{ "driver", check_driver },
	{ "pins", check_pins },
	{ "reset", check_reset },
	{ "polarity", check_polarity },
	{ "transfers", check_transfers },
	{ "DRM device", check_card },
	{ "answer", check_answer },
	{ "resets", check_resets },
	{ "speed", check_speed },
	{ "backlight", check_backlight },
	{ "permissions", check_permissions },
	{ "DRM master", check_master },
	{ "desktop", check_desktop },
	{ "touch", check_touch },
};

static void print_finding(const char *name, enum verdict verdict, const struct finding *finding)
{
	static const char *const words[] = {
		[VERDICT_OK] = "ok",
		[VERDICT_NOTE] = "note",
		[VERDICT_FAULT] = "FAULT",
	};

	printf("  %-6s%s: %s\n", words[verdict], name, finding->text);
	if (finding->remedy[0])
		printf("        Remedy: %s.\n", finding->remedy);
}

struct tally {
	int faults, remedies;
};

static void walk_chain(const struct panel *panel, struct tally *tally)
{
	enum verdict verdict = VERDICT_OK;

	for (size_t i = 0; verdict != VERDICT_FAULT && i < ARRAY_SIZE(chain); i++) {
		struct finding finding = { 0 };

		verdict = chain[i].check(panel, &finding);
		if (verdict != VERDICT_SKIP)
			print_finding(chain[i].name, verdict, &finding);
		tally->remedies += !!finding.remedy[0];
	}
	tally->faults += verdict == VERDICT_FAULT;
}

/* Also after a fault, which an ignored property may explain. */
static void print_warnings(const struct panel *panel, struct tally *tally)
{
	static const struct finding unread = { .text = "only 'sudo tfttest doctor' can read them" };
	struct warnings warnings;

	if (!panel->module || !panel->device[0])
		return;
	if (!warnings_read(&warnings, panel) && !tally->faults)
		print_finding("warnings", VERDICT_NOTE, &unread);
	for (int i = 0; i < warnings.count; i++)
		print_finding("warning", VERDICT_NOTE, &warnings.list[i].finding);
	tally->remedies += warnings.count;
}

static void explain_no_panel(void)
{
	struct finding finding;

	if (sysfs_exists(DEVICE_TREE, ".")) {
		print_to(finding.text, FINDING_SIZE, "the device tree has no tftdrm panel");
		advise(&finding,
		       "enable an overlay ('sudo make install PANEL=... BUS=...'), and reboot; on a Raspberry Pi 'sudo vclog -m' says why one was not applied");
	} else {
		print_to(finding.text, FINDING_SIZE, "this machine has no device tree");
		advise(&finding, "run this on the board that the panel is wired to");
	}
	puts("No panel");
	print_finding("overlay", VERDICT_FAULT, &finding);
}

int examine_panels(const struct panels *panels)
{
	struct tally tally = { 0 };

	if (!panels->count) {
		explain_no_panel();
		return STATUS_FAILED;
	}
	for (int i = 0; i < panels->count; i++) {
		const struct panel *panel = &panels->list[i];

		printf("%s%s (%s)\n", i ? "\n" : "", panel_name(panel), panel->compatible);
		walk_chain(panel, &tally);
		print_warnings(panel, &tally);
	}
	if (tally.faults)
		return STATUS_FAILED;
	printf("\nNo fault found%s.\n", tally.remedies ? ", but see the remedies" : "");
	return STATUS_OK;
}
