# SPDX-License-Identifier: GPL-2.0-only
#
# Built from the checkout that holds this file.

TFTDRM_SITE = $(BR2_EXTERNAL_TFTDRM_PATH)/../..
TFTDRM_SITE_METHOD = local
TFTDRM_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build
TFTDRM_LICENSE = GPL-2.0
TFTDRM_LICENSE_FILES = LICENSE
TFTDRM_DEPENDENCIES = host-python3

# DRM's helpers have no prompts. VKMS selects them, and as a module it is never loaded.
define TFTDRM_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_BACKLIGHT_CLASS_DEVICE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_BACKLIGHT_GPIO)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_FW_LOADER)
	$(call KCONFIG_ENABLE_OPT,CONFIG_GPIOLIB)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_SET_OPT,CONFIG_DRM_VKMS,m)
endef

ifeq ($(BR2_PACKAGE_TFTDRM_TFTTEST),y)
TFTDRM_DEPENDENCIES += host-pkgconf libdrm libevdev libpng
TFTDRM_INSTALL_TARGETS = install-tfttest

define TFTDRM_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) -C $(@D) O=build tfttest
endef
endif

define TFTDRM_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) -C $(@D) O=build \
		DESTDIR=$(TARGET_DIR) PREFIX=/usr install-init-files $(TFTDRM_INSTALL_TARGETS)
endef

$(eval $(kernel-module))
$(eval $(generic-package))
