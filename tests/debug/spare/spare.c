// SPDX-License-Identifier: GPL-2.0-only
/*
 * Let no injected failure hit an allocation inside the kernel functions that
 * "functions=" names. The kernel's own filter takes only one range of addresses.
 */

#include <linux/kprobes.h>
#include <linux/module.h>
#include <linux/sched.h>

#define MAX_FUNCTIONS 16

static char *functions[MAX_FUNCTIONS];
static int count;
module_param_array(functions, charp, &count, 0);

static struct kretprobe probes[MAX_FUNCTIONS];

static int stop_countdown(struct kretprobe_instance *call, struct pt_regs *regs)
{
	unsigned int *left = (unsigned int *)call->data;

	*left = xchg(&current->fail_nth, 0);

	return 0;
}

static int resume_countdown(struct kretprobe_instance *call, struct pt_regs *regs)
{
	const unsigned int *left = (unsigned int *)call->data;

	WRITE_ONCE(current->fail_nth, *left);

	return 0;
}

static int __init spare_init(void)
{
	for (int i = 0; i < count; i++) {
		int ret;

		probes[i].kp.symbol_name = functions[i];
		probes[i].entry_handler = stop_countdown;
		probes[i].handler = resume_countdown;
		probes[i].data_size = sizeof(current->fail_nth);

		/* Nothing is unwound, so the module must stay. The warning fails the test. */
		ret = register_kretprobe(&probes[i]);
		WARN(ret, "cannot spare %s: %pe\n", functions[i], ERR_PTR(ret));
	}

	return 0;
}
module_init(spare_init);

MODULE_DESCRIPTION("Keeps injected allocation failures out of some kernel functions");
MODULE_LICENSE("GPL");
