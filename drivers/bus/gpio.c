// SPDX-License-Identifier: GPL-2.0-only
/* 8080 bus cycles on GPIOs. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>

#include "bus/bus.h"
#include "bus/internal.h"

#define TIMED_CALLS	256
#define TIMED_RUNS	2

/**
 * struct gpio_port - an 8080 bus on GPIOs
 * @port: what the protocol sees
 * @data: the data lines
 * @wr: the write strobe
 * @dc: D/C
 * @rd: optional; the read strobe
 * @cs: optional; the chip select
 * @lines: @data and @wr, as one word
 * @wr_bit: @wr's bit in that
 * @dc_level: what @dc is set to
 * @delay: times the strobes
 * @call_loops: what setting a line takes, in loops of @delay
 */
struct gpio_port {
	struct tftdrm_port port;
	struct gpio_descs *data;
	struct gpio_desc *wr;
	struct gpio_desc *dc;
	struct gpio_desc *rd;
	struct gpio_desc *cs;
	struct tftdrm_lines *lines;
	u32 wr_bit;
	bool dc_level;
	struct tftdrm_delay delay;
	int call_loops;
};

static struct gpio_port *to_gpio_port(struct tftdrm_port *port)
{
	return container_of(port, struct gpio_port, port);
}

/* A wait means nothing until the writes before it have reached the pins. */
static void flush_writes(struct gpio_port *gpio, struct gpio_desc *line)
{
	if (gpio->lines->posted && line)
		gpiod_get_value_cansleep(line);
}

static void set_control(struct gpio_port *gpio, struct gpio_desc *line, bool level)
{
	flush_writes(gpio, gpio->wr);
	gpiod_set_value_cansleep(line, level);
	flush_writes(gpio, line);
}

static void gpio_port_select(struct tftdrm_port *port, bool selected)
{
	set_control(to_gpio_port(port), to_gpio_port(port)->cs, selected);
}

static void set_dc(struct gpio_port *gpio, bool data)
{
	if (gpio->dc_level != data)
		set_control(gpio, gpio->dc, data);
	gpio->dc_level = data;
}

static int set_lines(struct tftdrm_lines *lines, u32 value)
{
	u32 changed = lines->value ^ value;

	lines->value = value;

	return lines->set(lines, changed, value);
}

static void write_posted(struct gpio_port *gpio, const u32 *words, int count,
			 const struct tftdrm_strobe *strobe)
{
	for (; count; count--, words++) {
		set_lines(gpio->lines, *words | gpio->wr_bit);
		flush_writes(gpio, gpio->wr);
		tftdrm_delay(&gpio->delay, strobe->low_ns);
		set_lines(gpio->lines, *words);
		flush_writes(gpio, gpio->wr);
		tftdrm_delay(&gpio->delay, tftdrm_strobe_rest_ns(strobe));
	}
}

/*
 * The controller latches as WR ends, so the data may change as WR begins. The
 * calls themselves usually take longer than the strobe must; only the rest is
 * waited for.
 */
static void write_timed(struct gpio_port *gpio, const u32 *words, int count,
			const struct tftdrm_strobe *strobe)
{
	struct tftdrm_lines *lines = gpio->lines;
	struct tftdrm_delay *delay = &gpio->delay;
	int low_wait = tftdrm_delay_loops(delay, strobe->low_ns) - gpio->call_loops;
	int high_wait = max(tftdrm_delay_loops(delay, strobe->high_ns) - gpio->call_loops, 0);
	int cycle_rest = tftdrm_delay_loops(delay, strobe->cycle_ns) - high_wait - gpio->call_loops;

	for (; count; count--, words++) {
		int calls = set_lines(lines, *words | gpio->wr_bit);
		int wait = max(low_wait, cycle_rest - calls * gpio->call_loops);

		if (wait > 0)
			tftdrm_delay_spin(wait);
		set_lines(lines, *words);
		if (high_wait)
			tftdrm_delay_spin(high_wait);
	}
}

