# SPDX-License-Identifier: GPL-2.0-only
"""Build products, named by their content and safe to share between test processes."""
import contextlib
import fcntl
import hashlib
import os
import shutil
import subprocess
import time
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
CACHE = Path(os.environ.get("TFTDRM_CACHE") or Path.home() / ".cache/tftdrm").resolve()
UNUSED_SECONDS = 7 * 24 * 3600

# A calling make must not pass its O=, ARCH= or CC= on.
INHERITED = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "O", "M", "CC", "CFLAGS", "CPPFLAGS", "LDFLAGS")


def call(*command, input=None):
    """Runs a host command and returns its output. A failure raises with all that it printed."""
    environment = {name: value for name, value in os.environ.items() if name not in INHERITED}
    environment["PATH"] += ":/usr/sbin:/sbin"
    words = [str(word) for word in command]
    result = subprocess.run(words, input=input, env=environment, capture_output=True)
    if result.returncode:
        raise RuntimeError(f"{' '.join(words)} failed:\n"
                           + (result.stdout + result.stderr).decode(errors="replace"))
    return result.stdout


@contextlib.contextmanager
def locked(name):
    path = CACHE / "board" / f"{name}.lock"
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name, key, make):
    """The folder that make(folder) filled for this name and key. make runs under name's lock."""
    digest = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
    folder = CACHE / "board" / name / digest
    if not folder.exists():
        with locked(name):
            if not folder.exists():
                _fill(folder, make)
    os.utime(folder)
    return folder


def _fill(folder, make):
    scratch = folder.with_name("partial")
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(parents=True)
    make(scratch)
    scratch.rename(folder)
    for other in folder.parent.iterdir():
        if time.time() - other.stat().st_mtime > UNUSED_SECONDS:
            shutil.rmtree(other)


def read_sources(root, *patterns):
    """{relative path: content}. Building from this copy keeps a product true to its key."""
    return {str(path.relative_to(root)): path.read_bytes()
            for pattern in patterns for path in sorted(root.glob(pattern))
            if path.is_file() and not path.name.endswith(".mod.c")}


def write_sources(folder, sources):
    """Touches only the files that differ, so that make rebuilds only those."""
    index = folder / "sources.txt"
    for name in set(index.read_text().splitlines() if index.exists() else ()) - set(sources):
        (folder / name).unlink(missing_ok=True)
    for name, content in sources.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    index.write_text("\n".join(sources))
