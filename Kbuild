# SPDX-License-Identifier: GPL-2.0-only

# Inside the source of a kernel before 6.10, $(src) is relative to $(srctree).
tftdrm-top := $(if $(wildcard $(src)/Kbuild),$(src),$(srctree)/$(src))

ccflags-y += -I$(tftdrm-top)/drivers

include $(tftdrm-top)/drivers/compat/features.mk

# Outside a kernel's source there is no Kconfig. "make CONFIG_TFTDRM_SMI=n" leaves SMI out.
ifdef KBUILD_EXTMOD
CONFIG_TFTDRM := m
CONFIG_TFTDRM_DCS := m
CONFIG_TFTDRM_ILI9488 := m
CONFIG_TFTDRM_SSD1963 := m
CONFIG_TFTDRM_ST7789V := m
CONFIG_TFTDRM_WF102 := m
CONFIG_TFTDRM_SMI ?= y
endif

obj-$(CONFIG_TFTDRM) += tftdrm.o
obj-$(CONFIG_TFTDRM_DCS) += tftdrm-dcs.o
obj-$(CONFIG_TFTDRM_ILI9488) += tftdrm-ili9488.o
obj-$(CONFIG_TFTDRM_SSD1963) += tftdrm-ssd1963.o
obj-$(CONFIG_TFTDRM_ST7789V) += tftdrm-st7789v.o
obj-$(CONFIG_TFTDRM_WF102) += tftdrm-wf102.o

# Only the files that state the version get it, so that a new one rebuilds little.
tftdrm-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' \
	$(wildcard $(tftdrm-top)/dkms.conf) /dev/null)
$(foreach file,kms/drv dpi/wf102 $(addprefix controllers/,dcs ili9488 ssd1963 st7789v), \
	$(eval CFLAGS_drivers/$(file).o += -DTFTDRM_VERSION='"$(tftdrm-version)"'))

tftdrm-y := drivers/controllers/driver.o drivers/dpi/dpi.o drivers/dpi/pixel_clock.o

tftdrm-y += $(addprefix drivers/flush/, health.o output.o send.o updater.o)

tftdrm-y += $(addprefix drivers/sync/, pacer.o scanline.o sync.o te.o)

tftdrm-y += $(addprefix drivers/panel/, config.o controller.o foreign.o format.o initfile.o \
	panel.o videomode.o window.o)

tftdrm-y += $(addprefix drivers/bus/, 8080.o bus.o delay.o gpio.o gpio_lines.o mmio.o pack.o \
	probe.o spi.o spi_share.o)
tftdrm-$(CONFIG_TFTDRM_SMI) += drivers/bus/smi.o
ccflags-$(CONFIG_TFTDRM_SMI) += -DCONFIG_TFTDRM_SMI

tftdrm-y += $(addprefix drivers/scroll/, area.o motion.o)

tftdrm-y += $(addprefix drivers/damage/, compare.o interlace.o plan.o)

tftdrm-y += $(addprefix drivers/pixel/, convert.o rotate.o scale.o)

tftdrm-y += $(addprefix drivers/kms/, blit.o connector.o crtc.o debugfs.o drv.o gem.o \
	plane.o sysfs.o)
tftdrm-$(CONFIG_DRM_FBDEV_EMULATION) += drivers/kms/fbdev.o
ifeq ($(filter -DHAVE_DRM_FBDEV_CLIENT,$(tftdrm-features)),)
tftdrm-$(CONFIG_DRM_FBDEV_EMULATION) += drivers/compat/fbdev_client.o
endif

tftdrm-st7789v-y := drivers/controllers/st7789v.o
tftdrm-ili9488-y := $(addprefix drivers/controllers/, ili9488.o ili9488_dpi.o)
tftdrm-ssd1963-y := $(addprefix drivers/controllers/, ssd1963.o ssd1963_timing.o)
tftdrm-dcs-y := drivers/controllers/dcs.o
tftdrm-wf102-y := drivers/dpi/wf102.o

# The NEON code takes its lanes to be little-endian.
ifeq ($(CONFIG_KERNEL_MODE_NEON)-$(CONFIG_CPU_BIG_ENDIAN),y-)
tftdrm-y += drivers/pixel/neon.o
ccflags-y += -DTFTDRM_NEON

# <arm_neon.h> comes with the compiler, whose headers kbuild hides.
tftdrm-neon-flags := -ffreestanding -isystem $(shell $(CC) -print-file-name=include)
tftdrm-neon-flags += $(if $(CONFIG_ARM),-march=armv7-a -mfloat-abi=softfp -mfpu=neon)
CFLAGS_drivers/pixel/neon.o += $(tftdrm-neon-flags)
CFLAGS_REMOVE_drivers/pixel/neon.o += -mgeneral-regs-only
endif
