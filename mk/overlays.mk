# SPDX-License-Identifier: GPL-2.0-only
#
# overlays/BOARD/BUS.dts is built once for each overlays/panels/PANEL.h that lists the bus, as
# BOARD/tftdrm-PANEL-BUS.dtbo. overlays/BOARD/tftdrm-*.dts is built as it stands.

DTC ?= dtc

# These checks misread parameters named *-gpio, dormant fragments and a disabled spidev, or need
# the board's tree.
overlay_dtc_flags := -@ -I dts -O dtb $(addprefix -Wno-,gpios_property unit_address_vs_reg \
	unique_unit_address ranges_format avoid_default_addr_size)

overlay_includes := $(wildcard overlays/*/*.h overlays/*/*.dtsi) mk/overlays.mk
overlay_panels := $(basename $(notdir $(wildcard overlays/panels/*.h)))
overlay_files := $(patsubst %.dts,$(O)/%.dtbo,$(wildcard overlays/*/tftdrm-*.dts))

# $(call overlay_sources,PANEL)
overlay_sources = $(wildcard $(patsubst %,overlays/*/%.dts, \
	$(shell sed -n 's|^/\* buses: \(.*\) \*/$$|\1|p' overlays/panels/$(1).h)))

# $(call overlay_compile,CPPFLAGS); through temporary files, for tests that build side by side.
define overlay_compile
	@command -v $(DTC) >/dev/null || { echo "Install device-tree-compiler." >&2; exit 1; }
	@mkdir -p $(@D)
	@$(CPP) -nostdinc -undef -x assembler-with-cpp -Ioverlays $(1) -o $@.$$$$.dts $< && \
		$(DTC) $(overlay_dtc_flags) -o $@.$$$$ $@.$$$$.dts && mv $@.$$$$ $@; \
		status=$$?; rm -f $@.$$$$.dts; exit $$status
endef

# $(call overlay_rule,PANEL,SOURCE)
define overlay_rule
overlay_files += $(O)/$(dir $(2))tftdrm-$(1)-$(notdir $(2))
$(O)/$(dir $(2))tftdrm-$(1)-$(notdir $(2)): $(2:.dtbo=.dts) $(overlay_includes)
	$$(call overlay_compile,-include overlays/panels/$(1).h)
endef

$(foreach panel,$(overlay_panels),$(foreach source,$(call overlay_sources,$(panel)), \
	$(eval $(call overlay_rule,$(panel),$(source:.dts=.dtbo)))))

$(O)/overlays/%.dtbo: overlays/%.dts $(overlay_includes)
	$(call overlay_compile)

# What tftdrm-overlay needs of the bindings. Debian's Python is the one that has python3-yaml.
overlay_python := $(firstword $(wildcard /usr/bin/python3) python3)
$(overlay_files): | $(O)/overlays/limits.json
overlay_files += $(O)/overlays/limits.json
$(O)/overlays/limits.json: scripts/binding-limits.py $(wildcard dt-bindings/*.yaml)
	@$(overlay_python) -c 'import yaml' 2>/dev/null || \
		{ echo "Install python3-yaml." >&2; exit 1; }
	@mkdir -p $(@D)
	@$(overlay_python) $^ >$@.$$$$ && mv $@.$$$$ $@

.PHONY: overlays
overlays: $(overlay_files) ## Build the device-tree overlays under build/overlays
