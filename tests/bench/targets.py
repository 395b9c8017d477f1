# SPDX-License-Identifier: GPL-2.0-only
"""The project's speed and memory targets, held against a run's figures."""
from dataclasses import dataclass, field
from typing import NamedTuple

from .ports import PORT, PORT_RIGS
from .rigs import FBTFT, OURS, PEER, RIGS, SCALE, SMI, SOCS

WF0200_FRAME_BYTES = 240 * 320 * 2
# A rate is the time between two frames' last pixels, which shifts with where they lie.
FULL_RATE = 0.99
CPU_HOSTS = ("ideal", "pi4", "pi5")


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

    def pair(self, rig, workload):
        return self.figures[rig, workload, OURS], self.figures.get((rig, workload, PEER))


class Verdict(NamedTuple):
    target: str
    measured: str
    holds: bool


def gpio(results):
    for rig, chip, goal, least in (("gpio-single", "one line a call, as on a Pi", "faster than", 1),
                                   ("gpio-multiple", "several lines a call", "3 times", 3)):
        ours, peer = results.pair(rig, "noise")
        yield Verdict(f"8080 on GPIOs, {chip}: {goal} fbtft",
                      f"{ours.rate / peer.rate:.2f} times", ours.rate > least * peer.rate)


def ports(results):
    for rig in PORT_RIGS.values():
        rate = results.ports[rig.name, PORT].rate
        least = rig.least_rate or FULL_RATE * results.pair(rig.smi.name, "noise")[0].refresh_hz
        goal = f"{rig.least_rate} frames/s" if rig.least_rate else "the refresh rate"
        yield Verdict(f"Noise, {rig.title}: {goal}", f"{rate:.1f} frames/s", rate >= least)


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
    for rig in (RIGS[name] for name in ("spi4", "spi3", "h020a4", "wf35u", "pi4", "pi5")):
        ours, peer = results.pair(rig.name, "noise")
        limit = rig.wire_limit()
        yield Verdict(f"Noise, {rig.title}: 98% of the wire, never behind the peer",
                      f"{ours.rate / limit:.1%} (peer {peer.rate / limit:.1%})",
                      ours.rate >= max(0.98 * limit, peer.rate))
    share = results.slow_client / RIGS["spi4"].wire_limit()
    yield Verdict("Noise from a client that draws for 10 ms: the wire is still 98% full",
                  f"{share:.1%}", share >= 0.98)
    leads = {rig.title: min(ours.rate / peer.rate for ours, peer in
                            (results.pair(rig.name, workload) for workload in rig.workloads))
             for rig in SOCS}
    closest = min(leads, key=leads.get)
    yield Verdict("Every SoC's SPI host: no slower than the peer",
                  f"at worst {leads[closest]:.2f} times ({closest})", leads[closest] >= 1)


def other_ways_to_draw(results):
    for count, ours in results.dirty[OURS].items():
        peer = results.dirty[PEER][count]
        yield Verdict(f"{count} DirtyFB calls of 8x8 pixels: no slower than the peer",
                      f"{ours:.2f} ms (peer {peer:.2f})", ours <= peer)
    rates, refresh_hz = results.mapped, results.pair("spi4", "noise")[0].refresh_hz
    yield Verdict("A block drawn 60 times a second through `mmap` of fbdev: the refresh rate",
                  f"{rates[OURS]:.1f} frames/s at {refresh_hz:.1f} Hz (peer {rates[PEER]:.1f}, "
                  f"fbtft {rates[FBTFT]:.1f})", rates[OURS] >= FULL_RATE * refresh_hz)


def traffic(results):
    for rig, workload, title, least in (
            ("spi4", "sprites", "Sprites", 40), ("spi4", "dashboard", "Dashboard", 15),
            ("spi4", "scroll", "Scrolling text, rotation 0", 10),
            ("spi4-180", "scroll", "Scrolling text, rotation 180", 10)):
        ours, peer = results.pair(rig, workload)
        yield Verdict(f"{title}: {least} times fewer bytes", f"{peer.bytes / ours.bytes:.1f} times",
                      peer.bytes >= least * ours.bytes)
    for rig in ("h020a4", "wf35u"):
        ours, _ = results.pair(rig, "dashboard")
        yield Verdict(f"Dashboard, {RIGS[rig].title}: the full refresh rate",
                      f"{ours.rate:.1f} frames/s at {ours.refresh_hz:.1f} Hz",
                      ours.rate >= FULL_RATE * ours.refresh_hz)


def cpu(results):
    shares = {(rig, workload): results.figures[rig, workload, OURS].cpu_ms / peer.cpu_ms
              for (rig, workload, driver), peer in results.figures.items()
              if driver == PEER and RIGS[rig].hz and RIGS[rig].host in CPU_HOSTS}
    unchanged = {key: share for key, share in shares.items() if key[1] == "unchanged"}
    for target, cases, most in (("no more than the peer on any workload", shares, 1),
                                ("half the peer's on an unchanged frame", unchanged, 0.5)):
        rig, workload = worst = max(cases, key=cases.get)
        within = sum(share <= most for share in cases.values())
        yield Verdict(f"CPU: {target}",
                      f"{within} of {len(cases)} cases; at worst {cases[worst]:.0%} "
                      f"({workload}, {RIGS[rig].title})", within == len(cases))
    ours, peer = results.idle[OURS], results.idle[PEER]
    yield Verdict("An idle screen costs only a slow health poll",
                  f"{ours['bytes']:.1f} bytes and {ours['cpu_us']:.0f} µs of CPU a second, for the "
                  f"whole guest (peer {peer['cpu_us']:.0f} µs)",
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
    ours = [each for (*_, driver), each in results.figures.items() if driver == OURS]
    shown, flipped = sum(each.shown for each in ours), sum(each.frames for each in ours)
    yield Verdict("Every frame reaches the glass exactly", f"{shown} of {flipped}",
                  shown == flipped)


def judge(results):
    for group in (gpio, ports, smi, wire, other_ways_to_draw, traffic, cpu, memory, scale, honesty):
        yield from group(results)
