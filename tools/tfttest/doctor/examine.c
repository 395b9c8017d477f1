// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/sysfs.h"
#include "doctor/check.h"
#include "doctor/examine.h"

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
	{ "reset", check_reset },
	{ "DRM device", check_card },
	{ "answer", check_answer },
	{ "transfers", check_transfers },
	{ "speed", check_speed },
	{ "backlight", check_backlight },
	{ "permissions", check_permissions },
	{ "DRM master", check_master },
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

static bool is_healthy(const struct panel *panel)
{
	printf("%s (%s)\n", panel_name(panel), panel->compatible);
	for (size_t i = 0; i < ARRAY_SIZE(chain); i++) {
		struct finding finding = { 0 };
		enum verdict verdict = chain[i].check(panel, &finding);

		if (verdict != VERDICT_SKIP)
			print_finding(chain[i].name, verdict, &finding);
		if (verdict == VERDICT_FAULT)
			return false;
	}
	return true;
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
	int faults = 0;

	if (!panels->count) {
		explain_no_panel();
		return STATUS_FAILED;
	}
	for (int i = 0; i < panels->count; i++) {
		if (i)
			putchar('\n');
		faults += !is_healthy(&panels->list[i]);
	}
	if (faults)
		return STATUS_FAILED;
	puts("\nNo fault found. Run 'tfttest pattern'; if the picture is wrong, see the\n"
	     "troubleshooting page of tftdrm's manual.");
	return STATUS_OK;
}
