# SPDX-License-Identifier: GPL-2.0-only
"""Refusing a set-up that cannot work, before the reboot."""
