// SPDX-License-Identifier: GPL-2.0-only
/* 8080 bus cycles on GPIOs. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/math64.h>

#include "bus/gpio8080.h"

#define TIMED_CALLS	256
#define TIMED_RUNS	2

static struct tftdrm_gpio8080 *to_gpio8080(struct tftdrm_parallel *par)
{
	return container_of(par, struct tftdrm_gpio8080, par);
}

/* A wait means nothing until the writes before it have reached the pins. */
static void let_writes_land(struct tftdrm_gpio8080 *gpio, struct gpio_desc *line)
{
	if (gpio->posted && line)
		gpiod_get_value_cansleep(line);
}

static struct gpio_desc *wr_line(struct tftdrm_gpio8080 *gpio)
{
	return gpio->lines.line[gpio->lines.count - 1].desc;
}

static void set_control(struct tftdrm_gpio8080 *gpio, struct gpio_desc *line, bool level)
{
	let_writes_land(gpio, wr_line(gpio));
	gpiod_set_value_cansleep(line, level);
	let_writes_land(gpio, line);
}

static void gpio8080_select(struct tftdrm_parallel *par, bool selected)
{
	set_control(to_gpio8080(par), to_gpio8080(par)->cs, selected);
}

static void set_dc(struct tftdrm_gpio8080 *gpio, bool data)
{
	if (gpio->dc_level != data)
		set_control(gpio, gpio->dc, data);
	gpio->dc_level = data;
}

static void strobe_posted_lines(struct tftdrm_gpio8080 *gpio, const u32 *words, int count,
				const struct tftdrm_strobe *strobe)
{
	for (; count; count--, words++) {
		tftdrm_lines_set(&gpio->lines, *words | gpio->wr);
		let_writes_land(gpio, wr_line(gpio));
		tftdrm_delay(&gpio->par.delay, strobe->low_ns);
		tftdrm_lines_set(&gpio->lines, *words);
		let_writes_land(gpio, wr_line(gpio));
		tftdrm_delay(&gpio->par.delay, tftdrm_strobe_rest_ns(strobe));
	}
}

/*
 * The controller latches as WR ends, so the data may change as WR begins. The
 * calls themselves usually take longer than the strobe must; only the rest is
 * waited for.
 */
static void strobe_lines(struct tftdrm_gpio8080 *gpio, const u32 *words, int count,
			 const struct tftdrm_strobe *strobe)
{
	struct tftdrm_delay *delay = &gpio->par.delay;
	int low_wait = tftdrm_delay_turns(delay, strobe->low_ns) - gpio->call_turns;
	int high_wait = max(tftdrm_delay_turns(delay, strobe->high_ns) - gpio->call_turns, 0);
	int cycle_rest = tftdrm_delay_turns(delay, strobe->cycle_ns) - high_wait - gpio->call_turns;

	for (; count; count--, words++) {
		int calls = tftdrm_lines_set(&gpio->lines, *words | gpio->wr);
		int wait = max(low_wait, cycle_rest - calls * gpio->call_turns);

		if (wait > 0)
			tftdrm_delay_spin(wait);
		tftdrm_lines_set(&gpio->lines, *words);
		if (high_wait)
			tftdrm_delay_spin(high_wait);
	}
}

static int gpio8080_write(struct tftdrm_parallel *par, bool data, const u32 *words, int count,
			  const struct tftdrm_strobe *strobe)
{
	struct tftdrm_gpio8080 *gpio = to_gpio8080(par);

	set_dc(gpio, data);
	if (gpio->strobe_words)
		gpio->strobe_words(gpio, words, count, strobe);
	else if (gpio->posted)
		strobe_posted_lines(gpio, words, count, strobe);
	else
		strobe_lines(gpio, words, count, strobe);

	return 0;
}

static int read_cycle(struct tftdrm_gpio8080 *gpio, u8 *byte, const struct tftdrm_strobe *strobe)
{
	unsigned long levels = 0;
	int ret;

	set_control(gpio, gpio->rd, true);
	tftdrm_delay(&gpio->par.delay, strobe->low_ns);
	ret = gpiod_get_array_value_cansleep(BITS_PER_BYTE, gpio->data->desc, NULL, &levels);
	set_control(gpio, gpio->rd, false);
	/* Long enough, too, for the controller to let go of the lines. */
	tftdrm_delay(&gpio->par.delay, tftdrm_strobe_rest_ns(strobe));
	*byte = levels;

	return ret;
}

