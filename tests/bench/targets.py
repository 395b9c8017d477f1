# SPDX-License-Identifier: GPL-2.0-only
"""The project's speed and memory targets, held against a run's figures."""
from dataclasses import dataclass, field
from typing import NamedTuple

from . import release
from .ports import PORT, PORT_RIGS
from .rigs import (DITHERED, FBTFT, GENERIC, HAT, INTERLACED, OURS, PEER, RIGS, SCALE, SCALED, SMI,
                   SOCS, SYNCED)

WF0200_FRAME_BYTES = 240 * 320 * 2
# A rate is the time between two frames' last pixels, which shifts with where they lie.
FULL_RATE = 0.99
CPU_HOSTS = ("ideal", "pi4", "pi5")
CHEAP_WORKLOADS = ("noise", "unchanged", "sprites", "video")


@dataclass
class Results:
    kernel: str = ""
    figures: dict = field(default_factory=dict)
    idle: dict = field(default_factory=dict)
    memory: dict = field(default_factory=dict)
    tfttest: dict = field(default_factory=dict)
    dirty: dict = field(default_factory=dict)
    mapped: dict = field(default_factory=dict)
    slow_client: float = 0
    ports: dict = field(default_factory=dict)
    buffer_bytes: dict = field(default_factory=dict)
    touch: dict = field(default_factory=dict)

    def pair(self, rig, workload):
        base = RIGS[rig].base or RIGS[rig]
        return self.figures[rig, workload, OURS], self.figures.get((base.name, workload, PEER))

    def against_base(self, rigs):
        """(rig, workload), our figures, and ours on the same wire without the rig's option."""
        return [((rig, workload), *(self.figures[each.name, workload, OURS]
                                    for each in (rig, rig.base)))
                for rig in rigs for workload in rig.workloads]

    def add(self, other):
        """Takes in the results of another boot."""
        for name, value in vars(other).items():
            if isinstance(value, dict):
                getattr(self, name).update(value)
            elif value:
                setattr(self, name, value)

    def ours(self):
        """{(rig, workload): Figures}"""
        return {(RIGS[rig], workload): figures
                for (rig, workload, driver), figures in self.figures.items() if driver == OURS}

    def rates(self):
        """{(rig's name, workload): our frames a second}"""
        return {(rig.name, workload): each.rate for (rig, workload), each in self.ours().items()}


class Verdict(NamedTuple):
    target: str
    measured: str
    holds: bool


def in_every_case(target, values, most, form):
    """values: {(rig, workload): a figure that may not exceed most}"""
    rig, workload = worst = max(values, key=values.get)
    within = sum(value <= most for value in values.values())
    detail = f"; at worst {values[worst]:{form}} ({workload}, {rig.title})" if values[worst] else ""
    return Verdict(target, f"{within} of {len(values)} cases{detail}", within == len(values))


def gpio(results):
    for rig, chip, goal, least in (("gpio-single", "one line a call, as on a Pi", "faster than", 1),
                                   ("gpio-multiple", "several lines a call", "3 times", 3)):
        ours, peer = results.pair(rig, "noise")
        yield Verdict(f"8080 on GPIOs, {chip}: {goal} fbtft",
                      f"{ours.rate / peer.rate:.2f} times", ours.rate > least * peer.rate)


def ports(results):
    for rig in PORT_RIGS.values():
        rate = results.ports[rig.name, PORT].rate
        least = FULL_RATE * results.pair(rig.smi.name, "noise")[0].refresh_hz
        yield Verdict(f"Noise, {rig.title}: the refresh rate", f"{rate:.1f} frames/s",
                      rate >= least)


