// SPDX-License-Identifier: GPL-2.0-only
/*
 * 8080 write cycles on a Raspberry Pi's GPIO registers, a whole word at a time.
 *
 * Its GPIO drivers set one line a call. The lines are still gpiolib's, and only
 * their bits are written, to registers that set or clear and keep all others.
 *
 * These writes are posted: they land late, and as close together as the port
 * takes them, whatever the CPU waited in between. So a short phase is timed by
 * repeating a write, and a long one by a read and then a wait.
 */

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/property.h>

#include "bus/port8080.h"

/* Beyond this, a read costs less than the writes would. */
#define LONGEST_REPEATED_NS 200

/**
 * struct port_desc - a GPIO block
 * @reg_index: which of its node's regions has these registers
 * @set: sets the lines of the first bank whose bits are written
 * @clear: clears them
 * @level: reads them
 * @bank: the lines that are in that bank
 * @write_ns: the least time from one write's landing to the next's. It is a
 *	fifth under the published rates of a bare loop, and so a guess.
 */
struct port_desc {
	int reg_index;
	u32 set;
	u32 clear;
	u32 level;
	u32 bank;
	u32 write_ns;
};

static const struct port_desc bcm2835 = { 0, 0x1c, 0x28, 0x34, GENMASK(31, 0), 6 };
static const struct port_desc bcm2711 = { 0, 0x1c, 0x28, 0x34, GENMASK(31, 0), 3 };
static const struct port_desc rp1 = { 1, 0x2000, 0x3000, 0x08, GENMASK(27, 0), 20 };

static const struct of_device_id ports[] = {
	{ .compatible = "brcm,bcm2835-gpio", .data = &bcm2835 },
	{ .compatible = "brcm,bcm2711-gpio", .data = &bcm2711 },
	{ .compatible = "raspberrypi,rp1-gpio", .data = &rp1 },
	{ }
};

/**
 * struct port - the bus's lines in a GPIO block
 * @set: the register
 * @clear: likewise
 * @level: likewise
 * @release: the one of them that ends WR
 * @lines: the bits of the data lines and WR
 * @wr: WR's
 * @write_ns: as in &struct port_desc, unless the device tree says otherwise
 */
struct port {
	void __iomem *set;
	void __iomem *clear;
	void __iomem *level;
	void __iomem *release;
	u32 lines;
	u32 wr;
	u32 write_ns;
};

static __always_inline void write_repeatedly(u32 value, void __iomem *reg, int times)
{
	do {
		writel_relaxed(value, reg);
	} while (--times);
}

/* The bits that are high while WR is active with @word. */
static __always_inline u32 levels_of(const struct tftdrm_gpio8080 *gpio, u32 word)
{
	return tftdrm_lines_chip_bits(&gpio->lines, (word | gpio->wr) ^ gpio->lines.inverted);
}

static void strobe_fast(struct tftdrm_gpio8080 *gpio, const u32 *words, int count,
			const struct tftdrm_strobe *strobe)
{
	const struct port port = *(struct port *)gpio->port;
	/* Counted from the word's second write, which gives the data their set-up time too. */
	int low = DIV_ROUND_UP(strobe->low_ns, port.write_ns);
	int high = max_t(int, DIV_ROUND_UP(strobe->high_ns, port.write_ns),
			 DIV_ROUND_UP(strobe->cycle_ns, port.write_ns) - 1 - low);

	for (; count; count--, words++) {
		u32 levels = levels_of(gpio, *words);

		writel_relaxed(levels ^ port.lines, port.clear);
		write_repeatedly(levels, port.set, low);
		write_repeatedly(port.wr, port.release, high);
	}
}

static void strobe_slow(struct tftdrm_gpio8080 *gpio, const u32 *words, int count,
			const struct tftdrm_strobe *strobe)
{
	const struct port *port = gpio->port;

	for (; count; count--, words++) {
		u32 levels = levels_of(gpio, *words);

		writel_relaxed(levels ^ port->lines, port->clear);
		writel_relaxed(levels, port->set);
		readl(port->level);
		tftdrm_delay(&gpio->par.delay, strobe->low_ns);
		writel_relaxed(port->wr, port->release);
		readl(port->level);
		tftdrm_delay(&gpio->par.delay, tftdrm_strobe_rest_ns(strobe));
	}
}

static void strobe_words(struct tftdrm_gpio8080 *gpio, const u32 *words, int count,
			 const struct tftdrm_strobe *strobe)
{
	/* A BCM2835 may reorder accesses to different peripherals. */
	mb();
	if (strobe->cycle_ns <= LONGEST_REPEATED_NS)
		strobe_fast(gpio, words, count, strobe);
	else
		strobe_slow(gpio, words, count, strobe);

	/* A read puts these levels back when it ends. */
	gpio->lines.value = words[count - 1];
}

static struct device_node *node_of(const struct tftdrm_line *line)
{
	return dev_of_node(line->chip->parent);
}

static const struct port_desc *desc_of(const struct tftdrm_line *line)
{
	const struct of_device_id *match = of_match_node(ports, node_of(line));

	return match ? match->data : NULL;
}

static int map_port(struct port *port, struct device *dev, const struct tftdrm_line *line)
{
	const struct port_desc *desc = desc_of(line);
	struct resource res;
	void __iomem *base;

	if (of_address_to_resource(node_of(line), desc->reg_index, &res) ||
	    resource_size(&res) < max3(desc->set, desc->clear, desc->level) + sizeof(u32))
		return dev_err_probe(dev, -EINVAL,
				     "%pOF lacks the registers of its kind; set gpiolib-only\n",
				     node_of(line));

	/* Not devm_ioremap_resource(): the region is the GPIO driver's. */
	base = devm_ioremap(dev, res.start, resource_size(&res));
	if (!base)
		return -ENOMEM;

	port->set = base + desc->set;
	port->clear = base + desc->clear;
	port->level = base + desc->level;
	port->write_ns = desc->write_ns;
	device_property_read_u32(dev, "gpio-write-ns", &port->write_ns);
	if (!port->write_ns)
		return dev_err_probe(dev, -EINVAL, "gpio-write-ns is 0; use 1 or more\n");

	return 0;
}

/* Take over the write cycles of a bus whose lines allow it. Any other is left as it is. */
int tftdrm_port8080_attach(struct tftdrm_gpio8080 *gpio)
{
	const struct tftdrm_lines *lines = &gpio->lines;
	const struct tftdrm_line *wr = &lines->line[lines->count - 1];
	const struct port_desc *desc = desc_of(wr);
	struct device *dev = gpio->par.bus.dev;
	struct port *port;
	u32 mask;
	int ret;

	gpio->posted = desc;
	if (!desc || !lines->chip_bits)
		return 0;

	mask = tftdrm_lines_chip_bits(lines, BIT(lines->count) - 1);
	if (mask & ~desc->bank)
		return 0;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	ret = map_port(port, dev, wr);
	if (ret)
		return ret;

	port->lines = mask;
	port->wr = BIT(wr->offset);
	port->release = lines->inverted & gpio->wr ? port->set : port->clear;
	gpio->port = port;
	gpio->strobe_words = strobe_words;

	return 0;
}
