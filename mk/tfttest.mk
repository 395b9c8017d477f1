# SPDX-License-Identifier: GPL-2.0-only
#
# tfttest and the example. To cross-build, give CC or CROSS_COMPILE, and PKG_CONFIG or SYSROOT, a
# folder of unpacked -dev packages. With SYSROOT the programs are static, to run on a bare board.

ifneq ($(and $(CROSS_COMPILE),$(filter default,$(origin CC))),)
CC = $(CROSS_COMPILE)gcc
PKG_CONFIG ?= $(if $(SYSROOT),,$(CROSS_COMPILE))pkg-config
endif

PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

tfttest_version = $(shell sed -n 's/^PACKAGE_VERSION="*\([^"]*\)"*/\1/p' $(wildcard dkms.conf) /dev/null)
tfttest_sources := $(wildcard tools/tfttest/*.c tools/tfttest/*/*.c) $(O)/tfttest-compatibles.c
tfttest_headers := $(wildcard tools/tfttest/*.h tools/tfttest/*/*.h)
tfttest_libraries := libdrm libpng libevdev
tfttest_pkg_config = $(PKG_CONFIG)

ifdef SYSROOT
tfttest_pkg_config = PKG_CONFIG_SYSROOT_DIR=$(SYSROOT) \
	PKG_CONFIG_LIBDIR=$(SYSROOT)/usr/lib/$(shell $(CC) -dumpmachine)/pkgconfig \
	$(PKG_CONFIG) --static
tfttest_cross := $(shell sh scripts/sysroot-flags.sh "$(SYSROOT)" $(CC))
endif

# Buffers are mapped at offsets above 4 GiB, on 32-bit boards too.
TFTTEST_CFLAGS = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(tfttest_version)"' -Itools/tfttest \
	$(shell $(tfttest_pkg_config) --silence-errors --cflags $(tfttest_libraries))

tfttest_remedy = $(strip $(if $(CROSS_COMPILE),Name the target's with SYSROOT or PKG_CONFIG., \
	Run: scripts/install-deps.sh tfttest))

# $(call tfttest_link,LIBRARIES)
define tfttest_link
	@$(tfttest_pkg_config) --exists $(tfttest_libraries) || { \
		echo "$(@F) needs these packages:" $$(cat scripts/packages/tfttest.txt) >&2; \
		echo "$(tfttest_remedy)" >&2; exit 1; }
	@mkdir -p $(@D)
	@echo "  CC      $@"
	@$(CC) $(tfttest_cross) $(TFTTEST_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ \
		$(filter %.c,$^) $$($(tfttest_pkg_config) --libs $(1))
endef

.PHONY: FORCE tfttest examples install-tfttest uninstall-tfttest

tfttest: $(O)/tfttest ## Build the test tool as build/tfttest

examples: $(O)/examples/minimal ## Build the libdrm example under build/examples

# It changes with the compiler, so that a program for one processor is not taken for another's.
$(O)/compiler: FORCE
	@mkdir -p $(@D)
	@echo '$(CC) $(SYSROOT)' | cmp -s - $@ || echo '$(CC) $(SYSROOT)' >$@

$(O)/tfttest: $(tfttest_sources) $(tfttest_headers) $(O)/compiler mk/tfttest.mk \
		$(wildcard dkms.conf)
	$(call tfttest_link,$(tfttest_libraries))

$(O)/tfttest-compatibles.c: tools/tfttest/doctor/compatibles.awk $(wildcard dt-bindings/*.yaml)
	@mkdir -p $(@D)
	@awk -f $< dt-bindings/*.yaml >$@.new
	@mv $@.new $@

$(O)/examples/%: examples/%.c $(O)/compiler mk/tfttest.mk
	$(call tfttest_link,libdrm)

tfttest_binary = $(DESTDIR)$(PREFIX)/bin/tfttest
tfttest_manual = $(DESTDIR)$(PREFIX)/share/man/man1/tfttest.1
tfttest_completion = $(DESTDIR)$(PREFIX)/share/bash-completion/completions/tfttest

install-tfttest: $(O)/tfttest
	install -D -m 755 $< "$(tfttest_binary)"
	install -D -m 644 tools/tfttest/tfttest.1 "$(tfttest_manual)"
	install -D -m 644 tools/tfttest/completion.bash "$(tfttest_completion)"

uninstall-tfttest:
	rm -f "$(tfttest_binary)" "$(tfttest_manual)" "$(tfttest_completion)"
