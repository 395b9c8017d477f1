# SPDX-License-Identifier: GPL-2.0-only
"""On a Raspberry Pi, what cannot work is refused before the reboot, and nothing else is."""

import re

import pytest

from board.described import compiled
from board.dtparam import TOP
from board.tree import compile_overlay
from devicetree import trees
from install.installer import PI4, PI5
from install.systems import files

KMS = "dtoverlay=vc4-kms-v3d\n"
# What a fresh card enables, and the filters that it ends with
FRESH = f"dtparam=audio=on\n#dtparam=spi=on\n{KMS}[cm4]\notg_mode=1\n[cm5]\ndtoverlay=dwc2\n[all]\n"
INIT_FILES = {
    "panel.bin": compiled("3a55", "3600"), "wide.bin": compiled("3a55", "3660"),
    "deep.bin": compiled("3a77"), "odd.bin": compiled("3a44"), "cut.bin": compiled("3a55")[:-1],
    "text.bin": b"command 0x11\n",
}
OTHERS = {
    "touch": """&spi0 { status = "okay"; touch: touch@1 { compatible = "ti,ads7846"; reg = <1>;
            interrupt-parent = <&gpio>; interrupts = <17 2>; pendown-gpio = <&gpio 17 1>; }; };
        / { __overrides__ { cs = <&touch>, "reg:0";
            penirq = <&touch>, "interrupts:0", <&touch>, "pendown-gpio:4"; }; };""",
    "sensor": '&{/} { onewire { compatible = "w1-gpio"; gpios = <&gpio 4 0>; }; };',
    "sound": '&i2s_clk_producer { status = "okay"; };',
}

