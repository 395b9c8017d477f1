# SPDX-License-Identifier: GPL-2.0-only

ccflags-y += -I$(src)/drivers

include $(src)/drivers/compat/features.mk

obj-m += tftdrm.o tftdrm-st7789v.o tftdrm-ili9488.o tftdrm-ssd1963.o

tftdrm-y := \
	$(addprefix drivers/bus/, bus.o dc.o gpio8080.o lines.o mmio8080.o parallel.o spi.o) \
	$(addprefix drivers/core/, config.o controller.o debugfs.o device.o draft.o driver.o \
		format.o health.o kms.o mend.o pacer.o paint.o panel.o sender.o sysfs.o te.o \
		videomode.o) \
	$(addprefix drivers/flush/, compare.o convert.o diff.o initfile.o pack.o plan.o scan.o \
		scroll.o turn.o)

tftdrm-st7789v-y := drivers/controllers/st7789v.o
tftdrm-ili9488-y := drivers/controllers/ili9488.o
tftdrm-ssd1963-y := $(addprefix drivers/controllers/, ssd1963.o ssd1963_backlight.o ssd1963_video.o)

include $(src)/drivers/dpi/Kbuild.inc

ifdef CONFIG_KERNEL_MODE_NEON
tftdrm-y += drivers/flush/convert_neon.o drivers/flush/turn_neon.o
ccflags-y += -DTFTDRM_NEON

# <arm_neon.h> comes with the compiler, whose headers kbuild hides.
tftdrm-neon-flags := -ffreestanding -isystem $(shell $(CC) -print-file-name=include)
tftdrm-neon-flags += $(if $(CONFIG_ARM),-march=armv7-a -mfloat-abi=softfp -mfpu=neon)
CFLAGS_drivers/flush/convert_neon.o += $(tftdrm-neon-flags)
CFLAGS_REMOVE_drivers/flush/convert_neon.o += -mgeneral-regs-only
CFLAGS_drivers/flush/turn_neon.o += $(tftdrm-neon-flags)
CFLAGS_REMOVE_drivers/flush/turn_neon.o += -mgeneral-regs-only
endif
