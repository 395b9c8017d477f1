# SPDX-License-Identifier: GPL-2.0-only
#
# Entry points. Kbuild describes the modules; mk/ has one file for each other job.

.DEFAULT_GOAL := modules

O ?= build

# $(call given,NAME) is a variable's value if the user set it, and not a makefile.
given = $(if $(filter command% environment%,$(origin $(1))),$($(1)))

include $(sort $(wildcard mk/*.mk))

.PHONY: help
help: ## List the targets
	@sed -n 's/^\([a-z_-]*\):.*## \(.*\)/\1\t\2/p' $(MAKEFILE_LIST) | sort | expand -t 18
