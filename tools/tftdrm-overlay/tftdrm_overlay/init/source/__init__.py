# SPDX-License-Identifier: GPL-2.0-only
"""Init sequences in C, Python and device tree source. Nothing in them is ever run."""
