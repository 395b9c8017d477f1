# SPDX-License-Identifier: GPL-2.0-only
"""The few files by which a folder passes for Raspberry Pi OS or Armbian."""

from board import dtparam

EMPTY_OVERLAY = dtparam.dump(dtparam.Node(""))
EDITED_CONFIG = (b"# f\xfcr das Display\r\ndtparam=audio=on \r\n\r\n"
                 b"[pi4]\r\narm_boost=1\r\n[cm4]\r\notg_mode=1")


def raspberry_pi(root, text=EDITED_CONFIG, folder="boot/firmware"):
    (root / folder / "overlays").mkdir(parents=True)
    (root / folder / "overlays/vc4-kms-v3d.dtbo").write_bytes(EMPTY_OVERLAY)
    (root / folder / "config.txt").write_bytes(text)
    return root / folder / "config.txt"


def armbian(root, text, compatible="xunlong,orangepi-pc\0allwinner,sun8i-h3\0"):
    for name, content in ("boot/armbianEnv.txt", text), \
            ("proc/device-tree/compatible", compatible.encode()):
        (root / name).parent.mkdir(parents=True)
        (root / name).write_bytes(content)
    return root / "boot/armbianEnv.txt"


def files(root):
    return {str(path.relative_to(root)): path.read_bytes() if path.exists() else None
            for path in root.rglob("*") if not path.is_dir()}
