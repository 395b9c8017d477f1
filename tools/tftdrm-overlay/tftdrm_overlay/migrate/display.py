# SPDX-License-Identifier: GPL-2.0-only
"""Carry a display's node over: its bus, its pins, and all that its driver sends."""

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, olddrivers
from tftdrm_overlay.init.initfile import Firmware, Step
from tftdrm_overlay.init.olddrivers import RGB565, RGB666, Screen, cannot_carry
from tftdrm_overlay.migrate.equivalent import Equivalent, chip_select_of, gpios, on_the_header
from tftdrm_overlay.tree.fdt import Node

MIPI_DBI = "panel-mipi-dbi-spi"
MIPI_DBI_FORMATS = {"r5g6b5": RGB565, "b6x2g6x2r6x2": RGB666}
# A node with one of these is a display's, whatever its driver.
MARKS = {"buswidth", "dc-gpios", "dc-gpio", "panel-timing"}
NOT_OFFERED = ("spi-cs-high", "spi-lsb-first", "latch-gpios", "aux-gpios")


def is_display(node: Node) -> bool:
    marks = MARKS & {*node.props, *(child.name for child in node.children)}
    return is_known(node) or bool(marks and {"spi-max-frequency", "db-gpios"} & node.props.keys())


def is_known(node: Node) -> bool:
    return MIPI_DBI in node.strings("compatible") or bool(olddrivers.driver_of(node))


def driver_name(node: Node) -> str:
    driver = None if MIPI_DBI in node.strings("compatible") else olddrivers.driver_of(node)
    return driver.name if driver else "panel-mipi-dbi"


def is_fbtft(node: Node) -> bool:
    return driver_name(node).startswith("fb_")


def unknown_driver(node: Node) -> Refusal:
    return cannot_carry(" ".join(node.strings("compatible")), "what the driver for this compatible "
                        "sends is not known; stay with it, or see migrating.md")


def has_old_polarities(node: Node) -> bool:
    """Until Linux 5.1, fbtft took a pin's flag for its first level and not for its polarity."""
    return is_fbtft(node) and any(not gpio.is_active_low for gpio in gpios(node, "reset"))


def _add_pin(result: Equivalent, node: Node, signal: str) -> None:
    found = on_the_header(node, signal)
    result.parameters.append(f"{signal}-gpio={found[0].line}" if found else f"no-{signal}")


def _add_spi(result: Equivalent, node: Node) -> None:
    if "cs-gpios" in node.props:
        raise cannot_carry("cs-gpios", "on SPI, the chip select must be the SPI controller's")
    if not node.cell("spi-max-frequency"):
        raise cannot_carry(node.name, "it gives no SPI clock; set its spi-max-frequency")
    result.parameters.append(chip_select_of(node))
    result.add("speed", node.cell("spi-max-frequency"))
    result.parameters += [mode for mode in ("cpol", "cpha") if f"spi-{mode}" in node.props]


def _add_8080(result: Equivalent, node: Node) -> None:
    width, data = node.cell("buswidth"), on_the_header(node, "db")
    if len(data) < width or not gpios(node, "wr"):
        raise cannot_carry(node.name, f"it needs wr-gpios and {width} db-gpios")
    for signal in "cs", "rd", "wr":
        _add_pin(result, node, signal)
    for bit, gpio in enumerate(data[:width]):
        result.add(f"db{bit}-gpio", gpio.line)
    # fbtft never reads, and it leaves SPI0 as it is.
    result.parameters += ["write-only", *["keep-spi"] * (width == 16)]


def _add_control_pins(result: Equivalent, node: Node) -> None:
    if result.bus != "spi3":
        if not gpios(node, "dc"):
            raise cannot_carry(node.name, "it lacks a D/C pin; give dc_pin, or buswidth=9 for a "
                               "panel without one")
        if gpios(node, "dc")[0].is_active_low:
            raise cannot_carry("dc-gpios", "it is active low, and the overlays cannot invert it")
        _add_pin(result, node, "dc")

    # This one driver leaves a reset pin alone.
    if driver_name(node) == "hx8357d":
        result.parameters.append("no-reset")
        return
    _add_pin(result, node, "reset")
    # fbtft resets with a logical 1, and the DRM drivers with a logical 0.
    if any(gpio.is_active_low != is_fbtft(node) for gpio in gpios(node, "reset")):
        result.notes.append("With its reset pin's polarity, the old driver holds the panel in "
                            "reset on today's kernels. The pin is now active low, as on the chip.")
    if driver_name(node) == "fb_st7789v" and "init" not in node.props and gpios(node, "te"):
        _add_pin(result, node, "te")