static int gpio_port_write(struct tftdrm_port *port, bool data, const u32 *words, int count,
			   const struct tftdrm_strobe *strobe)
{
	struct gpio_port *gpio = to_gpio_port(port);

	set_dc(gpio, data);
	if (gpio->lines->write)
		gpio->lines->write(gpio->lines, words, count, strobe, &gpio->delay);
	else if (gpio->lines->posted)
		write_posted(gpio, words, count, strobe);
	else
		write_timed(gpio, words, count, strobe);

	return 0;
}

static int read_cycle(struct gpio_port *gpio, u8 *byte, const struct tftdrm_strobe *strobe)
{
	unsigned long levels = 0;
	int ret;

	set_control(gpio, gpio->rd, true);
	tftdrm_delay(&gpio->delay, strobe->low_ns);
	ret = gpiod_get_array_value_cansleep(BITS_PER_BYTE, gpio->data->desc, NULL, &levels);
	set_control(gpio, gpio->rd, false);
	/* Long enough, too, for the controller to let go of the lines. */
	tftdrm_delay(&gpio->delay, tftdrm_strobe_rest_ns(strobe));
	*byte = levels;

	return ret;
}

static int gpio_port_read(struct tftdrm_port *port, u8 *bytes, int count,
			  const struct tftdrm_strobe *strobe)
{
	struct gpio_port *gpio = to_gpio_port(port);
	int ret = 0;

	set_dc(gpio, true);
	for (int i = 0; i < port->width && !ret; i++)
		ret = gpiod_direction_input(gpio->data->desc[i]);

	while (count-- && !ret)
		ret = read_cycle(gpio, bytes++, strobe);

	for (int i = 0; i < port->width; i++) {
		int level = gpio->lines->value >> i & 1;

		ret = gpiod_direction_output(gpio->data->desc[i], level) ?: ret;
	}

	return ret;
}

/*
 * Time the setting of WR to the level that it already has. A faster CPU shortens
 * a call no more than it does a loop, so in loops this holds at any speed.
 */
static int time_a_call(struct gpio_port *gpio)
{
	u64 best = (u64)NSEC_PER_MSEC * TIMED_CALLS;
	u32 loop_ps = tftdrm_delay_calibrate(&gpio->delay);

	for (int run = 0; run < TIMED_RUNS; run++) {
		u64 start = ktime_get_ns();

		for (int call = 0; call < TIMED_CALLS; call++)
			gpio->lines->set(gpio->lines, gpio->wr_bit, 0);
		best = min(best, ktime_get_ns() - start);
	}

	loop_ps = max(loop_ps, tftdrm_delay_calibrate(&gpio->delay));

	return div_u64(best * PSEC_PER_NSEC / TIMED_CALLS, loop_ps);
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

static int get_lines(struct gpio_port *gpio, struct device *dev, int width)
{
	struct gpio_desc *descs[TFTDRM_MAX_LINES];
	int ret;

	/* The strobes first, so that nothing is latched or driven while the others settle. */
	ret = get_line(dev, "cs", false, &gpio->cs) ?: get_line(dev, "wr", true, &gpio->wr) ?:
	      get_line(dev, "rd", false, &gpio->rd) ?: get_line(dev, "dc", true, &gpio->dc);
	if (ret)
		return ret;

	gpio->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(gpio->data))
		return dev_err_probe(dev, PTR_ERR(gpio->data), "cannot get data-gpios\n");

	for (int i = 0; i < width; i++)
		descs[i] = gpio->data->desc[i];
	descs[width] = gpio->wr;
	gpio->wr_bit = BIT(width);
	gpio->lines = tftdrm_lines_create(dev, descs, width + 1);

	return PTR_ERR_OR_ZERO(gpio->lines);
}

struct tftdrm_port *tftdrm_gpio_port_create(struct device *dev, int width)
{
	struct gpio_port *gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	int ret = gpio ? get_lines(gpio, dev, width) : -ENOMEM;

	if (ret)
		return ERR_PTR(ret);

	gpio->call_loops = time_a_call(gpio);
	gpio->port = (struct tftdrm_port){
		.width = width,
		.readable = gpio->rd,
		.select = gpio_port_select,
		.write = gpio_port_write,
		.read = gpio_port_read,
	};

	return &gpio->port;
}
