# SPDX-License-Identifier: GPL-2.0-only
"""What a client's frames cost, how they are paced, and what the device says of itself."""
import pytest

from board import Board, Spec, SpiHost, pictures
from system.exercise import cost, driven
from system.playback import events_per_second, play

FRAME_BYTES = 240 * 320 * 2
# For the tests that need the very clock that they ask for.
EXACT = SpiHost("exact_spi", profile="ideal")
SPECS = [
    Spec("fast", "wf0200", "spi4"),
    Spec("turned", "wf0200", "spi3", 90),
    Spec("deep", "wf0200", "spi4", 270, "r6x2g6x2b6x2"),
    Spec("slow", "h020a4", "spi4"),
    Spec("overclocked", "wf0200", "spi4", props={"spi-max-frequency": 125_000_000},
         host=EXACT),
    Spec("exact", "wf0200", "spi4", host=EXACT, cs=1),
    Spec("wf35u", "wf35u", "spi3"),
    Spec("wf52q", "wf52q", "8080-16", 90),
]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS, modules=["vgem"]) as board:
        yield board


@pytest.mark.parametrize("name", ["fast", "turned", "deep"])
@pytest.mark.parametrize("format", ["rgb565", "xrgb8888", "argb8888"])
def test_client_formats_in_a_larger_padded_framebuffer(board, name, format):
    panel = board[name]
    width, height = panel.size
    large = pictures.noise(width + 37, height + 21)
    seen = pictures.unpack(pictures.pack(large, format), format)
    with driven(panel) as kms:
        buffer = kms.buffer(large, format, pitch=2048)
        for x, y in (0, 0), (37, 21), (1, 2):
            kms.flip(buffer, pan=(x, y))
            panel.assert_shows(seen[y:y + height, x:x + width])


@pytest.mark.parametrize("name", ["fast", "turned"])
@pytest.mark.parametrize("way", ["damage", "dirty-fb", "whole dirty-fb"])
def test_changes_that_a_client_announces(board, name, way):
    panel, clips = board[name], [(3, 5, 11, 7), (200, 180, 9, 31)]
    image = pictures.noise(*panel.size)
    changed = pictures.inverted_in(image, *clips)
    with driven(panel) as kms:
        buffer = kms.buffer(image)
        kms.flip(buffer)
        kms.draw(buffer, changed)
        sent = cost(panel, {"damage": lambda: kms.flip(buffer, damage=clips),
                            "dirty-fb": lambda: kms.dirty(buffer, clips),
                            "whole dirty-fb": lambda: kms.dirty(buffer)}[way])
        panel.assert_shows(changed)
    assert (sent.windows, sent.pixels) == (2, 11 * 7 + 9 * 31)


def test_imported_buffer(board):
    panel = board["turned"]
    vgem = board.run("cd /sys/devices/*/vgem/drm && ls -d card*").strip()
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        kms.show(image, exporter=f"/dev/dri/{vgem}")
        panel.assert_shows(image)


@pytest.mark.parametrize("name", ["fast", "turned", "wf35u", "wf52q"])
def test_an_unchanged_frame_sends_no_pixels(board, name):
    panel = board[name]
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        kms.show(image)
        sent = cost(panel, lambda: kms.show(image))
        panel.assert_shows(image)
    assert (sent.windows, sent.pixels) == (0, 0)


def sprite_frames(size, count):
    background = pictures.noise(*size)
    return [pictures.inverted_in(background, (2 * step, 10 + step, 16, 16),
                                 (200 - step, 210 - 2 * step, 16, 16)) for step in range(count)]


@pytest.mark.parametrize("name", ["fast", "turned", "slow"])
def test_two_sprites_move_at_the_refresh_rate_on_few_bytes(board, name):
    panel = board[name]
    with driven(panel) as kms:
        playback = play(panel, kms, sprite_frames(panel.size, 16))
    assert playback.bytes_per_frame < 0.03 * FRAME_BYTES
    assert events_per_second(playback.flips) == pytest.approx(kms.mode.refresh_hz, rel=0.01)


def noise_frames(panel):
    return [pictures.noise(*panel.size, seed) for seed in range(10)]


def test_flips_are_no_faster_than_the_refresh_rate(board):
    panel = board["overclocked"]
    with driven(panel, allow=["pixel-clock"]) as kms:
        flips = play(panel, kms, noise_frames(panel)).flips
    assert events_per_second(flips) == pytest.approx(kms.mode.refresh_hz, rel=0.01)


def test_flips_are_not_rounded_down_to_a_fraction_of_the_refresh_rate(board):
    panel = board["exact"]
    with driven(panel) as kms:
        flips = play(panel, kms, noise_frames(panel) * 2).flips
    # The first few events still fall on vblanks, and the rest follow the wire.
    assert 45 < events_per_second(flips[8:]) <= 62_500_000 / 8 / FRAME_BYTES


def test_a_client_is_at_most_one_frame_ahead_of_the_wire(board):
    panel = board["slow"]
    with driven(panel) as kms:
        flips = play(panel, kms, noise_frames(panel)).flips
    # The event of each flip finds the frame before it complete on the glass.
    assert all(shown <= flip.done_ns for shown, flip in zip(panel.model.shown_at(), flips))


@pytest.mark.parametrize("name, millimetres", [
    ("fast", (31, 41)), ("turned", (41, 31)), ("slow", (31, 41)), ("wf35u", (49, 73)),
    ("wf52q", (34, 127))])
def test_the_mode_has_the_true_size_and_rate(board, name, millimetres):
    panel = board[name]
    with driven(panel) as kms:
        kms.show(pictures.solid(*panel.size, 0))
        assert (kms.mode.width_mm, kms.mode.height_mm) == millimetres
        assert kms.mode.refresh_hz == pytest.approx(panel.model.refresh_hz, rel=0.002)


@pytest.mark.parametrize("name", ["fast", "turned", "wf35u"])
def test_counters_agree_with_the_wire(board, name):
    panel = board[name]
    frames = sprite_frames(panel.size, 4)
    with driven(panel) as kms:
        kms.show(frames[0])
        panel.settle()
        before = panel.statistics()
        sent = cost(panel, lambda: kms.flip([kms.buffer(frame) for frame in frames]))
        grown = {name: value - before[name] for name, value in panel.statistics().items()}
    assert sent.windows > 0
    assert [grown[name] for name in ("frames", "windows", "bytes", "errors")] == [
        len(frames), sent.windows, sent.bytes, 0]


def test_a_failed_transfer_is_counted(board):
    panel = board["fast"]
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size, 1))
        board.control(panel.spec.host.label, "fail_at", 1)
        kms.show(pictures.noise(*panel.size, 2))
        panel.settle()
        assert panel.statistics()["errors"] == 1
