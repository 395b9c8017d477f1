# SPDX-License-Identifier: GPL-2.0-only
"""The SPI hosts of real SoCs: each behaves as the real one does, and pictures are exact on all.

What a host must do is stated here again, by example, and not read from its profile.
"""
import errno
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from board import Board, Spec, SpiHost, pictures
from board.profiles import PROFILES
from board.tree import SPIDEV
from system.exercise import show_frame_and_windows
from system.playback import play, slow

SOCS = [name for name in PROFILES if name != "ideal"]
MODE_3 = {"spi-cpol": True, "spi-cpha": True}
MHZ = 10**6
# Commands without parameters, whose codes show the order and the framing of the bits.
CODES = bytes([0x13, 0x20, 0x21, 0x38])
NORON, INVOFF = CODES[:2]


def listener(name, host, cs=0, unwired="", props=()):
    """A chip behind spidev. With D/C low it takes each byte for a command, and notes its time."""
    return Spec(name, "st7789v", "spi4", host=host, cs=cs, wired="", unwired=f"dc {unwired}",
                compatible=SPIDEV.strip('"'), props=dict(props))


def specs_on(profile):
    def host(use):
        return SpiHost(f"{profile}_{use}_spi", profile=profile)

    return [
        Spec(f"{profile}_spi4", "wf0200", "spi4", host=host("panels")),
        Spec(f"{profile}_spi3", "h020a4", "spi3", host=host("panels"), cs=1),
        listener(profile, host("plain")),
        listener(f"{profile}_mode_3", host("plain"), cs=1, props=MODE_3),
        listener(f"{profile}_tied", host("tied"), unwired="cs", props=MODE_3),
    ]


SPECS = [
    *(spec for profile in PROFILES for spec in specs_on(profile)),
    *(listener(f"{profile}_no_dma", SpiHost(f"{profile}_no_dma_spi", profile=profile, dma=False))
      for profile in ("pi4", "am335x")),
]


@pytest.fixture(scope="module")
def board():
    # spidev serves 32 devices, and the Pi's hosts would take six of them.
    unused = "".join(f'&spi{bus} {{ status = "disabled"; }};' for bus in range(3))
    with Board(SPECS, dts=unused, cmdline="spidev.bufsiz=131072") as board:
        yield board


class Sent(NamedTuple):
    error: int
    called_ns: int
    returned_ns: int
    sleeps: int
    heard: bytes
    times_ns: list

    def clocks_a_byte(self, hz, word_bytes=1):
        return np.diff(self.times_ns[::word_bytes]).mean() * hz / 1e9 / word_bytes


def send(chip, data, hz=MHZ, word_bits=8):
    """One transfer to a listener."""
    board, known = chip.board, len(chip.model.commands)
    program = board.compile(Path(__file__).with_name("spi_send.c"))
    device = chip.device.replace("spi", "/dev/spidev")
    # From a copy, since reading the share lets the guest's clock leap.
    output = board.run(f"cp {program} {board.put('words', data)} /tmp &&"
                       f" /tmp/spi_send {device} {hz} {word_bits} /tmp/words")
    commands = chip.model.commands[known:]
    return Sent(*map(int, output.split()), bytes(each.code for each in commands),
                [each.time_ns for each in commands])


def filler(length):
    return bytes([NORON]) * length


def clock_on_the_wire(chip, asked_hz):
    before = chip.model.counters()
    send(chip, filler(1000), asked_hz)
    spent = chip.model.counters() - before
    return spent.bytes * 8e9 / spent.busy_ns


def reported_hz(chip):
    return chip.board.control(chip.spec.host.label, "reported_hz")


@pytest.mark.parametrize("profile, reached_mhz, reports", [
    ("ideal", (62.5, 15, 1.9), True),
    ("pi3", (50, 14.286, 1.887), True),
    ("pi4", (62.5, 14.706, 1.894), True),
    ("pi5", (50, 14.286, 1.887), True),
    ("allwinner", (60, 15, 1.899), True),
    ("rockchip", (50, 14.286, 1.887), False),
    ("imx", (60, 15, 1.875), True),
    ("am335x", (48, 12, 1.846), False),
])
def test_the_clock_is_rounded_down_and_only_some_hosts_say_so(board, profile, reached_mhz, reports):
    chip = board[profile]
    for asked_hz, mhz in zip((62_500_000, 15_000_000, 1_900_000), reached_mhz):
        assert clock_on_the_wire(chip, asked_hz) == pytest.approx(mhz * MHZ, rel=5e-4)
        assert reported_hz(chip) == pytest.approx(mhz * MHZ * reports, rel=5e-4)


