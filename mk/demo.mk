# SPDX-License-Identifier: GPL-2.0-only
#
# The demo on the emulated board. Debian's own Python is the one that has its packages.

.PHONY: demo
demo: ## Show pictures on an emulated panel [PANEL= BUS= IMAGE= ROTATION= BOARD=]
	@scripts/install-deps.sh build board overlays $(if $(BOARD),kernels)
	@PYTHONPATH=tests:tests/harness /usr/bin/python3 -B -u -m board.demo --out "$(O)/demo" \
		$(if $(BOARD),--board "$(BOARD)") \
		$(if $(PANEL),--panel "$(PANEL)") $(if $(BUS),--bus "$(BUS)") \
		$(if $(IMAGE),--image "$(IMAGE)") $(if $(ROTATION),--rotation "$(ROTATION)")
