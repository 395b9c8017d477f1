# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark: our drivers and mainline's, side by side on the emulated board."""
