# SPDX-License-Identifier: GPL-2.0-only
#
# The test suite. TESTS narrows it to some files or folders; PYTEST_FLAGS goes to pytest.

TESTS ?= tests
TEST_JOBS ?= $(shell nproc)

# Debian's Python has the packages. The tests of one file share a boot, and so a process.
pytest = /usr/bin/python3 -m pytest -n $(TEST_JOBS) --dist loadfile $(PYTEST_FLAGS) $(TESTS)

.PHONY: test test-full test-deps

test: test-deps ## Run the unit, model and system tests
	@$(pytest) -m 'not slow'

test-full: test-deps ## Run all tests, with the long fault, life-cycle, soak and fuzz runs
	@$(pytest)

test-deps:
	@scripts/install-deps.sh all
