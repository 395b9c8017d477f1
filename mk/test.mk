# SPDX-License-Identifier: GPL-2.0-only
#
# The test suite. TESTS narrows it to some files or folders; PYTEST_FLAGS goes to pytest.

TESTS ?= tests
TEST_JOBS ?= $(shell nproc)

# Debian's Python has the packages. The tests of one file share a boot, and so a process.
pytest = /usr/bin/python3 -m pytest -n $(TEST_JOBS) --dist loadfile $(PYTEST_FLAGS) $(TESTS)

HOSTS ?= pi3 pi4 pi5 allwinner rockchip imx am335x
host_tests = $(patsubst %,tests/system/%.py,buses/test_spi_hosts panels/test_recovery \
	$(addprefix updates/test_,frames scroll tearing updates))

.PHONY: test test-boot test-full test-hosts test-deps

test: test-deps ## Run the unit, model and system tests
	@TFTDRM_STABLE_ONLY=1 $(pytest) -m 'not slow'

test-full: test-deps $(if $(filter tests,$(TESTS)),test-hosts) ## Run those and the long fault, life-cycle, soak and fuzz tests
	@$(pytest) $(if $(filter tests,$(TESTS)),-m 'not boot')

test-boot: TESTS := tests/install/test_real_boot.py
test-boot: test-deps ## Let an emulated Debian 13 make its initramfs, and boot from that
	@$(pytest)

test-hosts: TESTS := $(host_tests)
test-hosts: test-deps ## Run the tests of SPI updates on each SoC's host profile
	@set -e; for host in $(HOSTS); do echo "== $$host"; TFTDRM_HOST=$$host $(pytest) -m 'not slow'; done

# A narrowed run fetches what it needs as it goes.
test-deps:
	@$(if $(filter tests,$(TESTS)),scripts/prepare-tests.sh,scripts/install-deps.sh all)
