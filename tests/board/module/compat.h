/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the kernels that the board boots. */
#ifndef BOARD_COMPAT_H
#define BOARD_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#if KERNEL_VERSION(6, 13, 0) > LINUX_VERSION_CODE
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#if KERNEL_VERSION(6, 17, 0) > LINUX_VERSION_CODE
#define GPIO_SET_RESULT		void
#else
#define GPIO_SET_RESULT		int
#endif

static inline int chip_select_of(struct spi_device *spi)
{
#if KERNEL_VERSION(6, 3, 0) > LINUX_VERSION_CODE
	return spi->chip_select;
#else
	return spi_get_chipselect(spi, 0);
#endif
}

#if KERNEL_VERSION(6, 9, 0) > LINUX_VERSION_CODE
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
