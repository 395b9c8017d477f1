# SPDX-License-Identifier: GPL-2.0-only
"""Writes a run's tables and chart into the manual."""
import re
from pathlib import Path

from .ports import LINES, PORT, PORT_RIGS
from .rigs import DITHERED, FBTFT, GENERIC, INTERLACED, RIGS, SCALED, SLOW_WIRES, SMI, SYNCED

DOCS = Path(__file__).parents[2] / "docs"
PAGE = DOCS / "performance.md"
DETAILS = DOCS / "dev/benchmark.md"
CHART = DOCS / "images/performance.svg"
CHARTED = ("pi4", "hat", "h020a4", "wf35u")
SUMMARISED = ("pi4", "pi5", "h020a4", "h020a4-90", "hat", "wf35u", "wf35u-90")
EVERYDAY = ("noise", "video", "dashboard", "sprites", "list", "scroll")
DETAILS_HEAD = """# Benchmark results

`make bench` writes this page. Every figure comes from emulation.
[Performance](../performance.md) explains the main ones, and
[the benchmark's README](../../tests/bench/README.md) says how each is taken."""
COLUMNS = {"Frames/s": ("rate", ".1f"), "Bytes a frame": ("bytes", ",.0f"),
           "CPU ms a frame": ("cpu_ms", ".2f")}
COLOURS = ("#0b6bcb", "#9aa5b1")
BAR_LEFT, BAR_HEIGHT, PIXELS_PER_FRAME = 110, 10, 8


def line(rig, figures):
    """One case, with all that its own targets ask about."""
    bounds = figures.bounds
    parts = [f"{figures.rate:5.1f} frames/s {figures.bytes:7.0f} bytes {figures.windows:6.1f} "
             f"windows {figures.cpu_ms:8.3f} CPU ms  shown {figures.shown}/{figures.frames}"]
    if bounds:
        parts.append(f"lower bound {bounds.new:.0f}")
    if bounds and bounds.new_rows:
        parts.append(f"{bounds.in_new_rows(figures.bytes):.2f} times the new rows")
    if bounds and rig.bus == "spi3":
        parts.append(f"at worst {figures.over_plain:.2f} times the plain sender")
    if rig.option == "interlace":
        parts.append(f"exact {figures.settling:.1f} updates later")
    if rig.option == "scan-sync":
        parts.append(f"{figures.torn} torn, {figures.scan_share:.2%} on 45h")
    return ", ".join(parts)


def touch_line(figures):
    return (f"a sample waits {figures.worst_wait_ms:.1f} ms at worst, "
            f"{figures.samples_a_second:.0f} samples/s ({figures.samples_when_idle:.0f} idle), "
            f"{figures.median_delay_ms:.1f} ms to the screen")


