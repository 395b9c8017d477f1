// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set a word of GPIO lines as fast as their chips allow.
 *
 * This file alone goes past gpiolib's consumer interface, which has nothing fast
 * enough: it checks, traces and enters SRCU for every line, at several times the
 * cost of what a SoC's GPIO driver then does, and a frame is a million changes.
 * So lines that never sleep are set through their chip's own operations. A
 * Raspberry Pi's drivers set only one line a call, so there whole words go to the
 * registers that set or clear some lines and keep all others.
 *
 * The lines are still requested and configured through gpiolib, and a device link
 * keeps the chip from going away first. "gpiolib-only" turns all of this off.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/property.h>

#include "bus/bus.h"
#include "bus/internal.h"

#define WORD_BYTES		DIV_ROUND_UP(TFTDRM_MAX_LINES, 8)
/* Larger chips are left to gpiolib. */
#define MAX_CHIP_LINES		256
/* For a longer cycle, a read costs less than repeated writes would. */
#define MAX_REPEATED_NS		200

/**
 * struct pi_gpio - a Raspberry Pi's GPIO block
 * @reg_index: which of its node's regions has these registers
 * @set: sets the lines of the first bank whose bits are written
 * @clear: clears them
 * @level: reads them
 * @bank: the lines that are in that bank
 * @write_ns: the least time from one write's landing to the next's. It is a
 *	fifth under the published rates of a bare loop, and so a guess.
 */
struct pi_gpio {
	int reg_index;
	u32 set;
	u32 clear;
	u32 level;
	u32 bank;
	u32 write_ns;
};

static const struct pi_gpio bcm2835 = { 0, 0x1c, 0x28, 0x34, GENMASK(31, 0), 6 };
static const struct pi_gpio bcm2711 = { 0, 0x1c, 0x28, 0x34, GENMASK(31, 0), 3 };
static const struct pi_gpio rp1 = { 1, 0x2000, 0x3000, 0x08, GENMASK(27, 0), 20 };

static const struct of_device_id pi_gpios[] = {
	{ .compatible = "brcm,bcm2835-gpio", .data = &bcm2835 },
	{ .compatible = "brcm,bcm2711-gpio", .data = &bcm2711 },
	{ .compatible = "raspberrypi,rp1-gpio", .data = &rp1 },
	{ }
};

struct pi_regs {
	void __iomem *set;
	void __iomem *clear;
	void __iomem *level;
	void __iomem *release;	/* the one that ends WR */
	u32 all_bits;
	u32 wr_bit;
	u32 write_ns;
};

struct line {
	struct gpio_desc *desc;
	struct gpio_chip *chip;
	unsigned int offset;
};

/**
 * struct lines - where the lines of a word are
 * @base: what the port sees
 * @count: how many there are
 * @line: bit 0's first, and WR last
 * @wr: WR's bit in a word
 * @inverted: a bit for each that is active-low
 * @by_chip: their indices, with the lines of each chip together
 * @chip_bits: for each byte of a word and its value, those lines' bits in their chip.
 *	NULL unless all are among one chip's first 32, and gpiolib may be bypassed.
 * @mask: for &gpio_chip.set_multiple, which reads as many bits as its chip has lines
 * @bits: likewise
 * @regs: on a Raspberry Pi
 */
struct lines {
	struct tftdrm_lines base;
	int count;
	struct line line[TFTDRM_MAX_LINES];
	u32 wr;
	u32 inverted;
	u8 by_chip[TFTDRM_MAX_LINES];
	u32 (*chip_bits)[256];
	DECLARE_BITMAP(mask, MAX_CHIP_LINES);
	DECLARE_BITMAP(bits, MAX_CHIP_LINES);
	struct pi_regs regs;
};

static struct lines *to_lines(struct tftdrm_lines *base)
{
	return container_of(base, struct lines, base);
}

static __always_inline u32 chip_bits(const struct lines *lines, u32 word)
{
	return lines->chip_bits[0][word & 0xff] | lines->chip_bits[1][word >> 8 & 0xff] |
	       lines->chip_bits[2][word >> 16];
}

static int set_through_gpiolib(struct tftdrm_lines *base, u32 changed, u32 value)
{
	struct gpio_desc *descs[TFTDRM_MAX_LINES];
	struct lines *lines = to_lines(base);
	unsigned long levels = 0;
	int count = 0;

	for (int i = 0; i < lines->count; i++) {
		int bit = lines->by_chip[i];

		if (changed & BIT(bit)) {
			levels |= (value >> bit & 1) << count;
			descs[count++] = lines->line[bit].desc;
		}
	}
	gpiod_set_array_value_cansleep(count, descs, NULL, &levels);

	return 1;
}