# config.txt, the arguments, and the cause and remedy in the message
REFUSED = [
    ("", "wf0200 spi4 rotation=45", "rotation=45 .* 0, 90, 180 or 270"),
    ("", "wf0200 spi4 rotate=360", "rotate=360 .* 0, 90, 180 or 270"),
    ("", "wf0200 spi4 refresh-rate-hz=30", "39 to 116"),
    ("", "wf0200 spi4 repaint-interval-ms=5", "at least 100"),
    ("", "wf0200 spi4 speed=5000000000", "too large"),
    ("", "wf0200 spi4 speed=32", "speed=32 .* the unit is Hz.* at least 100000"),
    ("", "dcs spi16 speed=99999", "speed=99999 .* the unit is Hz"),
    ("", "wf0200 8080-8 gpio-write-ns=0", "at least 1"),
    ("", "wf0200 spi4 backlight-pwm backlight-def-brightness=16", "0 to 15"),
    ("", "wf52q 8080-8 crystal-hz=10000", "2500000 to 50000000"),
    ("", "wf52q 8080-8 panel-data-width=16", "18 or 24"),
    ("", "wf52q 8080-8 start-line=145", "at most 144"),
    ("", "ssd1963 8080-8 clock-frequency=9", "clock-frequency=9 .* 1000 to"),
    ("", "ssd1963 8080-8 hsync-active=2", "at most 1"),
    ("", "dcs 8080-8 write-pulse-ns=200", "less than write-cycle-ns, which is 200"),
    (KMS, "wf102 dpi rotate=45", "0, 90, 180 or 270"),
    (KMS, "wf102 dpi clock-frequency=60000000", "10000000 to 45000000"),
    (KMS, "wf102 dpi bus-format=0x1017", "0x1009, 0x100a, 0x1015, 0x1023 or 0x1024"),
    (KMS, "wf35u dpi hsync=1", "hsync=1 .* 3 to 191"),
    # Formats and sizes
    ("", "wf0200 spi4 format=rgb565", "use r5g6b5, .* or r4g4b4"),
    ("", "wf0200 8080-9 format=r4g4b4", "use r5g6b5, b5g6r5 or r6g6b6"),
    ("", "wf35u spi3 format=r5g6b5", "use r6x2g6x2b6x2, b6x2g6x2r6x2 or x2r1g1b1r1g1b1"),
    ("", "wf52q 8080-8 format=r5g6b5", "use r8g8b8"),
    ("", "dcs 8080-8 format=x2r1g1b1r1g1b1", "use .*r5g6b5"),
    ("", "st7789v spi4 width=320,height=240", "width=320 .* at most 240"),
    ("", "st7789v spi4 width=170,x-offset=71", "width=170,x-offset=71 .* at most 240"),
    ("", "st7789v spi4 y-offset=80", "y-offset=80 .* at most 320"),
    ("", "st7789v spi4 firmware-name=wide.bin,height=320", "as the init file turns it.* 240"),
    ("", "st7789v spi4 firmware-name=panel.bin,width=320", "at most 240"),
    ("", "st7789v spi4 firmware-name=later.bin,width=320,height=320", "at most 240"),
    ("", "dcs spi4 width=1025", "1 to 1024"),
    ("", "dcs spi4 height=1000,y-offset=25", "1 to 1024"),
    ("", "dcs spi4 height=320,ram-height=240", "at least 320"),
    ("", "ssd1963 8080-8 width=1024", "1 to 864"),
    # Init files
    ("", "dcs spi4 firmware-name=text.bin", "tftdrm-overlay compile"),
    ("", "dcs spi4 firmware-name=cut.bin", "cut short"),
    ("", "dcs spi4 firmware-name=odd.bin", "3Ah = 44"),
    ("", "dcs spi4 format=r6x2g6x2b6x2", "disagrees with 3Ah = 55"),
    (KMS, "wf35u dpi firmware-name=wide.bin", "landscape.* use rotation"),
    # Pins
    ("", "wf0200 spi4 te-gpio=25", "GPIO 25 .* te-gpio="),
    ("", "wf0200 spi4 reset-gpio=18", "GPIO 18 .*backlight-gpio="),
    ("", "wf0200 spi4 backlight-pwm,dc-gpio=18", "GPIO 18 .*backlight-pwm-gpio="),
    ("", "wf0200 8080-8 db7-gpio=12", "db0-gpio= or db7-gpio="),
    ("", "wf0200 spi4 dc-gpio=10", "GPIO 10 .*spi0.* dc-gpio="),
    ("", "wf0200 spi4 reset-gpio=7", "GPIO 7 .*spi0"),
    ("", "wf0200 spi4 dc-gpio=9,write-only=off", "GPIO 9 .*spi0"),
    ("", "wf0200 smi-8 reset-gpio=8", "GPIO 8 .* reset-gpio="),
    ("", "wf0200 spi4 te-gpio=37", "no GPIO 37.* 0 to 27"),
    ("", "wf0200 spi4 backlight-pwm,backlight-pwm-gpio=17", "12, 13, 18 or 19"),
    ("", "wf0200 spi4 backlight-pwm,backlight-pwm-gpio=13", "func=4,backlight-pwm-chan=1"),
    ("dtparam=i2c_arm=on\n", "wf0200 spi4 te-gpio=2", "'dtparam=i2c_arm=on' in config.txt"),
    ("dtparam=audio=on,i2s\n", "wf0200 spi4", "GPIO 18 .*i2s.* backlight-gpio="),
    ("enable_uart=1\n", "wf0200 8080-18 te-gpio=14", "enable_uart=1.* switch that off"),
    ("", "wf0200 8080-16 keep-spi,db11-gpio=27", "GPIO 27"),
    ("dtparam=spi=on\n", "wf0200 8080-16 keep-spi", "dtparam=spi=on"),
    (KMS + "dtparam=spi=on\n", "wf102 dpi", "'dtparam=spi=on' in config.txt.* switch that off"),
    (KMS + "dtparam=i2c_arm=on\n", "wf35u dpi", "i2c_arm=on"),
    (KMS, "wf102 dpi touch-reset-gpio=5", "GPIO 5 .* touch-reset-gpio="),
    ("dtoverlay=sensor\n", "wf0200 8080-8", "GPIO 4 .*'dtoverlay=sensor'.* cs-gpio="),
    ("dtoverlay=sound\n", "wf0200 spi4", "GPIO 18 .*'dtoverlay=sound'"),
    ("dtoverlay=touch\ndtparam=penirq=25\n", "wf0200 spi4", "GPIO 25 .*touch"),
    ("dtoverlay=touch,cs=0\n", "wf0200 spi4", "chip select belongs to touch@0"),
    ("dtoverlay=spi0-1cs,cs0_pin=25\n", "wf0200 spi4", "GPIO 25"),
    # Prerequisites
    ("", "wf0200 spi4 spi1-0,backlight-gpio=13", "add dtoverlay=spi1-1cs"),
    ("dtoverlay=spi1-1cs\n", "wf0200 spi4 spi1-2,no-backlight", "add dtoverlay=spi1-3cs"),
    ("", "wf0200 spi4 spi1-0=on,no-backlight", "add dtoverlay=spi1-1cs"),
    ("", "wf0200 spi4 no-reset,reset-gpio=25", "GPIO 25"),
    ("dtoverlay=spi1-1cs\n", "wf0200 spi4 spi1-0", "GPIO 18 .* backlight-gpio="),
    ("[none]\ndtoverlay=spi1-1cs\n", "wf0200 spi4 spi1-0,no-backlight", "spi1-1cs"),
    ("dtoverlay=spi0-1cs\n", "wf0200 spi4 spi0-1", "spi0-2cs"),
    ("dtoverlay=spi0-1cs\n", "wf0200 spi4 touch=xpt2046", "spi0-1 does not exist.*spi0-2cs"),
    ("", "wf0200 8080-8 touch=stmpe610,touch-spi1-0", "add dtoverlay=spi1-1cs"),
    ("dtoverlay=vc4-fkms-v3d\n", "wf102 dpi", "add dtoverlay=vc4-kms-v3d"),
    ("dtoverlay=vc4-fkms-v3d\n", "wf0200 smi-8", "takes the SMI"),
    # Another driver's names
    ("", "st7789v spi4 dc_pin=24", "use dc-gpio, or .*migrate"),
    ("", "st7789v spi4 fps=30", "leave it out"),
    ("", "dcs spi4 compatible=mine", "firmware-name="),
]

