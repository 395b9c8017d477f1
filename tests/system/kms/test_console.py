# SPDX-License-Identifier: GPL-2.0-only
"""The console on glass of any shape, and its return after a program."""
import random

import pytest

from board import Board, Spec, pictures
from models import Glass
from system.exercise import cost
from system.playback import slow, slow_but
from system.sweep import assert_console_and_clients_are_exact, random_spec

ODD = Spec("odd", "st7789v", "spi4", glass=Glass(135, 240, x=52, y=40))
SWEEP = [random_spec(seed, largest=200) for seed in range(36)]
HANDED_OVER = [Spec("fast", "wf0200", "spi4"), Spec("slow", "h020a4", "spi3", 90),
               Spec("with_te", "wf0200", "spi4", wired="reset backlight te")]
UPRIGHT = [HANDED_OVER[0], HANDED_OVER[2], Spec("three_wires", "wf35u", "spi3")]
SLIVERS = [Spec("low", "st7789v", "spi4", glass=Glass(240, 4)),
           Spec("narrow", "st7789v", "spi4", glass=Glass(4, 320))]
BYTES_A_PIXEL = {"spi4": 2, "spi3": 3 * 9 / 8}


@pytest.fixture(scope="module")
def board():
    with Board([ODD, *SWEEP, *HANDED_OVER, UPRIGHT[-1], *SLIVERS]) as board:
        yield board


@pytest.mark.parametrize("name", ["odd", *slow_but(SWEEP, *(each.name for each in SWEEP[:9]))])
def test_any_glass_has_a_console(board, name):
    assert_console_and_clients_are_exact(board[name])


@pytest.mark.parametrize("name", slow_but(HANDED_OVER, "fast", "slow"))
def test_the_console_follows_a_program_with_no_reset_and_no_black_frame(board, name):
    panel = board[name]
    image = pictures.noise(*panel.size)
    with panel.bound():
        board.run(r"printf '\033c\033[44m\033[2Jconsole' >/dev/tty1")
        console = panel.fb_picture()
        with panel.client() as kms:
            kms.show(image)
            panel.assert_shows(image)
            before, events = panel.model.counters(), len(panel.model.events)
        panel.assert_shows(console)
        spent = panel.model.counters() - before
        assert spent.resets == 0 and len(panel.model.events) == events
        assert spent.pixels <= image[:, :, 0].size
    panel.model.assert_clean()


def test_the_cursor_blinks_and_does_not_disturb_a_program(board):
    """The other tests hide it, since a glass that never rests cannot be compared."""
    panel = board["fast"]
    image = pictures.noise(*panel.size)
    with panel.bound():
        board.run(r"printf '\033c\033[?25h' >/dev/tty1; sleep 1")
        before = panel.model.counters()
        board.sleep(2)
        blinks = panel.model.counters() - before
        assert 8 <= blinks.windows <= 11 and blinks.pixels <= blinks.windows * 8 * 16

        with panel.client() as kms:
            kms.show(image)
            board.sleep(1)
            panel.assert_shows(image)
        board.run(r"printf '\033c' >/dev/tty1")
    panel.model.assert_clean()


@pytest.mark.parametrize("name", [spec.name for spec in SLIVERS])
def test_a_screen_smaller_than_a_character_survives_the_cursor(board, name):
    panel = board[name]
    board.run(r"printf '\033c\033[?25h' >/dev/tty1")
    with panel.bound():
        board.run(r"printf 'one\ntwo\n' >/dev/tty1; sleep 1; printf '\033c' >/dev/tty1")
        panel.assert_shows(panel.fb_picture())


def prose(count, columns):
    """Lines from a third of the screen's width to all of it."""
    rng = random.Random(1)
    lengths = (rng.randrange(columns // 3, columns) for _ in range(count))
    return "".join("".join(rng.choices("etaoinshrdlucmfgpy   ", k=k)) + "\n" for k in lengths)


@pytest.mark.parametrize("pause_ms", [200, slow(50), 16])
@pytest.mark.parametrize("name", slow_but(UPRIGHT, "fast"))
def test_a_new_line_costs_little_more_than_its_row(board, name, pause_ms, record_property):
    panel, count = board[name], 30
    with panel.bound():
        rows, columns = map(int, board.run("stty size </dev/tty1").split())
        text = board.put("prose", prose(rows + 5 + count, columns))

        def echo(select):
            board.run(rf"""exec >/dev/tty1; printf '\033[?25h'
                           {select} {text} | while IFS= read -r line; do
                               echo "$line"; usleep {pause_ms * 1000}
                           done
                           printf '\033[?25l'""")

        board.run(r"printf '\033c' >/dev/tty1")
        echo(f"head -n {rows + 5}")
        spent = cost(panel, lambda: echo(f"tail -n {count}"))
        panel.assert_shows(panel.fb_picture())
        width, height = panel.size

    row_bytes = width * height / rows * BYTES_A_PIXEL[panel.spec.bus]
    record_property("rows a line", spent.bytes / count / row_bytes)
    assert spent.bytes <= 1.5 * row_bytes * count
    panel.model.assert_clean()