def table(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def target_table(verdicts):
    return table(["Target", "Measured", "Holds"],
                 [[each.target, each.measured, "yes" if each.holds else "**no**"]
                  for each in verdicts])


def pi_table(results):
    rows = []
    for smi in SMI:
        whole, _ = results.pair(smi.name, "noise")

        def row(title, name, ours, *others):
            return [f"{title} (`{name}`)", f"{ours.rate:.1f}", f"{ours.cpu_ms:.2f}",
                    *(f"{other.rate:.1f}" if other else "" for other in others),
                    f"{whole.limit:.0f}"]

        rows += [row(rig.title, rig.name,
                     *(results.ports.get((rig.name, way)) for way in (PORT, LINES, FBTFT)))
                 for rig in PORT_RIGS.values() if rig.smi == smi]
        rows.append(row(f"{smi.title}, SMI", smi.name, whole, None, None))
    return table(["Set-up", "Frames/s", "CPU ms a frame", "Frames/s, one line a call",
                  "Frames/s, fbtft", "Frames/s that the chip's cycle allows"], rows)


def beside(figures, other):
    return [f"{getattr(figures, name):{form}} ({getattr(other, name):{form}})"
            for name, form in COLUMNS.values()]


def rig_table(results, rig):
    """On the slow wires, each workload also stands against its bounds."""
    header = ["Workload", *COLUMNS]
    if rig in SLOW_WIRES:
        header += ["Lower bound", "Times the bound", "Bound along the scan", "Plain sender"]
    rows = []
    for workload in rig.workloads:
        ours, peer = results.pair(rig.name, workload)
        row = [workload, *beside(ours, peer)]
        if rig in SLOW_WIRES:
            bounds = ours.bounds
            row += [f"{bounds.new:,.0f}", f"{ours.bytes / bounds.new:.1f}" if bounds.new else "",
                    f"{bounds.least:,.0f}", f"{bounds.plain:,.0f}"]
        rows.append(row)
    return table(header, rows)


def option_table(results, rigs, extras):
    """extras: {heading: what to say there of the figures with the option and those without}"""
    return table(["Set-up", "Workload", *COLUMNS, *extras], [
        [f"`{rig.name}`", workload, *beside(*both), *(cell(*both) for cell in extras.values())]
        for (rig, workload), *both in results.against_base(rigs)])


def scaled_table(results):
    return table(["Rig", "Workload", *COLUMNS], [
        [f"{rig.title} (`{rig.name}`)", workload,
         *(f"{getattr(results.pair(rig.name, workload)[0], name):{form}}"
           for name, form in COLUMNS.values())]
        for rig in SCALED for workload in rig.workloads])


def figure_tables(results):
    def against_peers(rigs):
        return [part for rig in rigs for part in (
            f"### {rig.title} (`{rig.name}`), against {rig.peer}", rig_table(results, rig))]

    return "\n\n".join([
        f"Kernel: Debian's `{results.kernel}`. Figures in parentheses are of what the heading "
        "compares with.",
        *against_peers(SLOW_WIRES),
        "### With `interlace`, against without", option_table(results, INTERLACED, {}),
        "### With `scan-sync`, against without", option_table(results, SYNCED, {
            "Refresh, Hz": lambda ours, base: f"{ours.refresh_hz:.1f} ({base.refresh_hz:.1f})",
            "Torn refreshes": lambda ours, base: f"{ours.torn} ({base.torn})",
            "Time on 45h": lambda ours, _: f"{ours.scan_share:.2%}"}),
        "### With `dither`, against without", option_table(results, DITHERED, {}),
        "### A scaled mode", scaled_table(results),
        "### The H020A4 as a `dcs` panel, against its own driver",
        option_table(results, GENERIC, {}),
        *against_peers(rig for rig in RIGS.values()
                       if rig.peer and not rig.base and rig not in SLOW_WIRES),
        "### Noise on a Raspberry Pi's 8080 buses", pi_table(results)])


def summary(results):
    def rates(rig, workload):
        if workload not in rig.workloads:
            return ""
        ours, peer = results.pair(rig.name, workload)
        return f"{ours.rate:.1f} ({peer.rate:.1f})"

    return table(["Panel and bus", *map(str.capitalize, EVERYDAY)],
                 [[rig.title, *(rates(rig, workload) for workload in EVERYDAY)]
                  for rig in map(RIGS.get, SUMMARISED)])


def chart(results):
    parts, y = [], 22

    def text(x, y, words, style=""):
        parts.append(f'<text x="{x:.0f}" y="{y}"{style}>{words}</text>')

    def bar(x, y, length, colour, words):
        parts.append(f'<rect x="{x}" y="{y}" width="{length:.1f}" height="{BAR_HEIGHT}" '
                     f'fill="{colour}"/>')
        text(x + length + 4, y + BAR_HEIGHT - 1, words, ' font-size="10"')

    text(10, y, "Frames a second on the screen (emulated)", ' font-size="14"')
    for x, colour, name in zip((440, 520), COLOURS, ("tftdrm", "mainline")):
        bar(x, y - BAR_HEIGHT, 16, colour, name)
    for rig in map(RIGS.get, CHARTED):
        y += 26
        text(10, y, f"{rig.title}, against {rig.peer}", ' font-weight="bold"')
        for workload in (name for name in rig.workloads if name != "awkward"):
            y += 6
            text(20, y + BAR_HEIGHT + 4, workload)
            for figures, colour in zip(results.pair(rig.name, workload), COLOURS):
                bar(BAR_LEFT, y, figures.rate * PIXELS_PER_FRAME, colour, f"{figures.rate:.1f}")
                y += BAR_HEIGHT + 1
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="640" height="{y + 12}" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])


def write(results, verdicts):
    page, found = re.subn("(?<=<!-- bench: summary -->\n).*?(?=<!-- end -->)",
                          f"\n{summary(results)}\n\n", PAGE.read_text(), count=1, flags=re.S)
    if found != 1:
        raise SystemExit(f"{PAGE} needs one '<!-- bench: summary -->' block; restore it")
    PAGE.write_text(page)
    CHART.write_text(chart(results))
    DETAILS.write_text("\n\n".join([DETAILS_HEAD, "## Targets", target_table(verdicts),
                                    "## Figures", figure_tables(results)]) + "\n")
    return PAGE
