# SPDX-License-Identifier: GPL-2.0-only
"""The hats' converter, the chips behind it, and what their makers' set-ups get away with."""
import numpy as np
import pytest

from models import Glass
from models.host import SPI_DC, SPI_DC_MOVED, SPI_READ, Host

PLAIN = Glass(320, 480)
RED, GREEN = "ff0000", "00ff00"


def hat(name="ili9486", **options):
    return Host(name, "spi16", **options).start()


def clock_out(host, text, flags=SPI_DC, bits=8):
    words = np.array([int(word, 16) for word in text.split()])
    return host.transfer(words, bits, flags, host.hz)


def dots(panel):
    """{(x, y): colour} of all that is not black."""
    picture = panel.picture()
    return {(x, y): bytes(picture[y, x]).hex()
            for y, x in np.argwhere(picture.any(axis=2)).tolist()}


def writing(**options):
    """A hat that waits for the pixels at (3, 5) and (4, 5)."""
    return hat(glass=PLAIN, **options).window(3, 5, 2, 1).send("2c")


@pytest.mark.parametrize("name", ["ili9341", "ili9486", "ili9488", "st7796"])
def test_a_window_is_22_bytes_and_a_pixel_one_word(name):
    host = hat(name, glass=Glass(240, 320))
    before = host.panel.counters()
    for command, parameters in [("00 2a", "00 00 00 03 00 00 00 04"),
                                ("00 2b", "00 00 00 05 00 00 00 05"), ("00 2c", "f8 00 07 e0")]:
        clock_out(clock_out(host, command, 0), parameters).pin("cs", 1).pin("cs", 0)
    assert dots(host.panel) == {(3, 5): RED, (4, 5): GREEN}
    assert (host.panel.counters() - before).bytes == 22 + 4
    host.panel.assert_clean()


@pytest.mark.parametrize("bits, transfers", [(16, ["f800 07e0"]), (32, ["f80007e0"]),
                                             (8, ["f8", "00 07", "e0"])])
def test_only_the_bits_count_while_cs_stays_low(bits, transfers):
    host = writing()
    for words in transfers:
        clock_out(host, words, bits=bits)
    assert dots(host.panel) == {(3, 5): RED, (4, 5): GREEN}
    host.panel.assert_clean()


def test_a_stray_byte_shifts_all_until_cs_rises():
    host = clock_out(writing(), "00 f8 00 07 e0").pin("cs", 1).pin("cs", 0)
    assert dots(host.panel) == {(3, 5): "001cc6", (4, 5): "000039"}
    assert host.panel.rules_broken() == {"partial-word"}
    assert dots(clock_out(host.send("2c"), "f8 00 07 e0").panel) == {(3, 5): RED, (4, 5): GREEN}


def test_a_command_of_one_byte_never_reaches_the_chip():
    host = clock_out(hat(), "28", 0).pin("cs", 1)
    assert host.panel.display_on and host.panel.rules_broken() == {"partial-word"}


def test_dc_that_rises_inside_a_command_makes_it_a_pixel():
    host = clock_out(clock_out(writing(), "00", 0), "1f")
    assert dots(host.panel) == {(3, 5): "0000ff"}
    assert host.panel.rules_broken() == {"dc-moved"}


def test_dc_that_falls_early_makes_the_last_pixel_a_command():
    host = clock_out(writing(), "f8 00 00 28", SPI_DC | SPI_DC_MOVED)
    assert not host.panel.display_on and host.panel.rules_broken() == {"dc-moved"}


@pytest.mark.parametrize("mode", [1, 2, 3])
def test_any_mode_but_0_loses_a_bit(mode):
    host = writing()
    host.mode = mode
    assert dots(clock_out(host, "f8 00 07 e0").panel) == {(3, 5): "7b8200", (4, 5): "007d84"}
    assert host.panel.rules_broken() == {"spi-mode"}


def test_a_read_writes_zeros():
    host = clock_out(clock_out(writing(), "f8 00").send("2c"), "ff ff", SPI_DC | SPI_READ)
    assert not dots(host.panel) and host.panel.rules_broken() == {"unreadable"}


@pytest.mark.parametrize("fast, hz", [(False, 32_000_000), (True, 125_000_000)])
def test_the_converter_limits_the_clock(fast, hz):
    host = writing(fast_converter=fast)
    host.hz = hz
    host.data([0]).panel.assert_clean()
    host.hz += 1_000_000
    assert host.data([0]).panel.rules_broken() == {"pixel-clock"}


@pytest.mark.parametrize("slip", ["a7", "f4 01 02", "c2", "c0 11", "b4 00 00", "35", "11 00",
                                  "20 00", "29 00"])
def test_a_makers_slip_is_noted_and_does_no_harm(slip):
    host = hat(glass=PLAIN).send(slip).wait(5).send("2c").data([0xf800])
    assert dots(host.panel) == {(0, 0): RED} and len(host.panel.slips) == 1
    host.panel.assert_clean()
    assert hat(tolerant=False).send(slip).wait(5).send("13").panel.rules_broken()


@pytest.mark.parametrize("fault", ["2a 00 00", "36", "3a 55 55"])
def test_the_standard_commands_must_still_be_whole(fault):
    assert hat().send(fault, "13").panel.rules_broken() == {"parameter-count"}


def test_a_short_command_of_the_makers_takes_effect():
    host = hat("st7796", glass=PLAIN).send("b6 20 22", "2c").data([0xf800])
    assert dots(host.panel) == {(319, 0): RED}


@pytest.mark.parametrize("setting, hz", [([], 70), (["b1 a0"], 62), (["b1 d1 11"], 48)])
def test_the_ili9486_refreshes_as_b1h_says(setting, hz):
    assert hat().send(*setting).panel.refresh_hz == pytest.approx(hz)


def test_the_ili9486_has_no_rgb565_on_its_own_serial_port():
    host = Host("ili9486", "spi4").start().send("3a 55", "2c 00 00")
    assert host.panel.rules_broken() == {"format"}


@pytest.mark.parametrize("setting, seen", [
    (["b9 ff 83 57", "cc 05"], {(0, 0): RED}), (["cc 05"], {(0, 479): "0000ff"})])
def test_the_hx8357d_turns_its_gates_and_colours_once_unlocked(setting, seen):
    host = Host("hx8357d", "spi4").start().send(*setting, "36 c0", "2c f8 00")
    assert dots(host.panel) == seen


@pytest.mark.parametrize("name", ["ili9486", "hx8357d"])
def test_all_480_rows_scroll(name):
    host = hat(name, glass=PLAIN).window(0, 5, 1, 1).send("2c").data([0xf800])
    assert dots(host.send("33 00 00 01 e0 00 00", "37 00 0a").panel) == {(0, 475): RED}
    host.panel.assert_clean()
