# SPDX-License-Identifier: GPL-2.0-only
"""The parts of the manual that "make docs" generates, and the tests of its pages."""
