# SPDX-License-Identifier: GPL-2.0-only
"""The frames that the benchmark plays. Each workload is f(width, height, count) -> pictures."""
import functools
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageSequence

CAPTURES = Path(__file__).parent / "captures"
SPRITE_SIZE = 24
LINE_HEIGHT = 12
WORDS = ("usb eth0 link up mounted root device new found driver probe ok started service timer "
         "session opened for user reached target network listening on socket").split()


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
            frame[y:y + LINE_HEIGHT, x:x + 40][lettering(label, 40)] = 255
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


def captured(name, width, height, count):
    with Image.open(CAPTURES / f"{name}.png") as film:
        if film.size != (width, height):
            raise ValueError(f"the capture of {name} is {film.width}x{film.height}")
        return [np.asarray(frame.convert("RGB"))
                for frame in ImageSequence.Iterator(film)][:count]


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


WORKLOADS = {each.__name__: each
             for each in (noise, unchanged, sprites, dashboard, scroll, video, awkward)}
PROGRAMS = ("top", "nano", "ico")
WORKLOADS.update({name: functools.partial(captured, name) for name in PROGRAMS})
