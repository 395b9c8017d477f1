# SPDX-License-Identifier: GPL-2.0-only
"""The guest's initramfs: busybox, the guest programs, and the modules that one boot needs."""
import os
import re
import shutil
import stat
from pathlib import Path, PurePosixPath

from . import build
from .cache import cached, call
from .image import plain_module

GUEST = Path(__file__).parent / "guest"


def module_name(path):
    return Path(path).name.partition(".")[0].replace("-", "_")


def _dependencies(path):
    listed = re.search(rb"\0depends=([^\0]*)", path.read_bytes())[1].decode()
    return [module_name(name) for name in listed.split(",") if name]


def module_tree(kernel, own, wanted, optional):
    """A folder with lib/modules: our own files, the named ones, and all that they depend on."""
    stock = [kernel.modules / line.partition(":")[0]
             for line in (kernel.modules / "modules.dep").read_text().splitlines()]
    paths = {module_name(path): path for path in (*stock, *own)}
    built_in = set(map(module_name, (kernel.modules / "modules.builtin").read_text().split()))
    missing = {module_name(name) for name in wanted} - set(paths) - built_in
    if missing:
        raise ValueError(f"kernel {kernel.name} has no module {', '.join(sorted(missing))}")
    names = sorted({module_name(name) for name in (*own, *wanted, *optional)} & set(paths))

    def make(folder):
        target = folder / "lib/modules" / kernel.release
        target.mkdir(parents=True)
        left, done = list(names), set()
        while left:
            name = left.pop()
            if name not in done:
                done.add(name)
                path = plain_module(kernel, paths[name])
                shutil.copy(path, target)
                left += _dependencies(path)
        shutil.copy(kernel.modules / "modules.builtin", target)
        call("depmod", "-b", folder, kernel.release)

    key = [(paths[name], paths[name].stat().st_mtime_ns) for name in names]
    return cached(f"modules-{kernel.name}", (kernel.identity, key), make)


def firmware_files(specs):
    return {f"/lib/firmware/{spec.firmware_name}": spec.firmware
            for spec in specs if spec.firmware is not None}


def _cpio_entry(number, name, mode, content=b""):
    fields = (number, mode, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(name) + 1, 0)
    head = b"070701" + b"".join(b"%08x" % field for field in fields) + name.encode() + b"\0"
    return head + bytes(-len(head) % 4) + content + bytes(-len(content) % 4)


def initramfs(modules, files):
    """The archive's bytes. files: {guest path: bytes, text or a host path}."""
    return archive({
        "/init": GUEST / "init.sh",
        "/mounts.sh": GUEST / "mounts.sh",
        "/bin/busybox": build.busybox(),
        "/bin/agent": build.program(GUEST / "agent.c"),
        "/bin/kmsclient": build.program(GUEST / "kmsclient", ["drm"]),
        "/bin/tfttest": build.tfttest(),
        **{f"/{path.relative_to(modules)}": path for path in modules.rglob("*") if path.is_file()},
        **files,
    })


def archive(contents):
    folders = {str(parent) for name in contents for parent in PurePosixPath(name).parents}
    entries = [(name, stat.S_IFDIR | 0o755) for name in sorted(folders - {"/"})]
    entries += [(name, stat.S_IFREG | 0o755, content_of(source))
                for name, source in contents.items()]
    return b"".join(_cpio_entry(number, *entry)
                    for number, entry in enumerate([*entries, ("TRAILER!!!", 0)], 1))


def content_of(source):
    if isinstance(source, os.PathLike):
        return Path(source).read_bytes()
    return source.encode() if isinstance(source, str) else bytes(source)
