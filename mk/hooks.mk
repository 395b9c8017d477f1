# SPDX-License-Identifier: GPL-2.0-only
#
# The hooks that keep a panel working through upgrades, and let programs find it. Those who run
# them look in fixed places, whatever PREFIX is.

# Each is SOURCE:TARGET.
module_hooks := \
	initramfs-hook.sh:/usr/share/initramfs-tools/hooks/tftdrm \
	initramfs-boot.sh:/usr/share/initramfs-tools/scripts/init-top/tftdrm \
	reprobe.sh:/usr/lib/udev/tftdrm-reprobe \
	reprobe.rules:/usr/lib/udev/rules.d/90-tftdrm.rules \
	links.rules:/usr/lib/udev/rules.d/60-tftdrm-links.rules \
	touch-output.sh:/usr/lib/udev/tftdrm-touch-output \
	touch-output.rules:/usr/lib/udev/rules.d/61-tftdrm-touch-output.rules \
	sway.conf:/etc/sway/config.d/50-tftdrm.conf \
	mesa.conf:/usr/share/drirc.d/50-tftdrm.conf
# Hooks run in the order of their names, and Armbian's begin with "zzz-".
overlay_hooks := \
	$(patsubst %,restore-overlays.sh:/etc/%.d/zzzz-tftdrm, \
		kernel/postinst kernel/postrm initramfs/post-update) \
	main-screen.sh:/usr/lib/udev/tftdrm-main-screen \
	restore-overlays.service:/usr/lib/systemd/system/tftdrm-overlays.service
overlay_service_link := /usr/lib/systemd/system/multi-user.target.wants/tftdrm-overlays.service

# $(call install_hooks,HOOKS)
define install_hooks
	@for hook in $(1); do \
		case $$hook in *.sh:*) mode=755 ;; *) mode=644 ;; esac; \
		sed 's|@PREFIX@|$(PREFIX)|' "scripts/install/hooks/$${hook%:*}" | \
			install -D -m $$mode /dev/stdin "$(DESTDIR)$${hook#*:}" || exit; done
endef

.PHONY: install-module-hooks install-overlay-hooks uninstall-hooks

install-module-hooks:
	$(call install_hooks,$(module_hooks))

install-overlay-hooks:
	$(call install_hooks,$(overlay_hooks))
	@install -d "$(DESTDIR)$(dir $(overlay_service_link))"
	@ln -sf ../tftdrm-overlays.service "$(DESTDIR)$(overlay_service_link)"

uninstall-hooks:
	@for hook in $(module_hooks) $(overlay_hooks) $(overlay_service_link); do \
		rm -f "$(DESTDIR)$${hook#*:}" || exit; done