@pytest.mark.parametrize("profile, asked_hz, reached_hz", [
    ("rockchip", 100 * MHZ, 50 * MHZ), ("imx", 3_600_000, 60 * MHZ / 18)])
def test_a_host_lacks_some_divisors(board, profile, asked_hz, reached_hz):
    assert clock_on_the_wire(board[profile], asked_hz) == pytest.approx(reached_hz, rel=5e-4)


@pytest.mark.parametrize("profile", ["ideal", "pi4"])
def test_a_change_of_the_input_clock_is_not_reported(board, profile):
    chip = board[profile]
    nominal_hz = board.control(chip.spec.host.label, "input_hz")
    board.control(chip.spec.host.label, "input_hz", nominal_hz * 0.4)
    slowed, claimed = clock_on_the_wire(chip, 62_500_000), reported_hz(chip)
    board.control(chip.spec.host.label, "input_hz", nominal_hz)
    assert (slowed, claimed) == (25 * MHZ, 62_500_000)
    assert clock_on_the_wire(chip, 62_500_000) == 62_500_000


@pytest.mark.parametrize("profile, sizes", [
    ("ideal", {8}), ("pi3", {8}), ("pi4", {8}), ("pi5", {8, 9, 16, 32}), ("allwinner", {8}),
    ("rockchip", {8, 16}), ("imx", {8, 9, 16, 32}), ("am335x", {8, 9, 16, 32})])
def test_words_of_each_size_go_top_bit_first_or_are_refused(board, profile, sizes):
    wire = CODES * 9
    for size, kind in (8, "u1"), (9, "<u2"), (16, "<u2"), (32, "<u4"):
        bits = np.unpackbits(np.frombuffer(wire, np.uint8)).reshape(-1, size)
        words = (bits @ (1 << np.arange(size)[::-1])).astype(kind)
        sent = send(board[profile], words.tobytes(), word_bits=size)
        assert (sent.error, sent.heard) == ((0, wire) if size in sizes else (errno.EINVAL, b""))


@pytest.mark.parametrize("profile", PROFILES)
def test_the_spi_core_must_split_what_is_too_long_for_the_host(board, profile):
    def transfers_for(length):
        label = board[profile].spec.host.label
        board.control(label, "transfers", 0)
        assert send(board[profile], bytes(length), 50 * MHZ).error == 0
        return board.control(label, "transfers")

    longest = {"pi3": 65532, "pi4": 65532, "rockchip": 65535}.get(profile)
    assert transfers_for(longest or 100_000) == 1
    assert not longest or transfers_for(longest + 1) == 2


@pytest.mark.parametrize("profile, cost_us", [
    ("pi3", 15), ("pi4", 10), ("pi5", 20), ("allwinner", 30), ("rockchip", 25), ("imx", 24),
    ("am335x", 50)])
def test_the_cost_of_a_transfer(board, profile, cost_us):
    def lead_us(chip):
        """From the call to the first clock, at best: an interrupt may come between."""
        runs = [send(chip, filler(2)) for _ in range(2)]
        return min(2 * each.times_ns[0] - each.times_ns[1] - each.called_ns for each in runs) / 1000

    assert lead_us(board[profile]) - lead_us(board["ideal"]) == pytest.approx(cost_us - 5, abs=1)


@pytest.mark.parametrize("name, mhz, longest_polled", [
    ("ideal", 50, 0), ("pi3", 50, 166), ("pi3", 10, 33), ("pi4", 62.5, 208), ("pi5", 50, 0),
    ("allwinner", 60, 0), ("rockchip", 50, 0), ("imx", 60, 63), ("imx", 15, 37),
    ("am335x", 1, 159)])
