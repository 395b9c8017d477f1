# SPDX-License-Identifier: GPL-2.0-only
#
# Entry points. Kbuild describes the modules; mk/ has one file for each other job.

.DEFAULT_GOAL := modules

O ?= build

include $(sort $(wildcard mk/*.mk))

.PHONY: help
help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' $(MAKEFILE_LIST) | sort | expand -t 18
