# SPDX-License-Identifier: GPL-2.0-only
"""Add marked lines to a boot loader's text file and take them out again, byte for byte."""

import os
import re
import shutil
import tempfile
from pathlib import Path

MARK = b"# tftdrm-overlay added the next line"
# The file's last line had no line end, so the one before the mark is ours too.
MARK_ENDED = MARK + b" and ended the last"


class Refusal(Exception):
    """Why nothing was changed, and what to do about it."""


def split(text: bytes) -> list[tuple[bool, bytes]]:
    """Each line that is not a mark, with its line end, and whether a mark precedes it."""
    lines, marked = [], False
    for line in text.splitlines(keepends=True):
        is_mark = line.strip() in (MARK, MARK_ENDED)
        if not is_mark:
            lines.append((marked, line))
        marked = is_mark
    return lines


def join(lines: list[bytes], before: bytes) -> bytes:
    """`lines`, less a line end that append() gave to what is again the last line of `before`."""
    text = b"".join(lines)
    head, ended, _ = before.partition(MARK_ENDED)
    return re.sub(rb"(\r\n|\r|\n)\Z", b"", text) if ended and text == head else text


def line_end(text: bytes) -> bytes:
    found = re.search(rb"\r\n|\n", text)
    return found[0] if found else b"\n"


def append(text: bytes, lines: list[bytes], end: bytes) -> bytes:
    for line in lines:
        unended = text and not text.endswith((b"\n", b"\r"))
        text += (end + MARK_ENDED if unended else MARK) + end + line + end
    return text


def read(path: Path) -> bytes:
    text = path.read_bytes()
    if text.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in text:
        raise Refusal(f"{path} is UTF-16 or holds NUL bytes, which the boot loader cannot read; "
                      "save it as plain UTF-8 text")
    return text


def write(path: Path, data: bytes, like: Path) -> None:
    """Replace a file in one step: a full disk or a power cut leaves the old one."""
    path = path.resolve()
    handle, temporary = tempfile.mkstemp(dir=path.parent, prefix="tftdrm-")
    try:
        with open(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(handle)
        try:
            shutil.copymode(like, temporary)
        except PermissionError:
            pass  # FAT has no modes.
        os.replace(temporary, path)
    finally:
        Path(temporary).unlink(missing_ok=True)


def backup_of(path: Path) -> Path:
    return path.with_name(path.name + ".tftdrm-backup")


def save(path: Path, text: bytes) -> None:
    """Write the file, after a backup unless there is one from before our first line."""
    old, backup = read(path), backup_of(path)
    if text == old:
        return
    if MARK not in old or not backup.exists():
        write(backup, old, path)
    write(path, text, path)
    if backup.read_bytes() == text:
        backup.unlink()
