#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""tftdrm-overlay. Python finds the package because it lies beside this file."""

import sys

from tftdrm_overlay import cli

sys.exit(cli.main())
