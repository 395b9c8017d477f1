// SPDX-License-Identifier: GPL-2.0-only
/*
 * The D/C line of 4-line SPI.
 *
 * Panels on one SPI bus often share it. gpiolib can hand out a line twice but
 * does not count its users, so the first panel to go would free it under the
 * other. Here each line is requested once, and counted.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "bus/dc.h"

struct tftdrm_dc {
	struct list_head node;
	struct fwnode_reference_args spec;
	unsigned int users;
	struct gpio_desc *gpio;
	struct mutex lock;	/* held while a transfer depends on the level */
	bool data;
};

static LIST_HEAD(lines);
static DEFINE_MUTEX(lines_lock);	/* also guards each line's @users */

/* The last cell holds flags, and the others name the line. */
static bool same_line(const struct fwnode_reference_args *a, const struct fwnode_reference_args *b)
{
	return a->fwnode == b->fwnode && a->nargs == b->nargs && a->nargs &&
	       !memcmp(a->args, b->args, max(a->nargs - 1, 1U) * sizeof(a->args[0]));
}

static struct tftdrm_dc *find_or_request(struct device *dev,
					 const struct fwnode_reference_args *spec)
{
	struct tftdrm_dc *dc;
	struct gpio_desc *gpio;

	list_for_each_entry(dc, &lines, node) {
		if (same_line(&dc->spec, spec))
			return dc;
	}

	gpio = gpiod_get(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(gpio))
		return ERR_CAST(gpio);

	dc = kzalloc(sizeof(*dc), GFP_KERNEL);
	if (!dc) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	dc->gpio = gpio;
	dc->spec = *spec;
	fwnode_handle_get(spec->fwnode);
	mutex_init(&dc->lock);
	list_add(&dc->node, &lines);

	return dc;
}

static void dc_put(void *data)
{
	struct tftdrm_dc *dc = data;

	mutex_lock(&lines_lock);
	if (!--dc->users) {
		list_del(&dc->node);
		gpiod_put(dc->gpio);
		fwnode_handle_put(dc->spec.fwnode);
		kfree(dc);
	}
	mutex_unlock(&lines_lock);
}

struct tftdrm_dc *devm_tftdrm_dc_get(struct device *dev)
{
	struct fwnode_reference_args spec;
	struct tftdrm_dc *dc;
	int ret;

	ret = fwnode_property_get_reference_args(dev_fwnode(dev), "dc-gpios", "#gpio-cells", 0, 0,
						 &spec);
	if (ret)
		return ERR_PTR(ret);

	mutex_lock(&lines_lock);
	dc = find_or_request(dev, &spec);
	if (!IS_ERR(dc))
		dc->users++;
	mutex_unlock(&lines_lock);

	fwnode_handle_put(spec.fwnode);
	if (IS_ERR(dc))
		return dc;

	ret = devm_add_action_or_reset(dev, dc_put, dc);

	return ret ? ERR_PTR(ret) : dc;
}

/* Set the line, and keep other panels off it until tftdrm_dc_release(). */
void tftdrm_dc_claim(struct tftdrm_dc *dc, bool data)
{
	mutex_lock(&dc->lock);
	if (dc->data != data)
		gpiod_set_value_cansleep(dc->gpio, data);
	dc->data = data;
}

void tftdrm_dc_release(struct tftdrm_dc *dc)
{
	mutex_unlock(&dc->lock);
}
