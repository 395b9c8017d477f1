# SPDX-License-Identifier: GPL-2.0-only
"""Runs the benchmark. A whole run rewrites the figures in docs/performance.md.

The exit status is 1 if a target is missed.
"""
import argparse
import functools
import os
import sys
from concurrent.futures import ProcessPoolExecutor

from board import Board

from . import peers, ports, release, report, targets, touch
from .measure import Player, show_cursor
from .ports import PORT_RIGS
from .rigs import FBTFT, OURS, PEER, RIGS, SMI

# The tests hide the console's cursor. A user's blinks.
USERS_DEFAULTS = "vt.global_cursor_default=1"


def case(text):
    name, _, workloads = text.partition(":")
    rigs = {**RIGS, **PORT_RIGS}
    if name not in rigs:
        raise argparse.ArgumentTypeError(f"no rig is called '{name}'; use {', '.join(rigs)}")
    rig = rigs[name]
    chosen = workloads.split(",") if workloads else rig.workloads
    if set(chosen) - set(rig.workloads):
        raise argparse.ArgumentTypeError(f"{name} plays {', '.join(rig.workloads)}")
    return rig, chosen


def take_extras(player, results):
    if player.rig in SMI:
        results.buffer_bytes[player.rig.name] = player.panel.statistics()["buffer_bytes"]
    if player.rig.name == "h020a4":
        results.idle[player.driver] = player.idle()
    if player.rig.name == "spi4":
        results.mapped[player.driver] = player.mapped_rate()
    if player.rig.name == "spi4" and not player.on_fbdev:
        results.dirty[player.driver] = {count: player.dirty_ms(count) for count in (10, 100)}
    if (player.rig.name, player.driver) == ("spi4", OURS):
        results.slow_client = player.watch("noise", drawing_ms=10).rate
        results.memory = player.memory()


def measure(player, workloads, results, whole_run):
    board, rig = player.board, player.rig
    if player.on_fbdev:
        peers.reload_fbtft(board)
    show_cursor(board, not player.on_fbdev)
    if rig.oscillator_ppm:
        player.panel.control("oscillator_ppm", rig.oscillator_ppm)
    with player.panel.bound():
        figures = {workload: player.watch(workload) for workload in workloads}
        if whole_run:
            take_extras(player, results)
        if rig.product:
            results.touch[player.driver] = touch.measure(player)
            print(f"{rig.name:19} touch     {player.driver}: "
                  f"{report.touch_line(results.touch[player.driver])}", flush=True)
        board.control(".", "logging", 0)
        for workload, each in figures.items():
            player.time(workload, each)
            results.figures[rig.name, workload, player.driver] = each
            print(f"{rig.name:19} {workload:9} {player.driver}: {report.line(rig, each)}",
                  flush=True)
    board.control(".", "logging", 1)


def measure_tfttest(player):
    # Bound anew: once the picture has scrolled, a whole frame takes two windows.
    with player.panel.bound():
        return {name: player.tfttest(name) for name in ("noise", "sprites", "dashboard")}


def measure_port(board, rig, results):
    # The band is lower than a character, where the cursor crashes the other drivers.
    show_cursor(board, False)
    for way in rig.ways:
        figures = ports.measure(board, rig, way, results.figures[rig.smi.name, "noise", OURS])
        results.ports[rig.name, way] = figures
        print(f"{rig.name:14} {way:8}: {figures.rate:5.1f} frames/s {figures.cpu_ms:8.3f} CPU ms",
              flush=True)


def runs_for(chosen, whole_run):
    """{(rig, driver): workloads}"""
    runs = {}
    for rig, workloads in chosen.items():
        if rig.name in PORT_RIGS:
            runs[rig.smi, OURS] = workloads
            continue
        runs[rig, OURS] = workloads
        if rig.peer:
            peer = rig.base or rig, PEER
            runs[peer] = tuple(dict.fromkeys((*runs.get(peer, ()), *workloads)))
    if whole_run and RIGS["spi4"] in chosen:
        runs[RIGS["spi4"], FBTFT] = ()
    return runs


def boot_and_measure(chosen, whole_run=True, released=None):
    """chosen: {rig: workloads}. With the `released` modules, only they are measured."""
    runs = {(rig, driver): workloads for (rig, driver), workloads
            in runs_for(chosen, whole_run).items() if driver == OURS or not released}
    port_rigs = [rig for rig in chosen if rig.name in PORT_RIGS]
    specs, files = zip(*(rig.spec(driver) for rig, driver in runs))
    specs += tuple(rig.spec(way) for rig in port_rigs for way in rig.ways)

    results = targets.Results()
    with Board(list(specs), modules=[*peers.MODULES_NEEDED, peers.HAT_DRIVER],
               cmdline=USERS_DEFAULTS, drivers=released,
               files={path: data for each in files for path, data in each.items()}) as board:
        results.kernel = board.run("uname -r").strip()
        for (rig, driver), workloads in runs.items():
            measure(Player(board, rig, driver), workloads, results, whole_run)
        for rig in port_rigs:
            measure_port(board, rig, results)
        if whole_run and RIGS["spi4"] in chosen:
            results.tfttest = measure_tfttest(Player(board, RIGS["spi4"], OURS))
    return results


def boots():
    """All cases, in parts that need nothing of each other. The longest go first."""
    parts = {"8080": {rig: rig.workloads for rig in PORT_RIGS.values()}, "wf35u": {}, "h020a4": {}}
    for rig in RIGS.values():
        part = "8080" if not rig.hz else rig.panel if rig.host == "ideal" else "socs"
        parts.setdefault(part, {})[rig] = rig.workloads
    return list(parts.values())


def measure_in_parts(parts, **options):
    results = targets.Results()
    with ProcessPoolExecutor(min(len(parts), len(os.sched_getaffinity(0)))) as pool:
        for part in pool.map(functools.partial(boot_and_measure, **options), parts):
            results.add(part)
    return results


def measure_release():
    """For when the method or the board has changed."""
    parts = [{rig: workloads for rig, workloads in part.items() if rig.released}
             for part in boots()]
    release.save(measure_in_parts(list(filter(None, parts)), whole_run=False,
                                  released=release.modules()))


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("cases", nargs="*", type=case, metavar="RIG[:WORKLOAD,...]",
                        help="measure only these, and write nothing")
    parser.add_argument("--release", action="store_true",
                        help=f"measure release {release.COMMIT} again, into {release.RATES.name}")
    args = parser.parse_args(arguments)
    if args.release:
        measure_release()
        return 0

    if args.cases:
        verdicts = list(targets.of_any_case(boot_and_measure(dict(args.cases), whole_run=False)))
    else:
        results = measure_in_parts(boots())
        verdicts = list(targets.judge(results))
        print(f"Wrote {report.write(results, verdicts)}")
    for verdict in verdicts:
        print(f"{'holds ' if verdict.holds else 'MISSED'} {verdict.target}: {verdict.measured}")
    return 0 if all(verdict.holds for verdict in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
