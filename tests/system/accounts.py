# SPDX-License-Identifier: GPL-2.0-only
"""An ordinary user on the emulated board, who is not in the video group."""

VIDEO_GROUP = 44
# For Board(files=...).
ACCOUNTS = {"/etc/passwd": "nobody:x:65534:65534::/:/bin/sh\n",
            "/etc/group": f"video:x:{VIDEO_GROUP}:\nnogroup:x:65534:\n"}
TFTTEST_AS_NOBODY = "start-stop-daemon -S -c nobody -n none -a $(which tfttest) --"