ACCEPTED = [
    ("", "wf0200 spi4 dc-gpio=9"),
    ("", "wf0200 spi4 reset-gpio=9,no-miso"),
    ("", "wf0200 spi4 speed=100000"),
    ("", "wf0200 spi4 no-reset,te-gpio=27"),
    ("", "wf0200 spi4 no-backlight,te-gpio=18"),
    ("", "wf0200 spi4 backlight-pwm,backlight-pwm-gpio=12,backlight-pwm-func=4"),
    ("", "st7789v spi4 width=170,x-offset=70"),
    ("", "st7789v spi4 firmware-name=wide.bin,width=320,height=170,y-offset=35"),
    ("", "ili9488 spi4 firmware-name=panel.bin,format=r5g6b5"),
    ("", "dcs spi4 firmware-name=deep.bin,format=r6x2g6x2b6x2,width=240,height=320"),
    ("", "dcs spi4 width=800,height=480,clock-frequency=23040000"),
    ("", "wf52q 8080-8 start-line=144"),
    ("dtparam=spi=on,i2c_arm=on\nenable_uart=1\n", "wf0200 8080-18"),
    ("dtparam=spi=on\n", "wf0200 smi-16"),
    (KMS + "dtparam=spi=on\ndtparam=spi=off\nenable_uart=0\n", "wf102 dpi reverse-scan"),
    ("dtoverlay=spi1-1cs\n", "wf0200 spi4 spi1-0,backlight-gpio=13"),
    ("dtoverlay=spi1-1cs,cs0_pin=16\n", "wf0200 spi4 spi1-0"),
    ("dtoverlay=spi0-1cs\n", "wf0200 spi4 reset-gpio=7"),
    ("dtoverlay=spi2-1cs\n", "wf0200 spi4 spi2-0"),
    ("dtoverlay=spi2-1cs-pi5\n", "wf0200 spi4 spi2-0"),
    ("dtoverlay=touch\ndtoverlay=sensor\ndtoverlay=absent\n", "wf0200 spi4"),
    ("dtoverlay=vc4-kms-v3d\ndtoverlay=tftdrm-h020a4-spi4,spi0-1,no-reset,no-backlight\n",
     "wf0200 spi4"),
]


