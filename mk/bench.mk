# SPDX-License-Identifier: GPL-2.0-only

.PHONY: bench
bench: ## Measure against mainline's drivers; CASE=RIG[:WORKLOAD,...] picks a part
	@scripts/install-deps.sh build board
	PYTHONPATH=tests:tests/harness /usr/bin/python3 -m bench $(CASE)
