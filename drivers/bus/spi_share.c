// SPDX-License-Identifier: GPL-2.0-only
/*
 * What panels on SPI may have in common: a controller, and a D/C line.
 *
 * gpiolib can hand out a line twice but does not count its users, so the first
 * panel to go would free it under the other. Here it is requested once.
 */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/semaphore.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "bus/internal.h"

/**
 * struct tftdrm_share - something that one panel has at a time
 * @node: in @shares
 * @key: the line's specifier, or just the controller's node
 * @users: how many panels share it
 * @lock: a semaphore, since that goes to the first who waits. A mutex would go
 *	back to the real-time thread that has just let it go.
 * @gpio: the line, or NULL for a controller
 * @level: what @gpio is set to
 */
struct tftdrm_share {
	struct list_head node;
	struct fwnode_reference_args key;
	unsigned int users;
	struct semaphore lock;
	struct gpio_desc *gpio;
	bool level;
};

static LIST_HEAD(shares);
static DEFINE_MUTEX(shares_lock);	/* also guards each one's @users */

/* The last of several cells holds flags, and the others name the line. */
static bool same_key(const struct fwnode_reference_args *a, const struct fwnode_reference_args *b)
{
	unsigned int cells = a->nargs > 1 ? a->nargs - 1 : a->nargs;

	return a->fwnode == b->fwnode && a->nargs == b->nargs &&
	       !memcmp(a->args, b->args, cells * sizeof(a->args[0]));
}

static struct tftdrm_share *find_or_add(struct device *dev, const struct fwnode_reference_args *key,
					const char *gpio_name)
{
	struct tftdrm_share *share;
	struct gpio_desc *gpio;

	list_for_each_entry(share, &shares, node) {
		if (same_key(&share->key, key))
			return share;
	}

	share = kzalloc(sizeof(*share), GFP_KERNEL);
	if (!share)
		return ERR_PTR(-ENOMEM);

	gpio = gpio_name ? gpiod_get(dev, gpio_name, GPIOD_OUT_LOW) : NULL;
	if (IS_ERR(gpio)) {
		kfree(share);
		return ERR_CAST(gpio);
	}

	share->gpio = gpio;
	share->key = *key;
	fwnode_handle_get(key->fwnode);
	sema_init(&share->lock, 1);
	list_add(&share->node, &shares);

	return share;
}

static void share_put(void *data)
{
	struct tftdrm_share *share = data;

	mutex_lock(&shares_lock);
	if (!--share->users) {
		list_del(&share->node);
		if (share->gpio)
			gpiod_put(share->gpio);
		fwnode_handle_put(share->key.fwnode);
		kfree(share);
	}
	mutex_unlock(&shares_lock);
}

static struct tftdrm_share *share_get(struct device *dev, const struct fwnode_reference_args *key,
				      const char *gpio_name)
{
	struct tftdrm_share *share;
	int ret;

	mutex_lock(&shares_lock);
	share = find_or_add(dev, key, gpio_name);
	if (!IS_ERR(share))
		share->users++;
	mutex_unlock(&shares_lock);
	if (IS_ERR(share))
		return share;

	ret = devm_add_action_or_reset(dev, share_put, share);

	return ret ? ERR_PTR(ret) : share;
}

struct tftdrm_share *devm_tftdrm_share_dc(struct spi_device *spi)
{
	struct fwnode_reference_args key;
	struct tftdrm_share *share;
	int ret;

	ret = fwnode_property_get_reference_args(dev_fwnode(&spi->dev), "dc-gpios", "#gpio-cells",
						 0, 0, &key);
	if (ret)
		return ERR_PTR(ret);

	share = share_get(&spi->dev, &key, "dc");
	fwnode_handle_put(key.fwnode);

	return share;
}

struct tftdrm_share *devm_tftdrm_share_controller(struct spi_device *spi)
{
	const struct fwnode_reference_args key = { .fwnode = dev_fwnode(&spi->controller->dev) };

	return share_get(&spi->dev, &key, NULL);
}

/* Keep other panels off it until tftdrm_share_give(). A line is set to @level. */
void tftdrm_share_take(struct tftdrm_share *share, bool level)
{
	down(&share->lock);
	if (share->level != level)
		gpiod_set_value_cansleep(share->gpio, level);
	share->level = level;
}

void tftdrm_share_give(struct tftdrm_share *share)
{
	up(&share->lock);
}
