# SPDX-License-Identifier: GPL-2.0-only
"""Finding a driver's refusal among the kernel's other lines about the device."""
import re

# The driver core's summary, and mainline's firmware loader, end in a bare error number.
ERROR_NUMBER = "failed with error"
# Debian's firmware loader also logs each file, in one of these ways.
FILE_LOADED = r"firmware: direct-loading firmware \S+"
FILE_NOT_LOADED = r"firmware: failed to load \S+ \(-\d+\)"


def sole_refusal(messages, loader):
    """The one message that is the driver's. loader is the only line that the loader may add."""
    own = [text for text in messages if ERROR_NUMBER not in text and not re.fullmatch(loader, text)]
    assert len(own) == 1, "\n".join(["not one refusal:", *messages])
    return own[0]
