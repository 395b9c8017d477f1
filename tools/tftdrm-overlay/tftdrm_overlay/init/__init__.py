# SPDX-License-Identifier: GPL-2.0-only
"""Init sequences, binary and as text."""
