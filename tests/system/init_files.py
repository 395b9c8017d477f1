# SPDX-License-Identifier: GPL-2.0-only
"""Make init files in panel-mipi-dbi's format."""

HEADER = b"MIPI DBI" + bytes(7) + b"\x01"


def compiled(*steps):
    """Each step is a command and its parameters, in hex."""
    return HEADER + b"".join(bytes([step[0], len(step) - 1]) + step[1:]
                             for step in map(bytes.fromhex, steps))