def smi(results):
    held = []
    for rig in SMI:
        ours, _ = results.pair(rig.name, "noise")
        share = ours.cpu_ms * ours.rate / 1000
        held.append(results.buffer_bytes[rig.name] / ours.bytes)
        yield Verdict(f"Noise, {rig.title}, SMI: the refresh rate for under 10% of a core",
                      f"{ours.rate:.1f} frames/s at {ours.refresh_hz:.1f} Hz, for {share:.1%}",
                      ours.rate >= FULL_RATE * ours.refresh_hz and share < 0.1)
    yield Verdict("Memory on SMI: at most three frames in wire format",
                  f"{max(held):.2f} frames at worst", max(held) <= 3)


def wire(results):
    for rig in (RIGS[name] for name in ("spi4", "spi3", "h020a4", "wf35u", "hat", "pi4", "pi5")):
        ours, peer = results.pair(rig.name, "noise")
        limit = rig.wire_limit()
        yield Verdict(f"Noise, {rig.title}: 98% of the wire, never behind mainline",
                      f"{ours.rate / limit:.1%} (mainline {peer.rate / limit:.1%})",
                      ours.rate >= max(0.98 * limit, peer.rate))
    share = results.slow_client / RIGS["spi4"].wire_limit()
    yield Verdict("Noise from a client that draws for 10 ms: the wire is still 98% full",
                  f"{share:.1%}", share >= 0.98)
    leads = {rig.title: min(ours.rate / peer.rate for ours, peer in
                            (results.pair(rig.name, workload) for workload in rig.workloads))
             for rig in SOCS}
    closest = min(leads, key=leads.get)
    yield Verdict("Every SoC's SPI host: no slower than mainline",
                  f"at worst {leads[closest]:.2f} times ({closest})", leads[closest] >= 1)


def other_ways_to_draw(results):
    for count, ours in results.dirty[OURS].items():
        peer = results.dirty[PEER][count]
        yield Verdict(f"{count} DirtyFB calls of 8x8 pixels: no slower than mainline",
                      f"{ours:.2f} ms (mainline {peer:.2f})", ours <= peer)
    rates, refresh_hz = results.mapped, results.pair("spi4", "noise")[0].refresh_hz
    yield Verdict("A block drawn 60 times a second through `mmap` of fbdev: the refresh rate",
                  f"{rates[OURS]:.1f} frames/s at {refresh_hz:.1f} Hz (mainline {rates[PEER]:.1f}, "
                  f"fbtft {rates[FBTFT]:.1f})", rates[OURS] >= FULL_RATE * refresh_hz)


def traffic(results):
    for rig, workload, title, least in (
            ("spi4", "sprites", "Sprites", 40), ("spi4", "dashboard", "Dashboard", 15),
            ("spi4", "scroll", "Scrolling text, rotation 0", 10),
            ("spi4-180", "scroll", "Scrolling text, rotation 180", 10),
            ("ili9341", "sprites", "ILI9341 as `dcs`, sprites", 40),
            ("ili9341", "dashboard", "ILI9341 as `dcs`, dashboard", 15),
            ("ili9341", "scroll", "ILI9341 as `dcs`, scrolling text", 10)):
        ours, peer = results.pair(rig, workload)
        yield Verdict(f"{title}: {least} times fewer bytes", f"{peer.bytes / ours.bytes:.1f} times",
                      peer.bytes >= least * ours.bytes)
    for rig, workload in (("h020a4", "dashboard"), ("wf35u", "dashboard"), ("hat", "sprites"),
                          ("hat", "dashboard"), ("hat", "list")):
        ours, _ = results.pair(rig, workload)
        yield Verdict(f"{workload.capitalize()}, {RIGS[rig].title}: the full refresh rate",
                      f"{ours.rate:.1f} frames/s at {ours.refresh_hz:.1f} Hz",
                      ours.rate >= FULL_RATE * ours.refresh_hz)


def motion(results):
    cases = results.ours().items()
    yield in_every_case(
        "A region that moves along the scan: 1.5 times its new rows, beside what else changed",
        {case: each.bounds.in_new_rows(each.bytes) for case, each in cases
         if each.bounds and each.bounds.new_rows}, 1.5, ".2f")
    yield in_every_case(
        "3-line: no frame takes more than 1.1 times the plain sender's bytes",
        {(rig, workload): each.over_plain for (rig, workload), each in cases
         if rig.bus == "spi3" and rig.option != "interlace"}, 1.1, ".2f")