static int set_one_by_one(struct tftdrm_lines *base, u32 changed, u32 value)
{
	struct lines *lines = to_lines(base);
	int calls = 0;

	value ^= lines->inverted;
	for (; changed; changed &= changed - 1, calls++) {
		unsigned int bit = __ffs(changed);
		const struct line *line = &lines->line[bit];

		line->chip->set(line->chip, line->offset, value >> bit & 1);
	}

	return calls;
}

static int set_at_once(struct tftdrm_lines *base, u32 changed, u32 value)
{
	struct lines *lines = to_lines(base);
	struct gpio_chip *chip = lines->line[0].chip;

	lines->mask[0] = chip_bits(lines, changed);
	lines->bits[0] = chip_bits(lines, value ^ lines->inverted);
	chip->set_multiple(chip, lines->mask, lines->bits);

	return 1;
}

/* How long a strobe must be idle, if it was active for no more than it must. */
u32 tftdrm_strobe_rest_ns(const struct tftdrm_strobe *strobe)
{
	return max(strobe->high_ns, strobe->cycle_ns - strobe->low_ns);
}

static __always_inline void write_repeatedly(u32 value, void __iomem *reg, int times)
{
	do {
		writel_relaxed(value, reg);
	} while (--times);
}

static void pi_write_fast(struct lines *lines, const u32 *words, int count,
			  const struct tftdrm_strobe *strobe)
{
	const struct pi_regs regs = lines->regs;
	/* Counted from the word's second write, which gives the data their set-up time too. */
	int low = DIV_ROUND_UP(strobe->low_ns, regs.write_ns);
	int high = max_t(int, DIV_ROUND_UP(strobe->high_ns, regs.write_ns),
			 DIV_ROUND_UP(strobe->cycle_ns, regs.write_ns) - 1 - low);
	u32 flipped = lines->wr ^ lines->inverted;

	for (; count; count--, words++) {
		u32 levels = chip_bits(lines, *words ^ flipped);

		writel_relaxed(levels ^ regs.all_bits, regs.clear);
		write_repeatedly(levels, regs.set, low);
		write_repeatedly(regs.wr_bit, regs.release, high);
	}
}

static void pi_write_slow(struct lines *lines, const u32 *words, int count,
			  const struct tftdrm_strobe *strobe, struct tftdrm_delay *delay)
{
	const struct pi_regs *regs = &lines->regs;

	for (; count; count--, words++) {
		u32 levels = chip_bits(lines, *words ^ lines->wr ^ lines->inverted);

		writel_relaxed(levels ^ regs->all_bits, regs->clear);
		writel_relaxed(levels, regs->set);
		readl(regs->level);
		tftdrm_delay(delay, strobe->low_ns);
		writel_relaxed(regs->wr_bit, regs->release);
		readl(regs->level);
		tftdrm_delay(delay, tftdrm_strobe_rest_ns(strobe));
	}
}

/*
 * A Pi's writes are posted: they land late, and as close together as the port
 * takes them, whatever the CPU waited in between. So a short phase is timed by
 * repeating a write, and a long one by a read and then a wait.
 */
static void pi_write(struct tftdrm_lines *base, const u32 *words, int count,
		     const struct tftdrm_strobe *strobe, struct tftdrm_delay *delay)
{
	/* A BCM2835 may reorder accesses to different peripherals. */
	mb();
	if (strobe->cycle_ns <= MAX_REPEATED_NS)
		pi_write_fast(to_lines(base), words, count, strobe);
	else
		pi_write_slow(to_lines(base), words, count, strobe, delay);

	/* A read puts these levels back when it ends. */
	base->value = words[count - 1];
}

