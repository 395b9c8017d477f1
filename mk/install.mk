# SPDX-License-Identifier: GPL-2.0-only
#
# Installing, from the checkout or as Debian packages. With DESTDIR, only files below it change.

PREFIX ?= /usr/local
FIRMWARE_DIR ?= /lib/firmware

install_version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
install_sources := dkms.conf Kbuild $(shell find drivers -type f \
	\( -name '*.[ch]' -o -name '*.mk' -o -name 'Kbuild*' \) ! -name '*.mod.c' -print)
install_scripts := scripts/check-kernel.sh $(patsubst %,scripts/install/%.sh, \
	accept-kernel other-kernels trial-build update-initramfs)

# DKMS looks nowhere else, whatever PREFIX is.
install_source_dir = $(DESTDIR)/usr/src/tftdrm-$(install_version)
install_share_dir = $(DESTDIR)$(PREFIX)/share/tftdrm
# Debian leaves sbin out of a user's PATH, and some commands need no root.
install_tool_links = $(patsubst %,"$(DESTDIR)$(PREFIX)/%/tftdrm-overlay",bin sbin)
install_manual = $(DESTDIR)$(PREFIX)/share/man/man8/tftdrm-overlay.8
install_completion = $(DESTDIR)$(PREFIX)/share/bash-completion/completions/tftdrm-overlay

overlay_dir = $(O)/overlays
overlay_tool_files = $(shell find tools/tftdrm-overlay -name '*.py' -o -name '*.txt')
overlay_tool = python3 -B tools/tftdrm-overlay/main.py --root "$(DESTDIR)/" \
	--overlays "$(overlay_dir)"
update_initramfs = $(if $(DESTDIR),,@scripts/install/update-initramfs.sh)

# Another target's default for PANEL must not edit the boot configuration.
overlay_choice = $(if $(call given,PANEL)$(call given,BUS)$(call given,PARAMS)$(call given,INIT), \
	$(addprefix --board=,$(call given,BOARD)) $(if $(call given,INIT),--init="$(INIT)") \
	$(if $(filter-out 0,$(call given,FORCE)),--force) \
	$(if $(filter-out 0,$(call given,ADD)),--add) \
	"$(call given,PANEL)" "$(call given,BUS)" "$(call given,PARAMS)")

# For another system's kernel the modules are built here, since that system may have no DKMS.
target_kernel = $(and $(DESTDIR),$(call given,KDIR)$(KERNEL_SRC))
cross_fault = $(if $(CROSS_COMPILE),$(if $(target_kernel),,tftdrm: a cross install needs DESTDIR, \
	the target's root, and KDIR, its kernel's build folder))

.PHONY: install install-checked install-source install-overlays install-init-files uninstall deb

# Without DESTDIR this runs as root, so it builds outside the user's checkout.
install: ## Install modules, overlays and tools; PANEL=, BUS= and PARAMS= also enable an overlay
	$(if $(cross_fault),@echo "$(cross_fault)" >&2; exit 1)
ifdef DESTDIR
	@$(MAKE) --no-print-directory install-checked
else
	@scripts/install/dkms.sh check "$(KVER)"
	@! command -v apt-get >/dev/null || scripts/install-deps.sh install tfttest
	@scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
		$(MAKE) --no-print-directory O="$$scratch" install-checked
endif

# All that can be refused comes before the first change.
install-checked: overlays tfttest
ifneq ($(target_kernel),)
	@$(MAKE) --no-print-directory modules
	@scripts/install/check-cross.sh tftdrm.ko "$(O)/tfttest"
endif
	$(if $(overlay_choice),@$(overlay_tool) enable --dry-run $(overlay_choice))
ifneq ($(target_kernel),)
	@$(MAKE) --no-print-directory INSTALL_MOD_PATH="$$(realpath -m "$(DESTDIR)")" \
		modules_install install-init-files
else ifdef DESTDIR
	@$(MAKE) --no-print-directory install-source
