// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO chip with edge interrupts. It sets one line a call, as a Raspberry Pi's
 * does; several with "sets-several"; and with "sleeps" it is an expander on I2C.
 * With "fast", a strobe's edges are as close together as the driver alone makes them.
 * With "write-ps" it is a Raspberry Pi's, whose registers are in port.c.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>

#include "board.h"
#include "compat.h"

/* A sleep is dear to emulate, so the expander takes the time of many calls at once. */
#define EXPANDER_CALL_US	25
#define CALLS_PER_SLEEP		64

/* A fast chip's time catches up with the guest's this often, which stretches one phase. */
#define CATCH_UP_NS		100000

struct board_gpio {
	struct gpio_chip chip;
	struct lines *lines;
	struct irq_domain *domain;
	unsigned long unmasked, on_rise, on_fall;
	struct port *port;
	u32 pulse_ns;
	bool pulse_reads_back;
	u64 hidden_ns;		/* how far a fast chip's time lags the guest's */
	u64 caught_up_ns;
};

static struct board_gpio *to_board_gpio(struct gpio_chip *chip)
{
	return container_of(chip, struct board_gpio, chip);
}

static noinline void talk_to_expander(struct lines *lines)
{
	/* Stock kernels do not check might_sleep(). */
	WARN_ONCE(irqs_disabled() || preempt_count(), "%pOF was called in atomic context\n",
		  lines->node);
	might_sleep();
	if (lines->calls % CALLS_PER_SLEEP == 0)
		fsleep(CALLS_PER_SLEEP * EXPANDER_CALL_US);
}

static struct lines *begin_call(struct gpio_chip *chip)
{
	struct lines *lines = to_board_gpio(chip)->lines;

	lines->calls++;
	if (unlikely(chip->can_sleep))
		talk_to_expander(lines);

	return lines;
}

static int board_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	struct lines *lines = to_board_gpio(chip)->lines;

	lines->requests++;
	if (fault_is_due(&lines->fail_at))
		return -EIO;
	lines->claimed |= BIT(line);

	return 0;
}

static void board_gpio_free(struct gpio_chip *chip, unsigned int line)
{
	to_board_gpio(chip)->lines->claimed &= ~BIT(line);
}

static int board_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, &to_board_gpio(chip)->lines->outputs) ? GPIO_LINE_DIRECTION_OUT :
								      GPIO_LINE_DIRECTION_IN;
}

static int board_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	clear_bit(line, &begin_call(chip)->outputs);

	return 0;
}

static int board_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	struct lines *lines = begin_call(chip);

	set_bit(line, &lines->outputs);
	lines_set(lines, BIT(line), level ? U32_MAX : 0);

	return 0;
}

static int board_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return begin_call(chip)->levels >> line & 1;
}

static GPIO_SET_RESULT board_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	struct lines *lines = begin_call(chip);

	lines_set(lines, BIT(line) & lines->outputs, level ? U32_MAX : 0);

	return (GPIO_SET_RESULT)0;
}

/* Hearing an edge takes longer than a panel's shortest strobe, so that time is hidden. */
static noinline void set_watched_line(struct board_gpio *gpio, unsigned int line, int level)
{
	struct lines *lines = gpio->lines;
	u64 entered = ktime_get_ns();

	if (entered - gpio->caught_up_ns > CATCH_UP_NS) {
		gpio->caught_up_ns = entered;
		gpio->hidden_ns = 0;
	}
	lines->edge_ns = entered - gpio->hidden_ns;
	lines_set(lines, BIT(line) & lines->outputs, level ? U32_MAX : 0);
	lines->edge_ns = 0;
	gpio->hidden_ns += ktime_get_ns() - entered + clock_read_ns;
}

static GPIO_SET_RESULT board_gpio_set_fast(struct gpio_chip *chip, unsigned int line, int level)
{
	struct board_gpio *gpio = to_board_gpio(chip);
	struct lines *lines = gpio->lines;
	u32 moved = (lines->levels ^ (level ? U32_MAX : 0)) & BIT(line) & lines->outputs;

	lines->calls++;
	if (moved & lines->watched)
		set_watched_line(gpio, line, level);
	else
		lines->levels ^= moved;

	return (GPIO_SET_RESULT)0;
}

static GPIO_SET_RESULT board_gpio_set_on_port(struct gpio_chip *chip, unsigned int line, int level)
{
	begin_call(chip);
	port_set_line(to_board_gpio(chip)->port, line, level);

	return (GPIO_SET_RESULT)0;
}

static int board_gpio_output_on_port(struct gpio_chip *chip, unsigned int line, int level)
{
	set_bit(line, &begin_call(chip)->outputs);
	port_set_line(to_board_gpio(chip)->port, line, level);

	return 0;
}

static int board_gpio_get_on_port(struct gpio_chip *chip, unsigned int line)
{
	port_read_back(to_board_gpio(chip)->port);

	return board_gpio_get(chip, line);
}

static void spin(u32 nanoseconds)
{
	u64 end = ktime_get_ns() + nanoseconds;

	while (ktime_get_ns() < end)
		cpu_relax();
}

