// SPDX-License-Identifier: GPL-2.0-only
/* Commit the fault that "fault=" names, to show that the debug kernel reports it. */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

static char *fault = "";
module_param(fault, charp, 0);

static void use_after_free(void)
{
	u8 *byte = kzalloc(sizeof(*byte), GFP_KERNEL), *stale = byte;

	OPTIMIZER_HIDE_VAR(stale);
	kfree(byte);
	if (stale)
		READ_ONCE(*stale);
}

static void long_shift(void)
{
	int bits = 40;

	OPTIMIZER_HIDE_VAR(bits);
	pr_info("canary: %u\n", 1U << bits);
}

static void lock_both(struct mutex *first, struct mutex *second)
{
	mutex_lock(first);
	mutex_lock(second);
	mutex_unlock(second);
	mutex_unlock(first);
}

static void lock_inversion(void)
{
	static DEFINE_MUTEX(a);
	static DEFINE_MUTEX(b);

	lock_both(&a, &b);
	lock_both(&b, &a);
}

static void atomic_sleep(void)
{
	static DEFINE_SPINLOCK(lock);

	spin_lock(&lock);
	might_sleep();
	spin_unlock(&lock);
}

/* Several, since a stale pointer on some stack can hide one. */
static void leak(void)
{
	for (int i = 0; i < 8; i++) {
		void *lost = kzalloc(100, GFP_KERNEL);

		OPTIMIZER_HIDE_VAR(lost);
	}
}

static void dma_from_stack(void)
{
	struct platform_device *pdev = platform_device_register_simple("canary", 0, NULL, 0);
	u8 buffer[8] = {};
	dma_addr_t address;

	if (IS_ERR(pdev))
		return;

	address = dma_map_single(&pdev->dev, buffer, sizeof(buffer), DMA_TO_DEVICE);
	if (!dma_mapping_error(&pdev->dev, address))
		dma_unmap_single(&pdev->dev, address, sizeof(buffer), DMA_FROM_DEVICE);
	platform_device_unregister(pdev);
}

static const struct {
	const char *name;
	void (*commit)(void);
} faults[] = {
	{ "use-after-free", use_after_free },
	{ "long-shift", long_shift },
	{ "lock-inversion", lock_inversion },
	{ "atomic-sleep", atomic_sleep },
	{ "leak", leak },
	{ "dma", dma_from_stack },
};

static int __init canary_init(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		if (!strcmp(fault, faults[i].name)) {
			faults[i].commit();
			return 0;
		}
	}

	return -EINVAL;
}
module_init(canary_init);

static void __exit canary_exit(void)
{
}
module_exit(canary_exit);

MODULE_DESCRIPTION("Deliberate faults for the debug kernel's checks");
MODULE_LICENSE("GPL");
