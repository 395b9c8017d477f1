# SPDX-License-Identifier: GPL-2.0-only
"""Debian 13 on a disk of the emulated board, booted as a board is: by initramfs and systemd."""

import shutil
from pathlib import Path

from board import Board, build, rootfs
from board.board import BACKLIGHT_MODULES, TRANSPORT_MODULES
from board.cache import TOP, call
from install.systems import raspberry_pi

PACKAGES = ("base-files base-passwd bash busybox coreutils dash debianutils diffutils dpkg "
            "findutils fontconfig grep initramfs-tools libc-bin mawk mount perl-base plymouth "
            "python3 sed systemd udev util-linux").split()
DISK_MODULES = ("virtio_mmio", "virtio_blk", "ext4", "crc32c_generic")
CMDLINE = ("root=/dev/vda rw init=/usr/lib/systemd/systemd systemd.unit=multi-user.target "
           "systemd.getty_auto=no systemd.firstboot=no fsck.mode=skip "
           "systemd.mask=systemd-hwdb-update.service systemd.mask=ldconfig.service")

# In place of the first initramfs, which only a running system can make.
FIRST_INIT = f"""#!/bin/busybox sh
. /mounts.sh
modprobe -a {' '.join(DISK_MODULES)}
mount /dev/vda /root
exec switch_root /root /usr/lib/systemd/systemd
"""
AGENT_SERVICE = """[Unit]
Wants=systemd-udev-settle.service
After=systemd-udev-settle.service tftdrm-overlays.service
DefaultDependencies=no
[Service]
ExecStart=/bin/sh -c 'exec /agent /dev/vport*p1'
"""
AGENT_BEFORE_ROOT = """udevadm settle
mount -t debugfs debugfs /sys/kernel/debug
exec /agent /dev/vport*p1
"""


def write(root, files):
    for name, source in files.items():
        path = root / name.lstrip("/")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(rootfs.content_of(source))
        path.chmod(0o755)


def make_disk(folder, built, files):
    """The image of a system on which "make install" has run, with these files besides."""
    root, kernel = folder / "root", build.kernel("6.12")
    call("cp", "-a", build.sysroot("system", *PACKAGES, suite="trixie"), root)
    raspberry_pi(root)
    call("make", "-C", TOP, f"O={built}", f"DESTDIR={root}", "install")

    # In place of DKMS, which would take too long under emulation
    own = [*kernel.build_drivers().glob("*.ko"),
           *kernel.build_folder(TOP / "tests/harness/board/module").glob("*.ko")]
    modules = rootfs.module_tree(kernel, sorted(own), DISK_MODULES,
                                 TRANSPORT_MODULES + BACKLIGHT_MODULES)
    shutil.copytree(modules / "lib", root / "lib", dirs_exist_ok=True)

    (root / "usr/bin/usleep").symlink_to("busybox")
    # In place of the packages' scripts
    (root / "usr/bin/awk").symlink_to("mawk")
    write(root, {
        "/etc/passwd": root / "usr/share/base-passwd/passwd.master",
        "/etc/group": root / "usr/share/base-passwd/group.master",
        "/etc/machine-id": "1" * 32 + "\n",
        "/etc/modprobe.d/board.conf": "alias of:N*T*Ctftdrm-test,* board\n",
        "/etc/initramfs-tools/modules": "".join(
            f"{name}\n" for name in (*TRANSPORT_MODULES, *DISK_MODULES)),
        "/etc/initramfs-tools/conf.d/fast": "COMPRESS=uncompressed\n",
        "/usr/bin/uncompressed": "#!/bin/sh\nexec cat\n",
        "/etc/systemd/system/agent.service": AGENT_SERVICE,
        "/etc/systemd/system/multi-user.target.d/agent.conf": "[Unit]\nWants=agent.service\n",
        "/agent": build.program(rootfs.GUEST / "agent.c"),
        "/usr/local/bin/tfttest": build.tfttest(),
        **files})

    call("mke2fs", "-q", "-t", "ext4", "-d", root, folder / "disk", "1G")
    shutil.rmtree(root)
    return folder / "disk"


def files_on(disk, folder):
    listing = call("debugfs", "-R", f"ls -p {folder}", disk).decode()
    return {Path(line.rsplit("/", 2)[0]).name for line in listing.split()}


class DiskBoard(Board):
    """Without an initramfs, the disk is mounted at once. With before_root, it never is."""

    def __init__(self, specs, disk, initramfs=None, before_root=False, cmdline=""):
        self._disk, self._initramfs = disk, initramfs
        if before_root:
            self._initramfs = initramfs + rootfs.archive({
                "/agent": build.program(rootfs.GUEST / "agent.c"),
                "/scripts/local-top/ORDER": AGENT_BEFORE_ROOT})
        super().__init__(specs, available=DISK_MODULES, files={"/init": FIRST_INIT},
                         cmdline=f"{CMDLINE} {cmdline}")

    def _boot(self, cmdline, shares):
        if self._initramfs:
            (self.folder / "initramfs").write_bytes(self._initramfs)
        self._machine.add_disk(self._disk)
        super()._boot(cmdline, shares)

    def _load(self, helpers, drivers, coldplug):
        """udev has done that."""
