# SPDX-License-Identifier: GPL-2.0-only
#
# Static checks. FILES narrows "lint" to some files or folders, KERNELS narrows "typecheck".

# Debian's sparse cannot parse the headers of 7.3.
KERNELS ?= 6.12+sparse 6.12-arm64+sparse 6.12+clang 6.12-arm64+clang 6.1 7.3

.PHONY: lint typecheck

lint: ## Check the includes, and run checkpatch, clang-tidy, flake8, mypy and shellcheck
	@scripts/install-deps.sh build lint tfttest
	@scripts/lint.sh $(FILES)

typecheck: ## Build the drivers for each kernel with W=1, sparse and clang; any warning fails
	@scripts/install-deps.sh build kernels lint
	@scripts/typecheck.sh $(KERNELS)
