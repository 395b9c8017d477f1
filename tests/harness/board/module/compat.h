/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the kernels that the board boots. Kbuild probes the headers. */
#ifndef BOARD_COMPAT_H
#define BOARD_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifdef HAVE_VOID_GPIO_SET
#define GPIO_SET_RESULT		void
#else
#define GPIO_SET_RESULT		int
#endif

static inline int chip_select_of(struct spi_device *spi)
{
#ifndef HAVE_SPI_GET_CHIPSELECT
	return spi->chip_select;
#else
	return spi_get_chipselect(spi, 0);
#endif
}

#ifndef HAVE_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int count,
						  size_t private_size)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->dev = dev;
	chip->npwm = count;

	return chip;
}

#define pwmchip_parent(chip)	((chip)->dev)
#endif

#endif