def touch(results):
    ours, peer = results.touch[OURS], results.touch[PEER]
    yield Verdict(f"Touch during noise, {HAT.title}: a sample waits at most 5 ms for the bus",
                  f"{ours.worst_wait_ms:.1f} ms (mainline {peer.worst_wait_ms:.1f})",
                  ours.worst_wait_ms <= 5)
    yield Verdict(f"Touch during noise, {HAT.title}: 100 samples a second, or as many as "
                  "`ads7846` takes on an idle bus",
                  f"{ours.samples_a_second:.0f} (idle {ours.samples_when_idle:.0f}, "
                  f"peer {peer.samples_a_second:.0f})",
                  ours.samples_a_second >= min(100, 0.97 * ours.samples_when_idle))
    yield Verdict(f"A square under the finger, {HAT.title}: a median of 40 ms to the screen",
                  f"{ours.median_delay_ms:.1f} ms (mainline {peer.median_delay_ms:.1f})",
                  ours.median_delay_ms <= 40)


def interlace(results):
    for (rig, _), halved, whole in results.against_base(INTERLACED):
        yield Verdict(f"Video, {rig.title}: 1.7 times the updates, exact within two",
                      f"{halved.rate / whole.rate:.2f} times; exact {halved.settling:.1f} updates "
                      "later", halved.rate >= 1.7 * whole.rate and halved.settling <= 2)


def scan_sync(results):
    cases = {case: ours for case, ours, _ in results.against_base(SYNCED)}
    yield in_every_case(
        "`scan-sync`: no refresh mixes two frames, but for a list that moves across the scan",
        {(rig, workload): each.torn for (rig, workload), each in cases.items()
         if not rig.moves_across_scan(workload)}, 0, "d")
    yield in_every_case("`scan-sync`: under 2% of the wire's time",
                        {case: each.scan_share for case, each in cases.items()}, 0.02, ".2%")


def generic(results):
    yield in_every_case(
        "`dcs`: the ST7789V driver's bytes and time a frame, within 5%",
        {case: max(ours.bytes / known.bytes, known.rate / ours.rate)
         for case, ours, known in results.against_base(GENERIC)}, 1.05, ".3f")


def scaling(results):
    for rig, most_ms in zip(SCALED, (3, 6)):
        ours = {workload: results.pair(rig.name, workload)[0] for workload in rig.workloads}
        yield Verdict(f"{rig.title}: at most {most_ms} ms of CPU for a whole frame",
                      f"{ours['noise'].cpu_ms:.2f} ms", ours["noise"].cpu_ms <= most_ms)
        rate = min(ours["sprites"].rate, ours["dashboard"].rate)
        refresh_hz = ours["noise"].refresh_hz
        yield Verdict(f"{rig.title}: sprites and the dashboard at the refresh rate",
                      f"{rate:.1f} frames/s at {refresh_hz:.1f} Hz", rate >= FULL_RATE * refresh_hz)


def dithering(results):
    (_, *noise), (_, unchanged, _), (_, *video) = results.against_base(DITHERED)
    added_ms = noise[0].cpu_ms - noise[1].cpu_ms
    yield Verdict("`dither`: at most 0.5 ms of CPU for a whole 240x320 frame",
                  f"{added_ms:.2f} ms", added_ms <= 0.5)
    yield Verdict("`dither`: an unchanged frame sends nothing", f"{unchanged.windows:.0f} windows",
                  not unchanged.windows)
    gain = video[0].rate / video[1].rate
    yield Verdict(f"Video, {DITHERED[1].title}: a third more frames", f"{gain:.2f} times",
                  gain >= FULL_RATE * 4 / 3)


