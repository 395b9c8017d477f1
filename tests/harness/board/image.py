# SPDX-License-Identifier: GPL-2.0-only
"""Unpacks on the host what the guest would take seconds to unpack under emulation."""
import lzma
import struct

from .cache import cached

XZ_MAGIC = b"\xfd7zXZ\0"
SIGNATURE_MAGIC = b"~Module signature appended~\n"
UIMAGE_MAGIC, UIMAGE_LINUX_ARM_KERNEL = 0x27051956, bytes([5, 2, 2, 0])


def kernel_image(kernel, ram_address):
    """For a zImage, the kernel inside it as a uImage, which tells QEMU where to put it."""
    path = kernel.folder / "image"

    def make(folder):
        packed = path.read_bytes()
        text_offset, = struct.unpack_from("<I", packed, packed.index(b"KLSZ") + 12)
        # The decompressor holds the magic number too; the stream's is followed by its flags.
        image = lzma.LZMADecompressor().decompress(packed[packed.index(XZ_MAGIC + b"\0\x01"):])
        address = ram_address + text_offset
        header = struct.pack(">7I4s32x", UIMAGE_MAGIC, 0, 0, len(image), address, address, 0,
                             UIMAGE_LINUX_ARM_KERNEL)
        (folder / "uImage").write_bytes(header + image)

    if kernel.arch != "arm":
        return path
    return cached("image", (kernel.identity, ram_address), make) / "uImage"


def plain_module(kernel, path):
    """The module without compression or signature."""
    def make(folder):
        module = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
        if module.endswith(SIGNATURE_MAGIC):
            description = len(module) - len(SIGNATURE_MAGIC) - 12
            module = module[:description - struct.unpack_from(">8xI", module, description)[0]]
        (folder / name).write_bytes(module)

    name = path.name.removesuffix(".xz")
    return cached("plain", (kernel.identity, path, path.stat().st_mtime_ns), make) / name
