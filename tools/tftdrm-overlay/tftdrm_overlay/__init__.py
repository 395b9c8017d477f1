# SPDX-License-Identifier: GPL-2.0-only
"""The installer, which edits the boot configuration."""