def cpu(results):
    pairs = {(rig, workload): results.pair(rig.name, workload) for rig in RIGS.values()
             if rig.hz and rig.peer and rig.host in CPU_HOSTS for workload in rig.workloads}
    shares = {case: ours.cpu_ms / peer.cpu_ms for case, (ours, peer) in pairs.items()}
    unchanged = {key: share for key, share in shares.items() if key[1] == "unchanged"}
    yield in_every_case(
        "CPU: no more than mainline on a Pi 4 or 5, for noise, unchanged frames, sprites and video",
        {(rig, workload): share for (rig, workload), share in shares.items()
         if rig.name in ("pi4", "pi5") and workload in CHEAP_WORKLOADS}, 1, ".0%")
    yield in_every_case("CPU: half of mainline's on an unchanged frame", unchanged, 0.5, ".0%")
    ours, peer = results.idle[OURS], results.idle[PEER]
    yield Verdict("An idle screen costs only a slow health poll",
                  f"{ours['bytes']:.1f} bytes and {ours['cpu_us']:.0f} µs of CPU a second, for the "
                  f"whole guest (mainline {peer['cpu_us']:.0f} µs)",
                  not ours["pixels"] and ours["bytes"] < 20)


def memory(results):
    frames = results.memory["buffer_bytes"] / WF0200_FRAME_BYTES
    yield Verdict("Memory: at most three frames in wire format", f"{frames:.2f} frames",
                  frames <= 3)
    sites = results.memory["allocations"]
    own = [function for function, module, _ in sites if module.startswith(("tftdrm", "drm_mipi"))]
    yield Verdict("No allocation per frame",
                  f"{', '.join(own) or 'none'} in the driver; "
                  f"{sum(count for *_, count in sites):.0f} a flip in all, with the DRM core's",
                  bool(sites) and not own)


def scale(results):
    for workload in ("noise", "unchanged"):
        costs = [results.pair(rig.name, workload)[0].cpu_ms * 1e6 / rig.glass.width /
                 rig.glass.height for rig in SCALE]
        yield Verdict(f"Cost linear in pixels, {workload}: 200x120, 400x240, 800x480",
                      ", ".join(f"{cost:.1f}" for cost in costs) + " ns a pixel",
                      costs[-1] <= 1.05 * min(costs))
    largest = max(results.pair(rig, "awkward")[0].largest for rig in ("spi4", "spi3"))
    yield Verdict("The planner's worst pattern: at most 1.05 frames", f"{largest:.3f} frames",
                  largest <= 1.05)


def honesty(results):
    gap = max(abs(told / counted - 1)
              for figures in results.tfttest.values() for told, counted in figures.values())
    yield Verdict("`tfttest bench` within 3% of the model's rate and bytes",
                  f"{gap:.2%} at worst", gap <= 0.03)


def of_any_case(results):
    """These can be judged from a part of the run too."""
    ours, released = results.ours(), release.rates()
    ours = {case: each for case, each in ours.items() if not case[0].altered_by}
    shown = sum(each.shown for each in ours.values())
    flipped = sum(each.frames for each in ours.values())
    yield Verdict("Every frame reaches the screen exactly", f"{shown} of {flipped}",
                  shown == flipped)

    losses = {(rig, workload): max(1 - each.rate / min(before, each.refresh_hz), 0)
              for (rig, workload), each in ours.items()
              if (before := released.get(f"{rig.name}:{workload}"))}
    if losses:
        yield in_every_case(f"At most 3% slower than release {release.COMMIT}", losses, 0.03, ".1%")

    shares = {(rig, workload): each.cpu_ms * min(each.rate, each.refresh_hz) / 1000
              for (rig, workload), each in ours.items() if rig.hz}
    if shares:
        yield in_every_case("CPU: at most a third of a core on SPI", shares, 1 / 3, ".0%")


def judge(results):
    for group in (gpio, ports, smi, wire, other_ways_to_draw, traffic, motion, touch, interlace,
                  scan_sync, generic, scaling, dithering, cpu, memory, scale, honesty, of_any_case):
        yield from group(results)
