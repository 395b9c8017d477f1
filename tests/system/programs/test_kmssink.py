# SPDX-License-Identifier: GPL-2.0-only
"""GStreamer's kmssink, which puts a plane on the console's mode and waits for vblanks."""

import numpy as np
import pytest

from board import Board, Spec, pictures
from system.programs import desktops

pytestmark = pytest.mark.slow

# The first run would load each of the 250 installed plugins, to list what they offer.
PLUGINS = "coreelements videotestsrc kms png videoconvertscale imagefreeze".split()
SINK = "kmssink driver-name=tftdrm"
SMALL = 160, 120
WHITE, BLACK = (255, 255, 255), (0, 0, 0)
BARS = [WHITE, (255, 255, 0), (0, 255, 255), (0, 255, 0), (255, 0, 255), (255, 0, 0), (0, 0, 255)]


@pytest.fixture(scope="module")
def board():
    """The panel has no TE, and the size of videotestsrc's default picture."""
    with Board([Spec("panel", "wf0200", "spi4", rotation=90)], modules=desktops.MODULES) as board:
        yield board


@pytest.fixture(scope="module")
def debian(board):
    debian = desktops.Debian(board, "applications")
    debian.run("mkdir /tmp/plugins; cd /usr/lib/*/gstreamer-1.0; ln -s -t /tmp/plugins " +
               " ".join(f"$PWD/libgst{name}.so" for name in PLUGINS))
    return debian


@pytest.fixture
def panel(board):
    with board["panel"].bound() as panel:
        yield panel
        panel.model.assert_clean()


def launch(debian, pipeline):
    return debian.start(f"GST_PLUGIN_SYSTEM_PATH=/tmp/plugins gst-launch-1.0 {pipeline}")


def on_black(panel, video):
    """kmssink centres a video that the plane cannot scale."""
    image = pictures.solid(*panel.size, BLACK)
    x, y = np.subtract(panel.size, SMALL) // 2
    image[y:y + SMALL[1], x:x + SMALL[0]] = video
    return image


def test_colour_bars_play_to_their_end(debian, panel):
    width, height = panel.size
    bars = np.repeat(np.uint8(BARS), np.diff(np.arange(8) * width // 7), axis=0)

    def bars_are_shown():
        return (np.rot90(panel.model.picture())[:height * 2 // 3] == bars).all()

    with launch(debian, f"videotestsrc num-buffers=60 ! {SINK}") as player:
        player.until(bars_are_shown)
        assert player.wait() == 0, player.output


def test_small_video_is_shown_on_black(debian, panel):
    video = pictures.noise(*SMALL)
    debian.write_png("/tmp/noise.png", video)
    with launch(debian, "filesrc location=/tmp/noise.png ! pngdec ! videoconvert !"
                        f" video/x-raw,format=BGRx ! imagefreeze ! {SINK}") as player:
        player.until_shown(panel, on_black(panel, video))


@pytest.mark.parametrize("options", ["", "skip-vsync=true"], ids=["as-installed", "skip-vsync"])
def test_frames_are_paced_by_the_mode(debian, panel, options):
    """kmssink makes a blocking SetPlane, and then waits for a vblank too unless told not to."""
    frames = 40
    panel.model.watch([on_black(panel, colour) for colour in (BLACK, WHITE)], panel.spec.rotation)
    # Without sync, nothing but the display holds the pipeline back.
    with launch(debian, f"videotestsrc pattern=blink num-buffers={frames} !"
                        " video/x-raw,width=%d,height=%d !" % SMALL +
                        f" {SINK} sync=false {options}") as player:
        player.until(lambda: not player.running)
        assert player.wait() == 0, player.output
    whites = [time_ns for time_ns, index in panel.model.sightings() if index == 1]
    assert len(whites) == frames // 2
    rate = 2e9 / np.median(np.diff(whites))
    assert rate == pytest.approx(panel.model.refresh_hz, rel=0.02)
