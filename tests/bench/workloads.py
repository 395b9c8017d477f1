# SPDX-License-Identifier: GPL-2.0-only
"""The frames that the benchmark plays. Each workload is f(width, height, count) -> pictures."""
import functools
import lzma
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

CAPTURES = Path(__file__).parent / "captures"
SPRITE_SIZE, SQUARE_SIZE = 24, 48
LINE_HEIGHT = 12
LIST_BARS, GTK_BARS, CHART_SIDES = (30, 40), (48, 48), (28, 56)
GTK_SIZES = ((240, 320), (320, 240), (320, 480), (480, 320))
WORDS = ("usb eth0 link up mounted root device new found driver probe ok started service timer "
         "session opened for user reached target network listening on socket").split()


class Region(NamedTuple):
    """A band of the picture that moves as a whole, by the rows or columns that stand around it."""
    before: int
    after: int
    sideways: bool = False

    def along_scan(self, rotation):
        return self.sideways == bool(rotation % 180)


REGIONS = {"list": Region(*LIST_BARS), "gtk": Region(*GTK_BARS), "scroll": Region(0, 0),
           "terminal": Region(0, LINE_HEIGHT), "chart": Region(*CHART_SIDES, sideways=True)}


def random_picture(rng, width, height):
    return rng.integers(0, 256, (height, width, 3), np.uint8)


