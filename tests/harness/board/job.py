# SPDX-License-Identifier: GPL-2.0-only
"""A guest command in the background."""
import shlex
import time

POLL_US = 20_000
STARTUP_REAL_SECONDS = 600
STOP_SECONDS = 20


class Job:
    """Times are the guest's seconds. Leaving a with block kills the job."""

    def __init__(self, board, script):
        self._board, self._base = board, board.unique("/run/job")
        board.run(f"""
            (setsid sh -c {shlex.quote(f'echo $$ >{self._base}.pid; {script}')}
             echo $? >{self._base}.status) >{self._base}.out 2>&1 &
            until [ -s {self._base}.pid ]; do usleep 1000; done""")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop("KILL")

    @property
    def output(self):
        return self._board.run(f"cat {self._base}.out")

    @property
    def pid(self):
        return int(self._board.run(f"cat {self._base}.pid"))

    @property
    def running(self):
        return bool(self._board.run(f"[ -s {self._base}.status ]", check=False).status)

    def _poll(self, condition, seconds, first=""):
        """Whether the condition came true before the job or the time ran out."""
        return not self._board.run(f"""{first}
            left={round(seconds * 1e6 / POLL_US)}
            until {condition} || [ -s {self._base}.status ] || [ $((left -= 1)) -lt 0 ]; do
                usleep {POLL_US}
            done
            {condition}""", check=False).status

    def wait_for(self, text, seconds=60):
        """Waits until the job has printed this text, and returns all of its output."""
        if not self._poll(f"grep -qF -e {shlex.quote(text)} {self._base}.out", seconds):
            raise AssertionError(f"the job never printed {text!r}, only:\n{self.output}")
        return self.output

    def until(self, condition):
        """Lets the guest run until the function returns true."""
        # The guest's clock leaps while a program is read from the host, so it cannot set the limit.
        deadline = time.monotonic() + STARTUP_REAL_SECONDS
        while not condition():
            if not self.running or time.monotonic() > deadline:
                raise AssertionError(f"waited in vain; the program has printed:\n{self.output}")
            self._board.sleep(0.5)

    def until_shown(self, panel, image):
        """Lets the guest run until the lit glass holds this picture."""
        try:
            self.until(lambda: panel.model.lit and panel.shows(image))
        except AssertionError:
            # This tells which pixels differ, after what the program has printed.
            panel.assert_shows(image, settle=False)
            raise

    def wait(self, seconds=120, first=""):
        """Waits for the job's end, and returns its exit status."""
        if not self._poll(f"[ -s {self._base}.status ]", seconds, first):
            raise AssertionError(f"the job still runs; it has printed:\n{self.output}")
        return int(self._board.run(f"cat {self._base}.status"))

    def stop(self, signal="TERM"):
        """Signals all of the job's processes, waits for them, and returns its exit status."""
        group = f"-$(cat {self._base}.pid)"
        return self.wait(first=f"""[ -s {self._base}.status ] || {{
            kill -{signal} {group}
            left={round(STOP_SECONDS * 1e6 / POLL_US)}
            while kill -0 {group} && [ $((left -= 1)) -gt 0 ]; do usleep {POLL_US}; done
        }}""")