/* Lowers and raises a line, by default with no wait between, as a careless driver would. */
static int pulse_write(void *data, u64 line)
{
	struct gpio_chip *chip = data;
	struct board_gpio *gpio = to_board_gpio(chip);

	if (line >= chip->ngpio)
		return -EINVAL;

	chip->set(chip, line, 0);
	if (gpio->pulse_reads_back)
		chip->get(chip, line);
	if (gpio->pulse_ns)
		spin(gpio->pulse_ns);
	chip->set(chip, line, 1);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(pulse_fops, NULL, pulse_write, "%llu\n");

static GPIO_SET_RESULT board_gpio_set_several(struct gpio_chip *chip, unsigned long *mask,
					      unsigned long *levels)
{
	struct lines *lines = begin_call(chip);

	lines_set(lines, *mask & lines->outputs, *levels);

	return (GPIO_SET_RESULT)0;
}

static void board_irq_mask(struct irq_data *irq)
{
	struct board_gpio *gpio = irq->domain->host_data;

	clear_bit(irq->hwirq, &gpio->unmasked);
}

static void board_irq_unmask(struct irq_data *irq)
{
	struct board_gpio *gpio = irq->domain->host_data;

	set_bit(irq->hwirq, &gpio->unmasked);
}

static int board_irq_set_type(struct irq_data *irq, unsigned int type)
{
	struct board_gpio *gpio = irq->domain->host_data;

	if (type & IRQ_TYPE_LEVEL_MASK)
		return -EINVAL;

	assign_bit(irq->hwirq, &gpio->on_rise, type & IRQ_TYPE_EDGE_RISING);
	assign_bit(irq->hwirq, &gpio->on_fall, type & IRQ_TYPE_EDGE_FALLING);

	return 0;
}

static const struct irq_chip board_irq_chip = {
	.name = "board-gpio",
	.irq_mask = board_irq_mask,
	.irq_unmask = board_irq_unmask,
	.irq_set_type = board_irq_set_type,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int board_irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &board_irq_chip, handle_simple_irq);

	return 0;
}

/* A domain of our own, since a small kernel may lack GPIOLIB_IRQCHIP. */
static const struct irq_domain_ops board_irq_ops = {
	.map = board_irq_map,
	.xlate = irq_domain_xlate_twocell,
};

static int board_gpio_to_irq(struct gpio_chip *chip, unsigned int line)
{
	return irq_create_mapping(to_board_gpio(chip)->domain, line) ?: -ENOMEM;
}

static void board_gpio_interrupt(struct lines *lines, int line, bool level)
{
	struct board_gpio *gpio = lines->owner;

	if (gpio->unmasked & (level ? gpio->on_rise : gpio->on_fall) & BIT(line))
		generic_handle_domain_irq_safe(gpio->domain, line);
}

static int board_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct lines *lines = lines_of(dev->of_node);
	struct board_gpio *gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	struct gpio_chip *chip;
	int ret;

	if (!lines || !gpio)
		return -ENOMEM;

	gpio->lines = lines;
	chip = &gpio->chip;
	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->base = -1;
	chip->ngpio = MAX_LINES;
	chip->request = board_gpio_request;
	chip->free = board_gpio_free;
	chip->get_direction = board_gpio_get_direction;
	chip->direction_input = board_gpio_input;
	chip->direction_output = board_gpio_output;
	chip->get = board_gpio_get;
	chip->set = board_gpio_set;
	chip->can_sleep = of_property_read_bool(dev->of_node, "sleeps");
	if (of_property_read_bool(dev->of_node, "sets-several"))
		chip->set_multiple = board_gpio_set_several;
	if (of_property_read_bool(dev->of_node, "fast"))
		chip->set = board_gpio_set_fast;
	if (node_cell(dev->of_node, "write-ps", 0)) {
		gpio->port = port_create(pdev, lines);
		if (IS_ERR(gpio->port))
			return PTR_ERR(gpio->port);
		chip->direction_output = board_gpio_output_on_port;
		chip->get = board_gpio_get_on_port;
		chip->set = board_gpio_set_on_port;
	}
	if (!chip->can_sleep) {
		chip->to_irq = board_gpio_to_irq;
		gpio->domain = irq_domain_create_linear(dev_fwnode(dev), MAX_LINES, &board_irq_ops,
							gpio);
		if (!gpio->domain)
			return -ENOMEM;
	}

	ret = devm_gpiochip_add_data(dev, chip, gpio);
	if (ret)
		return ret;

	lines->owner = gpio;
	lines->interrupt = board_gpio_interrupt;
	debugfs_create_ulong("calls", 0600, lines->controls, &lines->calls);
	debugfs_create_u32("requests", 0600, lines->controls, &lines->requests);
	debugfs_create_u32("pulse_ns", 0600, lines->controls, &gpio->pulse_ns);
	debugfs_create_bool("pulse_reads_back", 0600, lines->controls, &gpio->pulse_reads_back);
	debugfs_create_file_unsafe("pulse", 0200, lines->controls, chip, &pulse_fops);

	return 0;
}

static const struct of_device_id board_gpio_ids[] = {
	{ .compatible = "tftdrm-test,gpio" },
	{ }
};

struct platform_driver board_gpio_driver = {
	.probe = board_gpio_probe,
	.driver = {
		.name = "board-gpio",
		.of_match_table = board_gpio_ids,
		.suppress_bind_attrs = true,
	},
};