def backdrop(width, height):
    """A gradient, so that no driver gains from a flat background."""
    y, x = np.mgrid[:height, :width]
    return np.dstack([x * 160 // width, y * 160 // height,
                      200 - (x + y) * 120 // (width + height)]).astype(np.uint8)


def lettering(text, width):
    """A mask of one line of text."""
    image = Image.new("1", (width, LINE_HEIGHT))
    ImageDraw.Draw(image).text((0, 0), text, 1, ImageFont.load_default())
    return np.asarray(image)


def write(picture, x, y, text, colour):
    area = picture[y:y + LINE_HEIGHT, x:]
    area[lettering(text, area.shape[1])[:len(area)]] = colour


def noise(width, height, count):
    """Every pixel is random in every frame."""
    rng = np.random.default_rng(1)
    return [random_picture(rng, width, height) for _ in range(count)]


def unchanged(width, height, count):
    """The same picture is flipped again and again."""
    return noise(width, height, 1) * count


def bounce(distance, room):
    return abs((distance + room) % (2 * room) - room)


def sprites(width, height, count):
    """Two textured 24x24 sprites cross a gradient at 2 to 3 pixels a frame on each axis."""
    rng = np.random.default_rng(2)
    movers = [(random_picture(rng, SPRITE_SIZE, SPRITE_SIZE), *course)
              for course in ((10, 20, 3, 2), (width - 50, height - 60, -2, -3))]
    frames = [backdrop(width, height) for _ in range(count)]
    for step, frame in enumerate(frames):
        for texture, x, y, dx, dy in movers:
            x = bounce(x + dx * step, width - SPRITE_SIZE)
            y = bounce(y + dy * step, height - SPRITE_SIZE)
            frame[y:y + SPRITE_SIZE, x:x + SPRITE_SIZE] = texture
    return frames


def dashboard(width, height, count):
    """Six fields of four digits, each 12x24 pixels; every field is random in every frame."""
    rng = np.random.default_rng(3)
    frames = [backdrop(width, height) for _ in range(count)]
    for frame in frames:
        for field, label in enumerate(("rpm", "km/h", "oil", "volts", "amps", "fuel")):
            x, y = field % 2 * width // 2 + 16, field // 2 * height // 3 + 2
            write(frame, x, y, label, 255)
            digits = lettering(f"{rng.integers(10000):04}", 24).repeat(2, 0).repeat(2, 1)
            frame[y + 14:y + 14 + 2 * LINE_HEIGHT, x:x + 48][digits] = (255, 220, 40)
    return frames


def scroll(width, height, count):
    """A screen full of log text moves up by one 12-pixel line in every frame."""
    rng = np.random.default_rng(4)
    lines = [f"[{number * 0.731:7.3f}] " + " ".join(rng.choice(WORDS, rng.integers(3, width // 24)))
             for number in range(count + height // LINE_HEIGHT + 1)]
    page = np.vstack([lettering(line, width) for line in lines])
    page = np.where(page[:, :, None], np.uint8(200), np.zeros(3, np.uint8))
    return [page[step * LINE_HEIGHT:][:height] for step in range(count)]


def video(width, height, count):
    """Moving waves with grain fill the middle half of the screen."""
    rng = np.random.default_rng(5)
    y, x = np.mgrid[:height // 2, :width]
    frames = [backdrop(width, height) for _ in range(count)]
    for step, frame in enumerate(frames):
        waves = np.dstack([np.sin(x / 23 + step / 5 + shift) * np.cos(y / 17 - step / 7 + shift)
                           for shift in range(3)])
        grain = rng.normal(0, 3, waves.shape)
        frame[height // 4:][:height // 2] = np.clip(128 + 100 * waves + grain, 0, 255)
    return frames


def block(width, height, count):
    """A square that takes another colour in each frame, at any depth."""
    frames = [backdrop(width, height).copy() for _ in range(count)]
    for index, frame in enumerate(frames):
        frame[40:72, 40:72] = index % 32 * 8, index // 32 * 8, 128
    return frames


def square(width, height, count):
    """A textured 48x48 square moves down a gradient, from top to bottom."""
    texture = random_picture(np.random.default_rng(11), SQUARE_SIZE, SQUARE_SIZE)
    frames, x = [backdrop(width, height) for _ in range(count)], (width - SQUARE_SIZE) // 2
    for step, frame in enumerate(frames):
        y = step * (height - SQUARE_SIZE) // count
        frame[y:y + SQUARE_SIZE, x:x + SQUARE_SIZE] = texture
    return frames


def dragged_list(width, height, count):
    """Rows with an icon and two lines of text move up 3 pixels a frame, between two bars."""
    rng, (top, bottom), pitch = np.random.default_rng(7), LIST_BARS, 34
    page = np.full((height + 3 * count + pitch, width, 3), 250, np.uint8)
    for y in range(0, len(page) - pitch, pitch):
        page[y + 5:y + 29, 6:30] = backdrop(24, 24) // 2 + rng.integers(0, 128, 3)
        write(page, 38, y + 4, " ".join(rng.choice(WORDS, 2)).title(), 20)
        write(page, 38, y + 17, " ".join(rng.choice(WORDS, width // 48)), 120)
        page[y + pitch - 1] = 208
    screen = backdrop(width, height)
    write(screen, 8, 9, "Messages", 255)
    for place, label in enumerate(("Back", "Open", "More")):
        x = place * width // 3 + 4
        screen[6 - bottom:-6, x:x + width // 3 - 8] = 225
        write(screen, x + 8, height - bottom + 14, label, 0)
    return [np.vstack([screen[:top], page[3 * step:][:height - top - bottom], screen[-bottom:]])
            for step in range(count)]


def terminal(width, height, count):
    """The text of scroll, above a status line that counts its lines."""
    spare = -height % LINE_HEIGHT
    frames = [frame[spare:].copy() for frame in scroll(width, height + spare, count)]
    for step, frame in enumerate(frames):
        frame[-LINE_HEIGHT:] = 0, 170, 0
        write(frame, 0, height - LINE_HEIGHT, f"[0] 0:log* 1:sh-   line {step + 88}", 0)
    return frames


def chart(width, height, count):
    """Two traces and their grid move left 2 pixels a frame, between a scale and a readout."""
    rng, (left, right) = np.random.default_rng(8), CHART_SIDES
    y, x = np.mgrid[:height, :width + 2 * count]
    filled, line = ((height * (level + np.sin(x[0] / period) / 8) +
                     rng.normal(0, 1.2, x.shape[1]).cumsum()).astype(int)
                    for level, period in ((0.7, 31), (0.3, 13)))
    paper = np.full((*x.shape, 3), 16, np.uint8)
    paper[y >= filled] = 20, 70, 120
    paper[(x % 40 == 0) | (y % 40 == 20)] = 72
    paper[abs(y - filled) <= 1] = 80, 180, 255
    before = np.append(line[0], line[:-1])
    paper[(y >= np.minimum(line, before)) & (y <= np.maximum(line, before))] = 255, 200, 40
    frames = [backdrop(width, height) for _ in range(count)]
    for step, frame in enumerate(frames):
        newest = 2 * step + width - left - right
        frame[:, left:-right] = paper[:, 2 * step:newest]
        for tick in range(20, height, 40):
            write(frame, 4, tick - 6, f"{height - tick:3}", 255)
        for place, (label, trace) in enumerate((("in", line), ("out", filled))):
            write(frame, width - right + 4, 14 + 40 * place, f"{label} {height - trace[newest]}",
                  255)
    return frames


def scatter(width, height, count):
    """One pixel in 100, anywhere, takes another colour."""
    rng = np.random.default_rng(9)
    frames = [backdrop(width, height)]
    while len(frames) < count:
        frames.append(np.where(rng.random((height, width, 1)) < 0.01, ~frames[-1], frames[-1]))
    return frames


def lines(width, height, count):
    """A level, an upright and four slanted lines, each one pixel thin, cross a gradient."""
    rng, room = np.random.default_rng(10), np.array([width - 1, height - 1] * 2)
    starts, speeds = rng.integers(0, room, (4, 4)), rng.choice([-4, -3, -2, 2, 3, 4], (4, 4))
    frames = []
    for step in range(count):
        image = Image.fromarray(backdrop(width, height))
        x, y = bounce(20 + 3 * step, room[:2])
        for ends in ((0, y, width, y), (x, 0, x, height), *bounce(starts + speeds * step, room)):
            ImageDraw.Draw(image).line(list(map(int, ends)), "white")
        frames.append(np.asarray(image))
    return frames


def capture_path(name, width, height):
    """One tall picture of all frames. Unlike PNG, xz finds the rows that they share."""
    return CAPTURES / f"{name}-{width}x{height}.ppm.xz"


def captured(name, width, height, count):
    path = capture_path(name, width, height)
    if not path.exists():
        raise ValueError(f"{name} was not captured at {width}x{height}; see {CAPTURES}")
    with lzma.open(path) as file, Image.open(file) as strip:
        return list(np.asarray(strip).reshape(-1, height, width, 3)[:count])


def awkward(width, height, count):
    """Patterns of change that tempt a planner into many windows, one after the other."""
    rng = np.random.default_rng(6)
    y, x = np.mgrid[:height, :width]
    masks = [(x + y) % 2 == 0, y % 2 == 0, x == y * width // height]
    for pitch in (2, 3, 5, 8, 13, 21, 34, 55, 89):
        masks += [x % pitch == 0, (x + y) % pitch == 0, (x // pitch + y) % 2 == 0,
                  rng.random((height, width)) < 1 / pitch]
    frames = [random_picture(rng, width, height)]
    for mask in masks[:count - 1]:
        frames.append(np.where(mask[:, :, None], ~frames[-1], frames[-1]))
    return frames


PROGRAMS = ("top", "nano", "ico")
WORKLOADS = {
    **{each.__name__: each for each in (noise, unchanged, sprites, dashboard, scroll, video,
                                        terminal, chart, scatter, lines, awkward)},
    **{name: functools.partial(captured, name) for name in (*PROGRAMS, "gtk")},
    "list": dragged_list,
}