static int gpio8080_read(struct tftdrm_parallel *par, u8 *bytes, int count,
			 const struct tftdrm_strobe *strobe)
{
	struct tftdrm_gpio8080 *gpio = to_gpio8080(par);
	int ret = 0;

	set_dc(gpio, true);
	for (int i = 0; i < gpio->data->ndescs && !ret; i++)
		ret = gpiod_direction_input(gpio->data->desc[i]);

	while (count-- && !ret)
		ret = read_cycle(gpio, bytes++, strobe);

	for (int i = 0; i < gpio->data->ndescs; i++) {
		int level = gpio->lines.value >> i & 1;

		ret = gpiod_direction_output(gpio->data->desc[i], level) ?: ret;
	}

	return ret;
}

static const struct tftdrm_parallel_ops gpio8080_ops = {
	.select = gpio8080_select,
	.write = gpio8080_write,
	.read = gpio8080_read,
};

/*
 * Time the setting of WR to the level that it already has. A faster CPU shortens
 * a call no more than it does a turn, so in turns this holds at any speed.
 */
static int time_a_call(struct tftdrm_gpio8080 *gpio)
{
	u64 best = (u64)NSEC_PER_MSEC * TIMED_CALLS;
	u32 turn_ps = tftdrm_delay_time_turn(&gpio->par.delay);

	for (int run = 0; run < TIMED_RUNS; run++) {
		u64 start = ktime_get_ns();

		for (int call = 0; call < TIMED_CALLS; call++)
			gpio->lines.set(&gpio->lines, gpio->wr, 0);
		best = min(best, ktime_get_ns() - start);
	}

	turn_ps = max(turn_ps, tftdrm_delay_time_turn(&gpio->par.delay));

	return div_u64(best * PSEC_PER_NSEC / TIMED_CALLS, turn_ps);
}

/* Every control line is requested idle. */
static int get_line(struct device *dev, const char *name, bool required, struct gpio_desc **desc)
{
	*desc = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*desc))
		return dev_err_probe(dev, PTR_ERR(*desc), "cannot get %s-gpios\n", name);
	if (required && !*desc)
		return dev_err_probe(dev, -EINVAL, "%s-gpios is missing; data-gpios needs it\n",
				     name);

	return 0;
}

static int get_lines(struct tftdrm_gpio8080 *gpio, struct device *dev, int width)
{
	int ret;

	/* The strobes first, so that nothing is latched or driven while the others settle. */
	ret = get_line(dev, "cs", false, &gpio->cs);
	if (ret)
		return ret;

	ret = get_line(dev, "wr", true, &gpio->lines.line[width].desc);
	if (ret)
		return ret;

	ret = get_line(dev, "rd", false, &gpio->rd);
	if (ret)
		return ret;

	ret = get_line(dev, "dc", true, &gpio->dc);
	if (ret)
		return ret;

	gpio->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(gpio->data))
		return dev_err_probe(dev, PTR_ERR(gpio->data), "cannot get data-gpios\n");

	for (int i = 0; i < width; i++)
		gpio->lines.line[i].desc = gpio->data->desc[i];
	gpio->lines.count = width + 1;
	gpio->wr = BIT(width);

	return tftdrm_lines_init(&gpio->lines, dev);
}

struct tftdrm_gpio8080 *tftdrm_gpio8080_create(struct device *dev)
{
	int width = max(gpiod_count(dev, "data"), 0);
	int type = tftdrm_parallel_type(width);
	struct tftdrm_gpio8080 *gpio;
	int ret;

	if (type < 0)
		return ERR_PTR(dev_err_probe(dev, type,
					     "data-gpios has %d lines; give 8, 9, 16 or 18\n",
					     width));

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return ERR_PTR(-ENOMEM);

	ret = tftdrm_bus_init(&gpio->par.bus, dev, type);
	if (ret)
		return ERR_PTR(ret);

	ret = get_lines(gpio, dev, width);
	if (ret)
		return ERR_PTR(ret);

	gpio->call_turns = time_a_call(gpio);
	gpio->par.ops = &gpio8080_ops;
	gpio->par.bus.readable = gpio->rd;

	return gpio;
}