@pytest.fixture(scope="module")
def others():
    return {name: compile_overlay(source) for name, source in OTHERS.items()}


@pytest.fixture
def pi(installer, others):
    def make(text="", model=None):
        config = installer.on_a_pi(text, model)
        for name, data in INIT_FILES.items():
            installer.put(f"lib/firmware/{name}", data)
        for name, data in others.items():
            installer.put(f"boot/firmware/overlays/{name}.dtbo", data)
        return config
    return make


@pytest.mark.parametrize("text, arguments, message", REFUSED)
def test_what_cannot_work_is_refused_with_its_remedy(installer, pi, text, arguments, message):
    pi(text)
    assert re.search(message, installer.refusal(f"enable {arguments}"))


@pytest.mark.parametrize("text, arguments", ACCEPTED)
def test_what_can_work_is_enabled_without_a_warning(installer, pi, text, arguments):
    pi(text)
    assert installer(f"enable {arguments}").startswith("Enabled")


def test_every_overlay_suits_a_fresh_card(installer, pi):
    pi(FRESH, PI4)
    cases = [case[1:] for case in trees.shipped() if case[0] == "raspberrypi"]
    assert len(cases) > 40
    for panel, bus in cases:
        size = "width=240,height=320" * (panel == "dcs")
        assert installer(f"enable --dry-run {panel} {bus} {size}") == ""


def test_the_examples_in_the_docs_are_accepted(installer, pi):
    pi(FRESH)
    text = "\n".join(path.read_text() for path in (TOP / "README.md", *TOP.glob("docs/**/*.md")))
    examples = re.findall(r"(?m)^dtoverlay=tftdrm-(\w+)-([-\w]+)(.*(?:\ndtparam=.*)*)", text)
    examples += re.findall(r"make install PANEL=(\w+) BUS=([-\w]+)(?: PARAMS=([^\s`]+))?", text)
    assert len(examples) > 10
    for panel, bus, parameters in examples:
        installer(f"enable --dry-run {panel} {bus} " + parameters.replace("\ndtparam=", ","))


@pytest.mark.parametrize("model, text, arguments, message", [
    (PI5, "", "wf0200 smi-8", "use the bus 8080-8"),
    (PI5, "", "wf35u spi3 spi-3wire", "Pi 5"),
    (PI5, "", "wf35u spi3 spi-3wire=on", "Pi 5"),
    (PI5, "", "wf35u spi3 spi-3wire=off", None),
    (PI5, "", "wf0200 spi4 backlight-pwm", "backlight-pwm-chan=2"),
    (PI5, "", "wf0200 spi4 spi2-0", "spi2-1cs-pi5"),
    (PI5, "[pi4]\ndtoverlay=spi1-1cs\n", "wf0200 spi4 spi1-0,no-backlight", "spi1-1cs"),
    (PI4, "[pi4]\ndtoverlay=spi1-1cs\n", "wf0200 spi4 spi1-0,no-backlight", None),
    (PI4, "[pi5]\ndtparam=i2s=on\n", "wf0200 spi4", None),
    (PI4, "dtoverlay=spi2-1cs\n", "wf0200 spi4 spi2-0", "no GPIO 4"),
    ("Raspberry Pi Compute Module 3 Rev 1.0", "", "wf0200 spi4 te-gpio=37", None)])
def test_the_running_model_counts(installer, pi, model, text, arguments, message):
    pi(text, model)
    if message:
        assert message in installer.refusal(f"enable {arguments}")
    else:
        assert installer(f"enable {arguments}").startswith("Enabled")


