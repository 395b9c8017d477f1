# SPDX-License-Identifier: GPL-2.0-only
"""A fresh Debian system in a folder, dressed as a Raspberry Pi that runs the board's kernel.

Its programs are the host's kind, so its kernel headers cross-compile.
"""

import re
import shutil
import subprocess
from pathlib import Path

from PIL import Image

from board import Board, Spec
from board.dtparam import TOP
from install.systems import raspberry_pi

MODULES = 5

# The mounts go with the namespace, so that deleting the folder cannot reach the host's files.
ENTER = """root=$1 command=$2; shift 2
mount -t proc proc "$root/proc"
mount --rbind /dev "$root/dev"
for folder; do mkdir -p "$root$folder"; mount --bind -o ro "$folder" "$root$folder"; done
exec chroot "$root" env -i HOME=/home PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin \\
    DEBIAN_FRONTEND=noninteractive sh -ec "$command"
"""


def output(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


class CleanRoot:
    def __init__(self, path):
        self.path = path
        output("cp", "-a", output(TOP / "scripts/clean-root.sh"), path)
        shutil.copy("/etc/resolv.conf", path / "etc")
        (path / "etc/apt/apt.conf.d/50host").write_text(output("apt-config", "dump", "Acquire"))
        self.config = raspberry_pi(path)

        self.kernel = Path(output(TOP / "scripts/kernel.sh", "6.12"))
        self.env = dict(line.split("=") for line in (self.kernel / "env").read_text().split())
        self.release = self.env["RELEASE"]
        self.add_headers(self.release)

    def add_headers(self, release):
        """The board's headers under any name, in the places where Debian puts them."""
        headers = self.path / f"usr/src/linux-headers-{release}"
        shutil.copytree(self.kernel / "build", headers, symlinks=True)
        (headers / "Makefile").write_text(
            "".join(f"export {name} := {self.env[name]}\n" for name in ("ARCH", "CROSS_COMPILE"))
            + f"include {(self.kernel / 'source').resolve()}/Makefile\n")
        shutil.copy(headers / ".config", self.path / f"boot/config-{release}")
        modules = self.path / "usr/lib/modules" / release
        modules.mkdir(parents=True)
        (modules / "build").symlink_to(f"/usr/src/{headers.name}")
        for name in "order", "builtin", "builtin.modinfo":
            (modules / f"modules.{name}").touch()
        return headers

    def run(self, command, succeeds=True):
        result = subprocess.run(
            ["unshare", "--mount", "--pid", "--fork", "--kill-child", "sh", "-ec", ENTER, "sh",
             self.path, command, (self.kernel / "source").resolve()], stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        print(f"$ {command}\n{result.stdout}")
        assert (result.returncode == 0) == succeeds, result.stdout[-3000:]
        return result.stdout

    def apt(self, arguments):
        return self.run(f"apt-get -qq --yes --no-install-recommends -o Dpkg::Use-Pty=0 {arguments}")

    def modules(self, release):
        return sorted((self.path / "usr/lib/modules" / release).rglob("tftdrm*.ko*"))

    def traces(self):
        """The files, outside home and the package manager's own, that have our names."""
        return self.run("find /boot /etc /usr /var/lib/dkms -name '*tftdrm*' -o -name 'tfttest*'")


def assert_picture(root, panel, bus, rotation):
    """Boot the modules that DKMS installed, with the overlay that config.txt names."""
    (line,) = re.findall(r"dtoverlay=(tftdrm\S+)", root.config.read_text("latin-1"))
    name, *parameters = line.split(",")
    overlay = root.config.parent / "overlays" / f"{name}.dtbo"
    modules = root.modules(root.release)
    assert len(modules) == MODULES

    spec = Spec("a", panel, bus, rotation=rotation, overlay=parameters, overlay_file=overlay)
    with Board([spec], drivers=modules[0].parent, coldplug=True) as board:
        job = board.start(f"tfttest pattern -d {board['a'].card} --save /share/card.png")
        job.wait_for("Showing")
        board["a"].assert_shows(Image.open(board.share / "card.png"))
        board["a"].model.assert_clean()
