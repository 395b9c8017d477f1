# SPDX-License-Identifier: GPL-2.0-only
"""Which of the kernel's functions are called, and in what order."""
import contextlib

TRACING = "/sys/kernel/tracing"
MOUNT_TRACING = f"grep -q tracefs /proc/mounts || mount -t tracefs none {TRACING}"


@contextlib.contextmanager
def calls_to(board, *functions):
    """Yields a list that, after the block, names each call that was made in it."""
    calls = []
    probes = "".join(f"echo p:board/{name} {name} >>kprobe_events\n" for name in functions)
    board.run(f"set -e; {MOUNT_TRACING}; cd {TRACING}; echo >trace\n"
              f"{probes}echo 1 >events/board/enable")
    try:
        yield calls
    finally:
        trace = board.run(f"cd {TRACING}; echo 0 >events/board/enable; cat trace;"
                          " echo >kprobe_events")
    calls += [word[:-1] for word in trace.split() if word[-1] == ":" and word[:-1] in functions]