else
	@$(MAKE) --no-print-directory DESTDIR="$(O)" install-source
	@scripts/install/dkms.sh add "$(O)$(install_source_dir)" "$(KVER)"
endif
	@$(MAKE) --no-print-directory install-overlays install-tfttest install-module-hooks \
		install-overlay-hooks
	$(if $(overlay_choice),@$(overlay_tool) enable $(overlay_choice))
	$(if $(MAIN_SCREEN),@$(overlay_tool) main-screen $(if $(filter 0,$(MAIN_SCREEN)),off,on))
	@$(overlay_tool) copy
	$(update_initramfs)

install-source:
	@rm -rf "$(install_source_dir)"
	@install -d "$(install_source_dir)"
	@tar -c --mode=u=rwX,go=rX $(install_sources) $(install_scripts) | \
		(umask 022 && tar -x --no-same-owner -C "$(install_source_dir)")

install-overlays: overlays
	@rm -rf "$(install_share_dir)"
	@for file in $(overlay_files:$(O)/%=%); do \
		install -D -m 644 "$(O)/$$file" "$(install_share_dir)/$$file" || exit; done
	@for file in $(overlay_tool_files:tools/tftdrm-overlay/%=%); do \
		install -D -m 644 "tools/tftdrm-overlay/$$file" "$(install_share_dir)/$$file" || exit; done
	@install -D -m 644 -t "$(install_share_dir)/examples" $(wildcard examples/*.*)
	@chmod 755 "$(install_share_dir)"/examples/*.py "$(install_share_dir)"/examples/*.sh
	@echo $(install_version) | install -m 644 /dev/stdin "$(install_share_dir)/version"
	@install -D -m 644 -t "$(install_share_dir)/catalog" catalog/panels.yaml
	@install -D -m 644 -t "$(install_share_dir)/catalog/init" catalog/init/*.txt
	@chmod 755 "$(install_share_dir)/main.py"
	@for link in $(install_tool_links); do \
		install -d "$${link%/*}" && ln -sf ../share/tftdrm/main.py "$$link" || exit; done
	install -D -m 644 tools/tftdrm-overlay/tftdrm-overlay.8 "$(install_manual)"
	install -D -m 644 tools/tftdrm-overlay/completion.bash "$(install_completion)"

# On a system with tftdrm-overlay, its "copy" does this.
install-init-files:
	@for text in catalog/init/*.txt; do python3 -B tools/tftdrm-overlay/main.py compile $$text \
		"$(DESTDIR)$(FIRMWARE_DIR)/tftdrm/$$(basename $$text .txt).bin" >/dev/null || exit; done

# The installed overlays are the list of those to delete from the boot partition.
uninstall: overlay_dir = $(install_share_dir)/overlays
uninstall: ## Undo "make install", the line in the boot configuration included
	$(if $(DESTDIR),rm -rf "$(DESTDIR)"/usr/src/tftdrm-[0-9]*,@scripts/install/dkms.sh remove)
	$(if $(DESTDIR),rm -f $(patsubst %,"$(DESTDIR)"/lib/modules/*/%/tftdrm*.ko*,extra updates))
	@$(overlay_tool) remove
	rm -rf "$(install_share_dir)" $(install_tool_links) "$(install_manual)" "$(install_completion)"
	@$(MAKE) --no-print-directory uninstall-tfttest uninstall-hooks
	$(update_initramfs)

# dpkg-buildpackage cleans its source and writes beside it, so give it a copy.
deb: ## Build the Debian packages under build/deb
	@scripts/install-deps.sh deb tfttest
	rm -rf $(O)/deb
	mkdir -p $(O)/deb/tftdrm
	cp -r Kbuild Makefile catalog debian dkms.conf docs drivers dt-bindings examples mk \
		overlays scripts tools $(O)/deb/tftdrm
	cd $(O)/deb/tftdrm && env -u MAKEFLAGS -u O dpkg-buildpackage --build=binary --no-sign
	rm -rf $(O)/deb/tftdrm