def _mipi_dbi_screen(result: Equivalent, node: Node, firmware: Firmware) -> Screen:
    """It has steps only if the user's own file will not do."""
    name, timing = f"{node.strings('compatible')[0]}.bin", node.table("panel-timing")
    screen = Screen("spi4" if gpios(node, "dc") else "spi3", [],
                    (timing.cell("hactive"), timing.cell("vactive")),
                    (timing.cell("hback-porch"), timing.cell("vback-porch")),
                    (node.cell("width-mm"), node.cell("height-mm")))
    if not all(screen.size):
        raise cannot_carry(f"{node.name}'s panel-timing", "it gives no width or no height")
    if clock := timing.cell("clock-frequency"):
        result.add("clock-frequency", clock)
    if "write-only" not in node.props:
        result.notes.append("The panel will not be read. If its SDO is wired, add write-only=off, "
                            "and the driver notices a reset.")

    format = (node.strings("format") or ["r5g6b5"])[0]
    if format not in MIPI_DBI_FORMATS:
        raise cannot_carry(f"format={format}", "panel-mipi-dbi refuses it too")
    if format != "r5g6b5":
        result.add("format", format)
    own = (firmware.has(name) and firmware.read(name)) or []
    steps = olddrivers.with_format(own, MIPI_DBI_FORMATS[format], screen.notes)
    # A compatible may have a comma, which would end a parameter.
    if steps == own and "," not in name:
        result.add("firmware-name", name)
    elif steps:
        screen.steps = steps
    else:
        raise cannot_carry(name, f"it is not in {firmware.folder}; copy it there")
    return screen


def _tell_of_programs(result: Equivalent, node: Node, screen: Screen) -> None:
    old = driver_name(node)
    if is_fbtft(node):
        result.notes.append(f"For programs: /proc/fb will list tftdrmdrmfb in place of {old}. The "
                            "panel also becomes a card in /dev/dri, which a desktop may use, and "
                            "fbtft's gamma and debug files go.")
    else:
        result.notes.append(f"For programs: the driver's name becomes tftdrm in place of {old}, in "
                            "/proc/fb (tftdrmdrmfb) and for /dev/dri.")
    if not is_fbtft(node) and old != "panel-mipi-dbi":
        result.notes.append(f"For programs: /dev/fbN will have 16 bits a pixel, where {old} has "
                            "32 on recent kernels. To keep 32, add video=SPI-1:"
                            f"{screen.size[0]}x{screen.size[1]}-32 to cmdline.txt.")
    if "format" in node.props and node.strings("format") != ["r5g6b5"]:
        result.notes.append("For programs: /dev/fbN will have 32 bits a pixel in place of 24.")
    elif (width := screen.size[0]) % 2:
        result.notes.append(f"For programs: a row of /dev/fbN will take {2 * width + 2} bytes in "
                            f"place of {2 * width}. One that assumes the old length shows a "
                            "slanted picture; it must go by line_length.")


def carry(node: Node, file_name: str, firmware: Firmware, given: list[Step] | None) -> Equivalent:
    """`file_name` is for a new init file, and `given` a sequence to use in place of fbtft's."""
    for name in NOT_OFFERED:
        if name in node.props:
            raise cannot_carry(name, "the overlays have no such setting; stay with the old driver")
    driver = None if MIPI_DBI in node.strings("compatible") else olddrivers.driver_of(node)
    if driver and not (driver.sequence.exists() or given):
        raise cannot_carry(" ".join(node.strings("compatible")), "this chip is not converted "
                           "unless you give its sequence with --init FILE; see migrating.md")
    rest = Equivalent()
    screen = olddrivers.screen_of(node, driver, given if driver.is_fbtft else None) if driver else \
        _mipi_dbi_screen(rest, node, firmware)

    result = Equivalent(screen.bus, notes=[*rest.notes, *screen.notes], carried={node.path})
    (_add_spi if screen.bus.startswith("spi") else _add_8080)(result, node)
    _add_control_pins(result, node)
    if screen.steps:
        result.add("firmware-name", file_name)
        result.init_files[file_name] = initfile.encode(screen.steps, f"the sequence of {node.name}")
        result.notes.append(f"/lib/firmware/{file_name} will hold all that {driver_name(node)} "
                            "sends, with the rotation and the colour order.")
    result.parameters += rest.parameters + screen.parameters
    _tell_of_programs(result, node, screen)
    return result
