# SPDX-License-Identifier: GPL-2.0-only
"""The order of the suite, the progress of its downloads, and its closing line."""

import os

import pytest

from board import build

# What needs no emulator runs first, so that its failures show at once.
FIRST = ("unit", "model_checks")


def pytest_configure():
    # Nothing is captured at this moment.
    build.terminal = os.fdopen(os.dup(2), "w")


def pytest_collection_modifyitems(items):
    def rank(item):
        folder = item.path.parent.name
        return FIRST.index(folder) if folder in FIRST else len(FIRST)

    items.sort(key=rank)


@pytest.hookimpl(trylast=True)
def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(config, "workerinput") or not reporter.stats:
        return

    def count(*outcomes):
        return sum(len(reporter.stats.get(outcome, ())) for outcome in outcomes)

    skipped = count("skipped", "xfailed")
    line = f"{count('passed', 'xpassed')} passed, {count('failed', 'error')} failed"
    reporter.write_line(f"{line}, {skipped} skipped" if skipped else line)
