# SPDX-License-Identifier: GPL-2.0-only
"""Device trees: reading, writing and merging them."""
