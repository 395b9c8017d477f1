# SPDX-License-Identifier: GPL-2.0-only
"""An SMI for QEMU's Raspberry Pi 3, whose own reads as zero and so never finishes a cycle.

The CPU's view of its registers is moved to the emulated board's model. DMA does not go by
the tree's ranges, so its words still reach the true address, where QEMU logs them.
"""
from board.parts import Smi, node
from board.spec import CHIPS

STAND_IN_ADDRESS = 0x50000000
TRACE_ADDRESS, TRACE_SIZE = 0x18000000, 0x100000
MAINLINE_RANGES = "<0x7e000000 0x3f000000 0x1000000>, <0x40000000 0x40000000 0x1000>"
# SMI takes the serial console's pins, so a user turns that off. QEMU's works without them.
CONSOLE_WITHOUT_PINS = node("&uart1", {}, "/delete-property/ pinctrl-0;")


def stand_in_source(spec):
    smi = Smi("stand_in")
    trace = node(f"trace@{TRACE_ADDRESS:x}", {"compatible": '"tftdrm-test,trace"',
                                              "reg": f"<{TRACE_ADDRESS:#x} {TRACE_SIZE:#x}>"})
    socket = node(spec.name, {
        "compatible": '"tftdrm-test,socket"', "chip": CHIPS.index(spec.module.chip),
        "data-lines": spec.data_lines, "address": STAND_IN_ADDRESS, "smi-host": f"<&{smi.label}>"})
    ranges = f"<{smi.reg:#x} {STAND_IN_ADDRESS:#x} 0x1000>, {MAINLINE_RANGES}"
    return CONSOLE_WITHOUT_PINS + node("/", {}, "".join([
        node("reserved-memory", {}, trace),
        node("sockets", {}, socket),
        node(smi.label, {**smi.properties(), "registers-only": True}, label=smi.label),
        node("soc", {"ranges": ranges}, label="soc")]))
