# SPDX-License-Identifier: GPL-2.0-only
"""Add marked lines to a boot loader's text file and take them out again, byte for byte."""

import codecs
import os
import re
import stat
import tempfile
from pathlib import Path

from tftdrm_overlay.errors import Refusal

MARK = b"# tftdrm-overlay added the next line"
# The file's last line had no line end, so the one before the mark is ours too.
MARK_ENDED = MARK + b" and ended the last"
# Put before a line of the user's, it makes that a comment.
REPLACED = b"# tftdrm-overlay replaced: "
# Real files have some kB, and name a dozen overlays at most.
MAX_SIZE, MAX_OVERLAYS = 256 * 1024, 100


def is_edited(text: bytes) -> bool:
    return MARK in text or REPLACED in text


def is_mark(line: bytes) -> bool:
    return line.strip() in (MARK, MARK_ENDED)


def split_bom(text: bytes) -> tuple[bytes, bytes]:
    bom = codecs.BOM_UTF8 if text.startswith(codecs.BOM_UTF8) else b""
    return bom, text[len(bom):]


def split(text: bytes) -> list[tuple[bool, bytes]]:
    """Each line that is not a mark, with its line end, and whether a mark precedes it."""
    lines, marked = [], False
    for line in text.splitlines(keepends=True):
        if not is_mark(line):
            lines.append((marked, line))
        marked = is_mark(line)
    return lines


def line_end(text: bytes) -> bytes:
    found = re.search(rb"\r\n|\n", text)
    return found[0] if found else b"\n"


def append(text: bytes, lines: list[str], end: bytes) -> bytes:
    for line in lines:
        unended = text and not text.endswith((b"\n", b"\r"))
        text += (end + MARK_ENDED if unended else MARK) + end + line.encode("latin-1") + end
    return text


def replace(text: bytes, replacements: dict[int, list[str]]) -> bytes:
    """Comment out the lines at these indices, each below the marked lines that replace it."""
    bom, text = split_bom(text)
    lines = text.splitlines(keepends=True)
    for index, ours in replacements.items():
        lines[index] = append(b"", ours, line_end(text)) + REPLACED + lines[index]
    return bom + b"".join(lines)


def restore_replaced(text: bytes) -> bytes:
    return text.replace(REPLACED, b"")


def read_any(path: Path) -> bytes:
    """Whether or not it is text that we may edit."""
    with path.open("rb") as file:
        text = file.read(MAX_SIZE + 1)
    if len(text) > MAX_SIZE:
        raise Refusal(f"{path} is larger than the limit of {MAX_SIZE} bytes; shorten it")
    return text


def read(path: Path) -> bytes:
    text = read_any(path)
    if text.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in text:
        raise Refusal(f"{path} is UTF-16 or holds NUL bytes, which the boot loader cannot read; "
                      "save it as plain UTF-8 text")
    return text


def holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data


def write(path: Path, data: bytes, like: Path | None = None) -> None:
    """Replace a file in one step: a full disk or a power cut leaves the old one."""
    path = Path(os.path.realpath(path))
    if path.exists() and not path.is_file():
        raise Refusal(f"{path} is not a plain file; name one")
    if holds(path, data):
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, temporary = tempfile.mkstemp(dir=path.parent, prefix="tftdrm-")
    try:
        with open(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(handle)
        try:
            os.chmod(temporary, stat.S_IMODE(like.stat().st_mode) if like else 0o644)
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
    if len(text) > MAX_SIZE:
        raise Refusal(f"{path} would outgrow the limit of {MAX_SIZE} bytes; shorten it")
    if not is_edited(old) or not backup.exists():
        write(backup, old, path)
    write(path, text, path)
    if holds(backup, text):
        backup.unlink()
