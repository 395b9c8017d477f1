# SPDX-License-Identifier: GPL-2.0-only

.PHONY: docs
docs: ## Renew the manual's wiring drawings and generated tables
	@scripts/install-deps.sh build board overlays
	PYTHONPATH=tests:tests/harness:tools/tftdrm-overlay /usr/bin/python3 -B -m manual
