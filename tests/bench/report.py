# SPDX-License-Identifier: GPL-2.0-only
"""Writes a run's tables and chart into the manual."""
import re
from pathlib import Path

from .ports import LINES, PORT, PORT_RIGS
from .rigs import FBTFT, RIGS, SMI

DOCS = Path(__file__).parents[2] / "docs"
PAGE = DOCS / "performance.md"
CHART = DOCS / "images/performance.svg"
CHARTED = ("gpio-single", "gpio-multiple", "pi4", "pi5", "h020a4", "wf35u")
COLOURS = ("#0b6bcb", "#9aa5b1")
BAR_LEFT, BAR_HEIGHT, PIXELS_PER_FRAME = 110, 10, 8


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
    return table(["Rig", "Frames/s", "CPU ms a frame", "Frames/s, one line a call",
                  "Frames/s, fbtft", "Frames/s that the chip's cycle allows"], rows)


def figure_tables(results):
    sections = [f"Kernel: Debian's `{results.kernel}`. The peer's figures are in parentheses.",
                "### Noise on a Raspberry Pi's 8080 buses", pi_table(results)]
    for rig in (rig for rig in RIGS.values() if rig.peer):
        rows = []
        for workload in rig.workloads:
            ours, peer = results.pair(rig.name, workload)
            rows.append([workload, *(f"{getattr(ours, name):{form}} ({getattr(peer, name):{form}})"
                                     for name, form in (("rate", ".1f"), ("bytes", ",.0f"),
                                                        ("cpu_ms", ".2f")))])
        sections += [f"### {rig.title} (`{rig.name}`), against {rig.peer}",
                     table(["Workload", "Frames/s", "Bytes a frame", "CPU ms a frame"], rows)]
    return "\n\n".join(sections)


def chart(results):
    parts, y = [], 22

    def text(x, y, words, style=""):
        parts.append(f'<text x="{x:.0f}" y="{y}"{style}>{words}</text>')

    def bar(x, y, length, colour, words):
        parts.append(f'<rect x="{x}" y="{y}" width="{length:.1f}" height="{BAR_HEIGHT}" '
                     f'fill="{colour}"/>')
        text(x + length + 4, y + BAR_HEIGHT - 1, words, ' font-size="10"')

    text(10, y, "Frames a second on the modelled glass (emulated)", ' font-size="14"')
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
    page = PAGE.read_text()
    for name, body in (("targets", target_table(verdicts)), ("figures", figure_tables(results))):
        page, found = re.subn(f"(?<=<!-- bench: {name} -->\n).*?(?=<!-- end -->)",
                              f"\n{body}\n\n", page, count=1, flags=re.S)
        if found != 1:
            raise SystemExit(f"{PAGE} needs one '<!-- bench: {name} -->' block; restore it")
    CHART.parent.mkdir(exist_ok=True)
    CHART.write_text(chart(results))
    PAGE.write_text(page)
    return PAGE