def test_short_transfers_spin_and_longer_ones_sleep(board, name, mhz, longest_polled):
    chip, hz = board[name], int(mhz * MHZ)
    assert send(chip, filler(longest_polled + 1), hz).sleeps == 1
    if longest_polled:
        polled = send(chip, filler(longest_polled), hz)
        assert polled.sleeps == 0 and polled.returned_ns > polled.times_ns[-1]


def test_without_dma_an_am335x_spins_for_any_length(board):
    sent = send(board["am335x_no_dma"], filler(3000))
    assert sent.sleeps == 0 and sent.returned_ns - sent.called_ns > 24e6


@pytest.mark.parametrize("name, length, word_bits, clocks", [
    ("pi3", 95, 8, 9), ("pi3", 96, 8, 8), ("pi4", 95, 8, 9), ("pi4", 96, 8, 8),
    ("pi4_no_dma", 400, 8, 9), ("imx", 40, 8, 12), ("imx", 400, 8, 12), ("imx", 400, 16, 10),
    ("imx", 400, 32, 9),
    *((name, length, 8, 8) for name in ("ideal", "pi5", "allwinner", "rockchip", "am335x")
      for length in (20, 400))])
def test_pauses_between_words(board, name, length, word_bits, clocks):
    sent = send(board[name], filler(length), 2 * MHZ, word_bits)
    assert sent.clocks_a_byte(2 * MHZ, word_bits // 8) == pytest.approx(clocks, abs=0.01)


def is_in_step(chip):
    """A stray edge before the bytes shifts them all by a bit."""
    heard = send(chip, bytes([INVOFF, INVOFF])).heard
    assert heard in (bytes([INVOFF] * 2), bytes([INVOFF >> 1] * 2))
    return heard[0] == INVOFF


@pytest.mark.parametrize("profile", PROFILES)
def test_without_chip_select_a_late_polarity_costs_the_framing_until_a_reset(board, profile):
    chip = board[f"{profile}_tied"]
    chip.control("upset", 1)
    assert is_in_step(chip) == is_in_step(chip) == (profile in ("ideal", "rockchip", "am335x"))
    chip.control("upset", 1)
    assert is_in_step(chip)


@pytest.mark.parametrize("profile", PROFILES)
def test_a_polarity_applied_after_chip_select_spoils_one_message(board, profile):
    assert is_in_step(board[profile])
    chip = board[f"{profile}_mode_3"]
    assert is_in_step(chip) == (profile not in ("pi5", "allwinner", "rockchip"))
    assert is_in_step(chip)


def test_the_environment_chooses_for_hosts_that_name_no_profile(monkeypatch):
    monkeypatch.setenv("TFTDRM_HOST", "pi5")
    assert SpiHost("plain").facts == PROFILES["pi5"]
    assert SpiHost("named", profile="imx").facts == PROFILES["imx"]
    assert SpiHost("small", max_transfer=64).facts == PROFILES["pi5"]._replace(max_transfer=64)
    monkeypatch.setenv("TFTDRM_HOST", "pi6")
    with pytest.raises(ValueError, match="pi6; choose from ideal pi3"):
        SpiHost("plain").properties()
    monkeypatch.delenv("TFTDRM_HOST")
    assert SpiHost("plain").facts == PROFILES["ideal"]


@pytest.mark.parametrize("bus", ["spi4", "spi3"])
@pytest.mark.parametrize("profile", [soc if soc in ("pi4", "imx") else slow(soc) for soc in SOCS])
def test_the_console_and_full_small_and_scrolled_frames_are_exact(board, profile, bus):
    panel = board[f"{profile}_{bus}"]
    width, height = panel.size
    page = pictures.noise(width, height + 50, seed=99)
    with panel.bound():
        board.run(f"echo {panel.name} >/dev/tty1")
        console = panel.fb_picture()
        assert console.any()
        panel.assert_shows(console)
        with panel.client() as kms:
            show_frame_and_windows(panel, kms, [(0, 0, 1, 1), (5, 7, 7, 1), (10, 11, 57, 23)])
            scrolls = panel.statistics()["scrolls"]
            play(panel, kms, [page[top:top + height] for top in (0, 13, 50)])
            assert panel.statistics()["scrolls"] == scrolls + 2
    panel.model.assert_clean()
