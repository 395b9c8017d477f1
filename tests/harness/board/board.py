# SPDX-License-Identifier: GPL-2.0-only
"""One boot of the emulated board."""
import fnmatch
import itertools
import re
import shlex
import shutil
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from . import build, rootfs
from .cache import CACHE, TOP
from .job import Job
from .machine import GuestStopped, Machine
from .mounted import MountedPanel
from .parts import CONTROLS
from .tree import Tree, compile_overlay

TRANSPORT_MODULES = ("virtio_mmio", "virtio_console", "9pnet_virtio", "9p", "unix")
BACKLIGHT_MODULES = ("gpio_backlight", "pwm_bl")
CMDLINE = ("loglevel=5 oops=panic panic=-1 log_buf_len=4M printk.devkmsg=on "
           "vt.global_cursor_default=0 consoleblank=0 "
           # These would take more than half of the boot.
           "cryptomgr.notests initcall_blacklist=jent_mod_init,init_blk_tracer,trace_eval_init,"
           "load_system_certificate_list")
# The kernel's own driver would take the GPIO ports that pass for a Pi's.
NO_PI_PINCTRL = "initcall_blacklist=bcm2835_pinctrl_driver_init"
KERNEL_FAULT = re.compile(
    r"\bWARNING:|\bBUG\b|\bOops\b|Call [Tt]race:|UBSAN:|Unhandled fault|Unable to handle|"
    r"Kernel panic|INFO: task|rcu: INFO|DMA-API: .*(driver|exceeded)|suspected memory leak|"
    r"cut here|^Hardware name: |ODEBUG:|\*ERROR\*.*timed out")

# The drivers that scripts/kernel.sh can add to a kernel, by the modules that they make.
MAINLINE_DRIVERS = {
    "pl111_drm": "pl111", "panel_sitronix_st7789v": "panel-sitronix-st7789v",
    **{name: name for name in "fbtft vkms hx8357d ili9341 ili9486 mi0283qt st7735r".split()},
    **{f"fb_{chip}": "fbtft" for chip in "hx8357d ili9340 ili9341 ili9486 st7735r st7789v".split()},
}


class KernelFault(AssertionError):
    """The kernel logged a warning, an oops or a checker's report."""


class CommandFailed(AssertionError):
    """A guest command ended with a status other than 0."""


class Output(str):
    """What a command printed, with its exit status."""
    status = 0