/* Lines that are not all in the first bank of a Pi's block are left as they are. */
static int use_pi_registers(struct lines *lines, struct device *dev)
{
	const struct line *wr = &lines->line[lines->count - 1];
	struct device_node *node = dev_of_node(wr->chip->parent);
	const struct of_device_id *match = of_match_node(pi_gpios, node);
	const struct pi_gpio *pi = match ? match->data : NULL;
	struct pi_regs *regs = &lines->regs;
	struct resource res;
	void __iomem *base;

	lines->base.posted = pi;
	if (!pi || !lines->chip_bits)
		return 0;

	regs->all_bits = chip_bits(lines, BIT(lines->count) - 1);
	if (regs->all_bits & ~pi->bank)
		return 0;

	if (of_address_to_resource(node, pi->reg_index, &res) ||
	    resource_size(&res) < max3(pi->set, pi->clear, pi->level) + sizeof(u32))
		return dev_err_probe(dev, -EINVAL,
				     "%pOF lacks the registers of its kind; set gpiolib-only\n",
				     node);

	/* Not devm_ioremap_resource(): the region is the GPIO driver's. */
	base = devm_ioremap(dev, res.start, resource_size(&res));
	if (!base)
		return -ENOMEM;

	regs->set = base + pi->set;
	regs->clear = base + pi->clear;
	regs->level = base + pi->level;
	regs->release = lines->inverted & lines->wr ? regs->set : regs->clear;
	regs->wr_bit = BIT(wr->offset);
	regs->write_ns = pi->write_ns;
	device_property_read_u32(dev, "gpio-write-ns", &regs->write_ns);
	if (!regs->write_ns)
		return dev_err_probe(dev, -EINVAL, "gpio-write-ns is 0; use 1 or more\n");

	lines->base.write = pi_write;

	return 0;
}

/* An open-drain or open-source line is often gpiolib's doing, by turning it into an input. */
static bool may_bypass_gpiolib(const struct line *line, struct device *dev)
{
	struct gpio_chip *chip = line->chip;

	return !chip->can_sleep && !gpiochip_line_is_open_drain(chip, line->offset) &&
	       !gpiochip_line_is_open_source(chip, line->offset) && chip->parent &&
	       device_link_add(dev, chip->parent, DL_FLAG_AUTOREMOVE_CONSUMER);
}

static int make_chip_bits(struct lines *lines, struct device *dev)
{
	lines->chip_bits = devm_kcalloc(dev, WORD_BYTES, sizeof(*lines->chip_bits), GFP_KERNEL);
	if (!lines->chip_bits)
		return -ENOMEM;

	for (int i = 0; i < lines->count; i++) {
		for (int byte = 0; byte < 256; byte++) {
			if (byte & BIT(i % 8))
				lines->chip_bits[i / 8][byte] |= BIT(lines->line[i].offset);
		}
	}

	return 0;
}

/* gpiolib calls a chip once for each run of its lines in an array. */
static void group_by_chip(struct lines *lines)
{
	u32 left = BIT(lines->count) - 1;
	int placed = 0;

	while (left) {
		const struct gpio_chip *chip = lines->line[__ffs(left)].chip;

		for (int i = 0; i < lines->count; i++) {
			if (lines->line[i].chip == chip) {
				lines->by_chip[placed++] = i;
				left &= ~BIT(i);
			}
		}
	}
}

/* Each of @descs is an output at logical 0, and the last is WR. */
struct tftdrm_lines *tftdrm_lines_create(struct device *dev, struct gpio_desc **descs, int count)
{
	struct lines *lines = devm_kzalloc(dev, sizeof(*lines), GFP_KERNEL);
	bool bypass = !device_property_present(dev, "gpiolib-only");
	struct gpio_chip *first = gpiod_to_chip(descs[0]);
	bool in_one_word = true, set_singly = true;
	int ret;

	if (!lines)
		return ERR_PTR(-ENOMEM);

	lines->count = count;
	lines->wr = BIT(count - 1);
	for (int i = 0; i < count; i++) {
		struct line *line = &lines->line[i];

		line->desc = descs[i];
		line->chip = gpiod_to_chip(line->desc);
		line->offset = desc_to_gpio(line->desc) - line->chip->base;
		if (gpiod_is_active_low(line->desc))
			lines->inverted |= BIT(i);

		bypass = bypass && may_bypass_gpiolib(line, dev);
		in_one_word = in_one_word && line->chip == first && line->offset < 32;
		set_singly = set_singly && line->chip->set && !line->chip->set_multiple;
	}
	group_by_chip(lines);

	ret = bypass && in_one_word ? make_chip_bits(lines, dev) : 0;
	if (ret)
		return ERR_PTR(ret);

	if (lines->chip_bits && first->set_multiple && first->ngpio <= MAX_CHIP_LINES)
		lines->base.set = set_at_once;
	else if (bypass && set_singly)
		lines->base.set = set_one_by_one;
	else
		lines->base.set = set_through_gpiolib;

	ret = use_pi_registers(lines, dev);

	return ret ? ERR_PTR(ret) : &lines->base;
}