def test_force_turns_a_refusal_into_a_warning(installer, pi):
    config = pi("dtparam=i2s=on\n")
    assert "--force" in installer.refusal("enable wf0200 spi4")
    assert "warning: GPIO 18" in installer("enable wf0200 spi4 --force cpol")
    assert config.read_text().endswith("dtoverlay=tftdrm-wf0200-spi4,cpol\n")


@pytest.mark.parametrize("arguments, message", [
    ("st7789v spi4 rotate=90", "other way.* rotation=270"),
    ("wf0200 spi4 reset-gpio=9", "GPIO 9 is the MISO of spi0.* add no-miso"),
    ("dcs spi4 rotate=270", "other way.* rotation=90"),
    ("st7789v spi4 backlight-pwm=0", "'on' for mipi-dbi-spi"),
    ("ili9488 spi4 clock-frequency=9216000", "ignores clock-frequency"),
    ("st7789v spi4 firmware-name=panel.bin,width=240", "give height=240"),
    ("st7789v spi4 firmware-name=wide.bin,height=170", "give width=320"),
    ("wf0200 spi4 keep-boot-picture,backlight-pwm", "hides the boot picture"),
    ("st7789v spi4 firmware-name=later.bin,width=320,height=240", "later.bin is missing")])
def test_what_may_be_meant_otherwise_is_enabled_with_a_warning(installer, pi, arguments, message):
    config = pi()
    assert re.search(f"warning: .*{message}", installer(f"enable {arguments}"))
    assert config.read_text().endswith(f",{arguments.split()[2]}\n")


def test_an_included_file_counts(installer, pi):
    config = pi("include extra.txt\ninclude absent.txt\n")
    extra = installer.put("boot/firmware/extra.txt", "include config.txt\ninclude more/last.txt\n"
                          "dtoverlay=fbtft,st7789v\n[cm4]\n")
    installer.put("boot/firmware/more/last.txt", "dtparam=i2c_arm=on\r\ndtoverlay=spi1-1cs")
    assert "in last.txt" in installer.refusal("enable wf0200 spi4 te-gpio=3")
    assert f"{extra} also enables fbtft" in installer("enable wf0200 spi4 spi1-0,no-backlight")
    assert "\n[all]\n" in config.read_text()


@pytest.mark.parametrize("text, readme, place", [
    ("os_prefix=current/\n", "current/overlays/README", "current/overlays/"),
    ("[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n", "current/overlays/README",
     "current/overlays/"),
    ("include os.txt\n", "old-overlays/README", "old-overlays/"),
    ("overlay_prefix=dt/\n", "dt/README", "dt/"),
    ("overlay_prefix=dt/my-\n", "dt/my-README", "dt/my-"),
    ("os_prefix=a/\noverlay_prefix=dt/\n", "a/dt/README", "a/dt/"),
    ("os_prefix=a/\noverlay_prefix=/dt/\n", "dt/README", "dt/"),
    ("os_prefix=a/\n", "overlays/README", "overlays/")])
def test_the_overlays_go_where_the_firmware_looks(installer, text, readme, place):
    folder = installer.put("boot/firmware/config.txt", text).parent
    installer.put("boot/firmware/os.txt", "os_prefix=old-\n")
    installer.put(f"boot/firmware/{readme}", "")
    before = files(installer.root)

    installer("enable wf0200 spi4")
    assert list(folder.rglob("*.dtbo")) == [folder / f"{place}tftdrm-wf0200-spi4.dtbo"]
    installer("copy")
    assert (folder / f"{place}tftdrm-wf102-dpi.dtbo").exists()
    installer("remove")
    assert files(installer.root) == before


def test_a_system_that_is_yet_to_be_tried_gets_the_overlays_too(installer):
    installer.put("boot/firmware/config.txt", "os_prefix=current/\n[tryboot]\nos_prefix=new/\n")
    folders = [installer.put(f"boot/firmware/{name}/overlays/README", "").parent
               for name in ("current", "new")]
    installer("copy")
    assert all((folder / "tftdrm-wf0200-spi4.dtbo").exists() for folder in folders)