class Board:
    """A guest with a panel for each Spec, paused between commands. Use it in a with block.

    tests/harness/README.md describes the arguments.
    """

    def __init__(self, specs=(), kernel="6.12", dts="", overlays=(), parts=(), modules=(),
                 available=(), module_dirs=(), drivers=None, files=None, shares=None, memory=768,
                 cpus=1, icount=True, cmdline="", machine="virt", dtb=None, coldplug=False,
                 counter_hz=None):
        touch_drivers = {name for spec in specs if spec.touch
                         for name in ("evdev", spec.touchscreen.chip.driver)}
        modules = [*modules, *sorted(touch_drivers - set(map(rootfs.module_name, available)))]
        wanted = [*modules, *available]
        mainline = {MAINLINE_DRIVERS.get(rootfs.module_name(name)) for name in wanted} - {None}
        self.kernel = build.kernel(kernel, *sorted(mainline))
        self.log, self.now_ns = [], 0
        self._numbers = itertools.count()
        self._tree = Tree(list(specs), parts)
        self.icount = icount
        self._machine = Machine(self.kernel, machine, dtb, memory, cpus, icount,
                                self._tree.has_fast_gpio, counter_hz)
        self._panels = {spec.name: MountedPanel(self, spec, self._machine) for spec in specs}

        ours = [] if drivers is False else sorted(
            Path(drivers or self.kernel.build_drivers()).glob("**/*.ko*"))
        helpers = [path for folder in (TOP / "tests/harness/board/module", *module_dirs)
                   for path in sorted(self.kernel.build_folder(folder).glob("*.ko"))]
        tree = rootfs.module_tree(self.kernel, helpers + ours, wanted,
                                  TRANSPORT_MODULES + BACKLIGHT_MODULES)
        firmware = rootfs.firmware_files(specs)

        self.folder = Path(tempfile.mkdtemp(prefix="tftdrm-board-"))
        self.share = self.folder / "share"
        try:
            self.share.mkdir()
            (self.folder / "board.dtb").write_bytes(self._tree.blob(self._machine, dts, overlays))
            (self.folder / "initramfs").write_bytes(
                rootfs.initramfs(tree, {**firmware, **(files or {})}))
            self._boot(cmdline, {"/share": self.share, "/cache": CACHE, **(shares or {})})
            self._load([path for path in helpers if rootfs.module_name(path) not in
                        map(rootfs.module_name, available)], [*modules, *ours], coldplug)
        except BaseException:
            self.close()
            raise

    def _boot(self, cmdline, shares):
        self._machine.start(self.folder, f"console=ttyAMA0 {CMDLINE} {NO_PI_PINCTRL} {cmdline}", {
            f"share{index}": (path, point == "/share")
            for index, (point, path) in enumerate(shares.items())})
        self.run("set -e\n" + "\n".join(
            f"mkdir -p {point}; mount -t 9p -o trans=virtio,version=9p2000.L,msize=262144"
            f"{'' if point == '/share' else ',ro,cache=loose'} share{index} {point}"
            for index, point in enumerate(shares)))

    def _load(self, helpers, drivers, coldplug):
        def modprobe(names):
            return "".join(f"modprobe {rootfs.module_name(name)}\n" for name in names)

        self.run(f"set -e\nmodprobe -qa {' '.join(BACKLIGHT_MODULES)} || true\n{modprobe(helpers)}")
        if coldplug:
            self.run("cat /sys/bus/spi/devices/*/modalias /sys/bus/platform/devices/*/modalias |"
                     " sort -u | xargs modprobe -qa; true\nset -e\n" +
                     modprobe(name for name in drivers if isinstance(name, str)))
            return
        # A panel's driver finds no device while it registers, so each waits for bind().
        switches = "/sys/bus/spi/drivers_autoprobe /sys/bus/platform/drivers_autoprobe"
        held = [name for name in drivers if re.match(
            r"tftdrm|panel_|fb_|st77|ili9|hx83|mi02", rootfs.module_name(name))]
        self.run(f"set -e\n{modprobe(name for name in drivers if name not in held)}sleep 0.1\n"
                 f"echo 0 | tee {switches}\n{modprobe(held)}echo 1 | tee {switches}")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self._machine.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def __getitem__(self, name):
        return self._panels[name]

    def __iter__(self):
        return iter(self._panels.values())

    def unique(self, stem):
        return f"{stem}{next(self._numbers)}"

    def node_path(self, name):
        """Where a shipped overlay put a panel's node, or None."""
        return self._tree.paths.get(name)

    # Commands

    def run(self, script, check=True, timeout=600):
        """Runs a shell script in the guest and returns what it printed. timeout is real time."""
        status, text, records, self.now_ns = self._machine.execute(script.encode(), timeout)
        # Lines that start with a space continue a record with its key-value pairs.
        lines = [line.partition(";")[2] for line in records.splitlines() if line[:1] != " "]
        self.log += lines
        self._check_log(lines)
        if check and status:
            raise CommandFailed("\n".join([f"status {status} from: {script.strip()}", text.strip(),
                                           *lines[-20:]]))
        output = Output(text)
        output.status = status
        return output

    @staticmethod
    def _check_log(lines):
        for index, line in enumerate(lines):
            if KERNEL_FAULT.search(line):
                raise KernelFault("\n".join(lines[max(index - 5, 0):index + 100]))

    def start(self, script):
        """Starts a command that goes on during later calls."""
        return Job(self, script)

    def sleep(self, seconds):
        """Lets so much of the guest's time pass."""
        self.run(f"usleep {round(seconds * 1e6)}")

    def poweroff(self, command="poweroff -f"):
        """Shuts the kernel down. The panels' models can still be read."""
        console = self._machine.console
        seen = len(console.read_bytes())
        try:
            self.run(command)
        except GuestStopped:
            lines = console.read_bytes()[seen:].decode(errors="replace").splitlines()
            self._check_log(lines)
            if any("reboot: " in line for line in lines):
                return
            raise
        raise CommandFailed(f"the guest outlived {command}")

    # Files and programs

    def put(self, name, content):
        """Writes bytes, text or a host file into the share, and returns the guest's path."""
        path = self.share / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(rootfs.content_of(content))
        path.chmod(0o755)
        return f"/share/{name}"

    @staticmethod
    def guest_path(path):
        """Where the guest sees a file of the cache."""
        return f"/cache/{Path(path).resolve().relative_to(CACHE)}"

    def compile(self, source, libraries=()):
        """Builds a C file for the guest, and returns the guest's path."""
        return self.guest_path(build.program(source, libraries))

    def sysroot(self, name, *packages, **options):
        """The guest's path of a folder with these Debian packages, which is read-only."""
        return self.guest_path(build.sysroot(name, *packages, **options))

    def packaged(self, package, program):
        """A command line that runs a program of a Debian package, with its libraries."""
        root = self.sysroot(package, package)
        libraries = f"{root}/usr/lib/arm-linux-gnueabihf"
        return (f"{libraries}/ld-linux-armhf.so.3 --library-path {libraries} "
                f"{root}/usr/bin/{program}")

    def modules_for(self, modalias):
        """The names of the guest's modules that claim a device."""
        lines = self.run(f"grep ^alias /lib/modules/{self.kernel.release}/modules.alias")
        return {module.replace("_", "-") for _, alias, module in map(str.split, lines.splitlines())
                if fnmatch.fnmatchcase(modalias, alias)}

    # The board's hardware

    def control(self, label, name, value=None):
        """Reads a part's counter, or writes one of its controls."""
        path = f"{CONTROLS}/{label}/{name}"
        if value is None:
            return int(self.run(f"cat {path}"))
        self.run(f"echo {int(value)} >{path}")

    def probe(self, label):
        """Makes a late part appear."""
        self.run(f"echo {label} >/sys/bus/platform/drivers_probe")

    def line_changes(self, label):
        """(time_ns, line, level) for each change of a logged part's lines."""
        return list(self._machine.ring.pins[self._tree.channels[label]])

    def apply_overlay(self, source):
        """Applies overlay source or a blob at run time, and returns its ID. Needs OF_OVERLAY."""
        blob = compile_overlay(source) if isinstance(source, str) else rootfs.content_of(source)
        path = shlex.quote(self.put(self.unique("overlay"), blob))
        return int(self.run(f"dd status=none ibs=4k obs=1M if={path} of={CONTROLS}/overlay/apply"
                            f" && cat {CONTROLS}/overlay/last_id"))

    def remove_overlay(self, number):
        self.control("overlay", "remove", number)

    def qmp(self, command, **arguments):
        return self._machine.qmp(command, **arguments)

    def screendump(self):
        """What the machine's own display controller scans out."""
        path = self.folder / "screen.ppm"
        self.qmp("screendump", filename=str(path))
        with Image.open(path) as image:
            return np.array(image.convert("RGB"))
