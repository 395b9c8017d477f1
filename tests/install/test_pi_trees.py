# SPDX-License-Identifier: GPL-2.0-only
"""On a card with device trees, pins are judged by the model's own."""

import re

import pytest

from install.installer import PI4, PI5
from install.picards import card, on_a_card

PI3 = "Raspberry Pi 3 Model B Rev 1.2"
KMS = "dtoverlay=vc4-kms-v3d\n"


@pytest.mark.parametrize("model, text, arguments, message", [
    (PI5, KMS + "dtparam=uart0=on", "wf102 dpi", "GPIO 14 .*'dtparam=uart0=on'.* switch that off"),
    (PI4, KMS + "enable_uart=1", "wf35u dpi", "GPIO 14 .*'enable_uart=1'"),
    (PI5, KMS + "dtparam=spi=on", "wf102 dpi", "'dtparam=spi=on'"),
    (PI4, "dtoverlay=uart3", "wf0200 8080-8", "GPIO 4 .*uart3.* cs-gpio="),
    (PI5, "dtoverlay=uart3", "wf0200 8080-8", "GPIO 6 .*uart3.* wr-gpio="),
    (PI4, "dtoverlay=old-lamp", "wf0200 spi4", "GPIO 25 .*'dtoverlay=old-lamp'"),
    (PI4, "dtoverlay=vendor:pin=25", "wf0200 spi4", "GPIO 25 .*'dtoverlay=vendor:pin=25'"),
    (PI4, "dtoverlay=lamp,nonsense,pin=x,pin=25", "wf0200 spi4", "GPIO 25"),
    (PI4, "dtoverlay=lamp,i2c_arm", "wf0200 spi4 te-gpio=2", "GPIO 2 .*i2c"),
    (PI4, "dtoverlay=hog", "wf0200 spi4", "GPIO 27 .*hog"),
    (PI4, "dtoverlay=group\ndtoverlay=user", "wf0200 spi4", "GPIO 25 .*'dtoverlay=user'"),
    (PI5, "", "wf0200 spi4 reset-gpio=10", "GPIO 10 .*spi0"),
    (PI5, "", "wf0200 spi4 dc-gpio=9,touch=xpt2046", "GPIO 9 .*spi0"),
    (PI4, "", "wf0200 spi4 spi1-0,no-backlight", "add dtoverlay=spi1-1cs"),
    (PI4, "dtoverlay=lamp", "wf0200 spi4 touch=ft6236", "GPIO 17 .*touch-int-gpio="),
    (PI4, "", "wf0200 spi4 touch=xpt2046,spi0-1", "touch chip has the panel's chip select"),
    (PI4, "device_tree=bcm2712-rpi-5-b.dtb\ndtoverlay=uart3", "wf0200 8080-8", "GPIO 6"),
    (None, "dtoverlay=lamp,pin=25", "wf0200 spi4", "GPIO 25")])
def test_what_cannot_work_is_refused(installer, model, text, arguments, message):
    on_a_card(installer, text, model)
    assert re.search(message, installer.refusal(f"enable {arguments}"))


@pytest.mark.parametrize("model, text, arguments", [
    (PI4, KMS + "dtparam=uart0=on,audio=on", "wf102 dpi"),
    (PI5, KMS + "dtparam=uart0=on\ndtparam=uart0=off", "wf102 dpi"),
    (PI5, "dtoverlay=uart3", "wf0200 8080-8 wr-gpio=24"),
    (PI5, "", "wf0200 spi4 dc-gpio=9"),
    (PI3, "dtoverlay=vendor", "wf0200 spi4"),
    (None, "", "wf0200 spi4 touch=xpt2046")])
def test_what_can_work_is_enabled_without_a_warning(installer, model, text, arguments):
    on_a_card(installer, text, model)
    assert installer(f"enable {arguments}").startswith("Enabled")


@pytest.mark.parametrize("model, text, reason", [
    (PI4, "dtoverlay=damaged", "cut short"),
    (PI4, "dtoverlay=absent", "there is no .*absent.dtbo"),
    (PI4, "dtoverlay=gone", "use lamp"),
    (PI3, "dtoverlay=uart3", "not for this model"),
    (PI4, "dtoverlay=private-group\ndtoverlay=user", "no label lamp_pins"),
    (None, "dtoverlay=damaged", "cut short")])
def test_an_overlay_that_does_not_merge_gets_one_warning(installer, model, text, reason):
    on_a_card(installer, text, model)
    (warning,) = re.findall("warning: (.*)", installer("enable wf0200 8080-8"))
    assert re.search(f"'{text.split()[-1]}' in config.txt are not checked: .*{reason}", warning)


def test_a_card_in_another_machine_is_told_on_which_model_it_fails(installer):
    on_a_card(installer, KMS + "dtparam=uart0=on\n", None)
    (warning,) = re.findall("warning: (.*)", installer("enable wf102 dpi"))
    assert warning.startswith("on a Raspberry Pi 5, GPIO 14")


def test_the_tree_is_found_under_os_prefix(installer):
    on_a_card(installer, "os_prefix=new/\n" + KMS + "dtparam=uart0=on\n", PI4)
    installer.put("boot/firmware/new/bcm2711-rpi-4-b.dtb", card()["bcm2712-rpi-5-b.dtb"])
    assert "GPIO 14" in installer.refusal("enable wf102 dpi")


def test_without_a_tree_a_pi_5s_serial_console_still_counts(installer):
    installer.on_a_pi(KMS + "dtparam=uart0=on\n", PI5)
    assert "'dtparam=uart0=on'" in installer.refusal("enable wf102 dpi")
