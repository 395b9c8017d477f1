# SPDX-License-Identifier: GPL-2.0-only
#
# The chips and modules that PANEL can name. tftdrm-overlay turns an entry into the overlay
# tftdrm-dcs-BUS, with the entry's parameters and then the user's. Every entry rests on the public
# sources that it names, and none has been tried on a real screen.
#
#   sold-as  what shops call it; PANEL takes these names too
#   aliases  further values for PANEL
#   source   where the facts come from; an init file names its own
#   chip     a module's chip, from which it takes `init`, `screen` and `serial`
#   bus      the BUS, unless the user gives one
#   init     the init file, init/NAME.txt; by default the chip's, which has the chip's name
#   note     what to tell the user who enables it
#
# These hold parameters, as in docs/configuration.md. A module's replace its chip's of the same name.
#
#   screen   size, offsets and rotation, and the refresh rate if the init file does not set 60
#   serial   what applies only on the chip's own serial interface, spi4 or spi3
#   wiring   the clock, and the pins of a Raspberry Pi
#   touch    the touch controller on a Raspberry Pi, with its axes at rotation=0
#
# An init file sets the colours, and leaves the screen upright. It sets no pixel format, so that
# `format` can. A module's rotation is the one that its maker's software starts with. A chip's
# speed is at most its rating, and a module's at most its maker's.

chips:
  gc9a01:
    sold-as: [GC9A01, GC9A01A, 1.28-inch round screen]
    source: Waveshare's demo for its 1.28-inch module
    bus: spi4
    screen: width=240 height=240 ram-height=240
    serial: speed=40000000

  hx8357d:
    sold-as: [HX8357D, HX8357]
    source: Linux's tiny/hx8357d.c
    bus: spi4
    screen: width=320 height=480 ram-height=480 refresh-rate-hz=70
    serial: speed=15000000

  ili9341:
    sold-as: [ILI9341, ILI9340]
    source: Linux's tiny/ili9341.c
    bus: spi4
    screen: width=240 height=320 ram-height=320 refresh-rate-hz=79
    serial: speed=10000000
    note: SPI starts at the rated 10 MHz. Once you have a picture, speed=32000000 usually works.

  ili9486:
    sold-as: [ILI9486]
    source: Linux's fb_ili9486; the format is that of Bodmer/TFT_eSPI
    bus: spi4
    screen: width=320 height=480 ram-height=480 refresh-rate-hz=70
    serial: speed=15000000 format=r6x2g6x2b6x2
    note: >-
      A 3.5-inch hat that plugs onto a Raspberry Pi needs another bus and other pins; for one
      without a brand, try tft35a.

  st7735:
    sold-as: [ST7735, ST7735S, 1.8-inch screen with a green tab]
    source: Waveshare's demo for its 1.8-inch module
    bus: spi4
    screen: width=128 height=160 x-offset=2 y-offset=1 ram-height=162 refresh-rate-hz=80
    serial: speed=15000000
    note: If two edges of the screen show noise, use st7735r.

  # The same chip, strapped for a RAM that is no larger than the screen.
  st7735r:
    sold-as: [ST7735R, 1.8-inch screen with a black tab]
    source: Linux's tiny/st7735r.c
    bus: spi4
    init: st7735
    screen: width=128 height=160 ram-height=160 refresh-rate-hz=80
    serial: speed=15000000
    note: If two edges of the screen show noise, use st7735.

  st7789:
    sold-as: [ST7789, ST7789VW]
    source: adafruit/Raspberry-Pi-Installer-Scripts
    bus: spi4
    screen: width=240 height=320 ram-height=320
    serial: speed=15000000

  st7796:
    sold-as: [ST7796, ST7796S]
    source: Bodmer/TFT_eSPI
    bus: spi4
    screen: width=320 height=480 ram-height=480
    serial: speed=15000000

modules:
  # Waveshare's hats. The touch ranges are those of the maker's calibration files.

  waveshare32b:
    sold-as: [Waveshare 3.2inch RPi LCD (B), Waveshare 2.8inch RPi LCD (A)]
    source: waveshareteam/LCD-show
    chip: ili9341
    bus: spi4
    screen: rotation=90
    wiring: speed=16000000 dc-gpio=22 reset-gpio=27 no-backlight
    touch: touch=xpt2046 minx=219 sizex=3985 miny=219 sizey=3836

  waveshare32c:
    sold-as: [Waveshare 3.2inch RPi LCD (C)]
    source: waveshareteam/LCD-show
    chip: ili9341
    bus: spi16
    init: waveshare32c
    screen: rotation=90 refresh-rate-hz=70
    wiring: speed=115000000 dc-gpio=22 reset-gpio=27 no-backlight
    touch: touch=xpt2046 minx=212 sizex=3902 miny=158 sizey=3714 invx

  waveshare35a:
    sold-as: [Waveshare 3.5inch RPi LCD (A)]
    source: waveshareteam/LCD-show
    chip: ili9486
    bus: spi16
    screen: rotation=270
    wiring: speed=16000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=294 sizex=3802 miny=300 sizey=3933

  waveshare35b:
    sold-as: [Waveshare 3.5inch RPi LCD (B)]
    source: waveshareteam/LCD-show
    chip: ili9486
    bus: spi16
    init: waveshare35b
    screen: rotation=270
    wiring: speed=15000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=294 sizex=3802 miny=300 sizey=3933

  waveshare35b-v2:
    sold-as: [Waveshare 3.5inch RPi LCD (B) V2]
    source: waveshareteam/LCD-show
    chip: ili9486
    bus: spi16
    init: waveshare35b-v2
    screen: rotation=270
    wiring: speed=15000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=294 sizex=3802 miny=300 sizey=3933

  waveshare35c:
    sold-as: [Waveshare 3.5inch RPi LCD (C)]
    source: waveshareteam/LCD-show
    chip: ili9486
    bus: spi16
    init: tft35a
    screen: rotation=270
    wiring: speed=115000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=268 sizex=3881 miny=227 sizey=3937

  # On these two, the directions of the touch axes are a guess.
  waveshare35f:
    sold-as: [Waveshare 3.5inch RPi LCD (F)]
    source: owners' scripts, which quote the maker's lines for config.txt
    chip: st7796
    bus: spi4
    init: waveshare35g
    wiring: speed=48000000 dc-gpio=22 reset-gpio=27 backlight-gpio=18
    touch: touch=gt911 touch-int-gpio=4 touch-reset-gpio=17

  waveshare35g:
    sold-as: [Waveshare 3.5inch RPi LCD (G)]
    source: owners' scripts, which quote the maker's lines for config.txt
    chip: st7796
    bus: spi4
    init: waveshare35g
    wiring: speed=48000000 dc-gpio=22 reset-gpio=27 backlight-gpio=18
    touch: >-
      touch=xpt2046 minx=300 sizex=3901 miny=300 sizey=3801 touch-ohms=400
      touch-pressure-max=65535

  # The maker's overlay for it is waveshare35a, with another calibration.
  waveshare4a:
    sold-as: [Waveshare 4inch RPi LCD (A)]
    source: waveshareteam/LCD-show
    chip: ili9486
    bus: spi16
    screen: rotation=270
    wiring: speed=16000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=194 sizex=3872 miny=172 sizey=3951 invx

  waveshare4c:
    sold-as: [Waveshare 4inch RPi LCD (C)]
    source: waveshareteam/LCD-show
    chip: st7796
    bus: spi16
    init: waveshare4c
    screen: rotation=90
    wiring: speed=115000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=268 sizex=3881 miny=227 sizey=3937 invx invy

  # LCDwiki's hats, which are mostly sold without a brand.

  tft9341:
    sold-as: [2.4inch RPi Display, 2.8inch RPi Display, 3.2inch RPi Display]
    aliases: [mpi2401, mpi2801, mpi3201]
    source: goodtft/LCD-show
    chip: ili9341
    bus: spi4
    screen: rotation=90
    wiring: speed=16000000 dc-gpio=22 reset-gpio=27 no-backlight
    touch: touch=xpt2046 minx=155 sizex=3866 miny=115 sizey=3701

  tft35a:
    sold-as: [3.5inch RPi Display]
    aliases: [mpi3501]
    source: goodtft/LCD-show
    chip: ili9486
    bus: spi16
    init: tft35a
    screen: rotation=270
    wiring: speed=16000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=268 sizex=3881 miny=227 sizey=3937

  mhs32:
    sold-as: [MHS-3.2inch RPi Display]
    aliases: [mhs3232]
    source: goodtft/LCD-show
    chip: ili9341
    bus: spi16
    screen: rotation=90
    wiring: speed=115000000 dc-gpio=22 reset-gpio=27 no-backlight
    touch: touch=xpt2046 minx=158 sizex=3902 miny=212 sizey=3714 invx

  mhs35:
    sold-as: [MHS-3.5inch RPi Display]
    aliases: [mhs3528]
    source: goodtft/LCD-show
    chip: ili9486
    bus: spi16
    init: tft35a
    screen: rotation=270
    wiring: speed=115000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=268 sizex=3881 miny=227 sizey=3937

  mhs35ips:
    sold-as: [MHS-3.5inch IPS RPi Display]
    source: goodtft/LCD-show
    chip: st7796
    bus: spi16
    init: mhs35ips
    screen: rotation=270
    wiring: speed=115000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=268 sizex=3881 miny=227 sizey=3937 invx

  mhs395:
    sold-as: [MHS-4.0inch Display-B]
    aliases: [mhs40, mhs4001]
    source: goodtft/LCD-show
    chip: st7796
    bus: spi16
    init: waveshare4c
    screen: rotation=270
    wiring: speed=115000000 dc-gpio=24 reset-gpio=25 no-backlight
    touch: touch=xpt2046 minx=268 sizex=3881 miny=227 sizey=3937

  piscreen:
    sold-as: [OzzMaker PiScreen]
    source: Raspberry Pi's overlay of this name
    chip: ili9486
    bus: spi16
    screen: rotation=90
    wiring: speed=24000000 dc-gpio=24 reset-gpio=25 backlight-gpio=22
    touch: touch=xpt2046 touch-ohms=100 invx

  # Adafruit's boards. The touch axes are those that its installer gives a landscape picture.

  pitft22:
    sold-as: [Adafruit PiTFT 2.2]
    source: Raspberry Pi's overlay of this name
    chip: ili9341
    bus: spi4
    screen: rotation=270
    wiring: speed=32000000 dc-gpio=25 no-reset no-backlight

  pitft24rv2:
    sold-as: [Adafruit PiTFT 2.4 V2 resistive]
    source: adafruit/Raspberry-Pi-Installer-Scripts
    chip: ili9341
    bus: spi4
    screen: rotation=90
    wiring: speed=32000000 dc-gpio=25 reset-gpio=23 backlight-gpio=18
    touch: touch=tsc2007 touch-int-gpio=24

  pitft28-capacitive:
    sold-as: [Adafruit PiTFT 2.8 capacitive]
    source: Raspberry Pi's overlay of this name, and adafruit/Raspberry-Pi-Installer-Scripts
    chip: ili9341
    bus: spi4
    screen: rotation=270
    wiring: speed=32000000 dc-gpio=25 no-reset no-backlight
    touch: touch=ft6236 touch-int-gpio=24 invx invy

  pitft28-resistive:
    sold-as:
      [Adafruit PiTFT 2.4 resistive, Adafruit PiTFT 2.8 resistive, Adafruit PiTFT 3.2 resistive]
    source: Raspberry Pi's overlay of this name, and adafruit/Raspberry-Pi-Installer-Scripts
    chip: ili9341
    bus: spi4
    screen: rotation=270
    wiring: speed=32000000 dc-gpio=25 no-reset backlight-stmpe
    touch: touch=stmpe610 touch-int-gpio=24 minx=239 sizex=3901 miny=122 sizey=3738

  pitft35-resistive:
    sold-as: [Adafruit PiTFT 3.5 resistive]
    source: Raspberry Pi's overlay of this name, and adafruit/Raspberry-Pi-Installer-Scripts
    chip: hx8357d
    bus: spi4
    screen: rotation=90
    wiring: speed=20000000 dc-gpio=25 no-reset backlight-stmpe
    touch: touch=stmpe610 touch-int-gpio=24 minx=217 sizex=3969 miny=108 sizey=3852

  minipitft114:
    sold-as: [Adafruit Mini PiTFT 1.14]
    source: adafruit/Raspberry-Pi-Installer-Scripts
    chip: st7789
    bus: spi4
    screen: width=135 height=240 x-offset=52 y-offset=40 rotation=90
    wiring: speed=40000000 dc-gpio=25 no-reset backlight-gpio=22

  minipitft13:
    sold-as: [Adafruit Mini PiTFT 1.3]
    source: adafruit/Raspberry-Pi-Installer-Scripts
    chip: st7789
    bus: spi4
    screen: width=240 height=240
    wiring: speed=40000000 dc-gpio=25 no-reset backlight-gpio=22

  tftbonnet13:
    sold-as: [Adafruit 1.3 TFT Bonnet, Adafruit BrainCraft HAT]
    source: adafruit/Raspberry-Pi-Installer-Scripts
    chip: st7789
    bus: spi4
    screen: width=240 height=240
    wiring: speed=40000000 dc-gpio=25 no-reset backlight-gpio=26

  # Pimoroni's boards have D/C on MISO. The PWM's parameters do nothing without backlight-pwm.

  displayhatmini:
    sold-as: [Pimoroni Display HAT Mini]
    source: pimoroni/displayhatmini-python
    chip: st7789
    bus: spi4
    init: pimoroni
    screen: rotation=270
    wiring: >-
      spi0-1 speed=60000000 dc-gpio=9 no-reset backlight-gpio=13
      backlight-pwm-gpio=13 backlight-pwm-func=4 backlight-pwm-chan=1

  pirate-audio:
    sold-as: [Pimoroni Pirate Audio]
    source: pimoroni/st7789-python and juj/fbcp-ili9341
    chip: st7789
    bus: spi4
    init: pimoroni
    screen: width=240 height=240
    wiring: >-
      spi0-1 speed=60000000 dc-gpio=9 no-reset backlight-gpio=13
      backlight-pwm-gpio=13 backlight-pwm-func=4 backlight-pwm-chan=1

  whisplay:
    sold-as: [PiSugar Whisplay HAT]
    source: PiSugar/Whisplay
    chip: st7789
    bus: spi4
    init: whisplay
    screen: width=240 height=280 y-offset=20
    wiring: speed=48000000 dc-gpio=27 reset-gpio=4 backlight-gpio=22 backlight-active-low

  # Waveshare's small hats, and its modules as its demos have them wired.

  waveshare-1in3-hat:
    sold-as: [Waveshare 1.3inch LCD HAT]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi, and juj/fbcp-ili9341
    chip: st7789
    bus: spi4
    init: waveshare-1in3
    screen: width=240 height=240 rotation=90
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=24

  # No source says how many rows its chip is strapped for, which the scroll would need.
  waveshare-1in44-hat:
    sold-as: [Waveshare 1.44inch LCD HAT]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi, and juj/fbcp-ili9341
    chip: st7735
    bus: spi4
    init: waveshare-1in44-hat
    screen: width=128 height=128 x-offset=2 y-offset=1 rotation=90 no-hardware-scroll
    wiring: speed=9000000 dc-gpio=25 reset-gpio=27 backlight-gpio=24

  waveshare-0in96:
    sold-as: [Waveshare 0.96inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7735
    bus: spi4
    init: waveshare-0in96
    screen: width=80 height=160 x-offset=26 y-offset=1 rotation=270 refresh-rate-hz=61
    wiring: speed=15000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in14:
    sold-as: [Waveshare 1.14inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7789
    bus: spi4
    init: waveshare-1in3
    screen: width=135 height=240 x-offset=52 y-offset=40 rotation=90
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in28:
    sold-as: [Waveshare 1.28inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: gc9a01
    bus: spi4
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in3:
    sold-as: [Waveshare 1.3inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7789
    bus: spi4
    init: waveshare-1in3
    screen: width=240 height=240 rotation=90
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in47:
    sold-as: [Waveshare 1.47inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7789
    bus: spi4
    init: waveshare-1in47
    screen: width=172 height=320 x-offset=34
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in54:
    sold-as: [Waveshare 1.54inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7789
    bus: spi4
    init: waveshare-1in3
    screen: width=240 height=240 rotation=90
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in69:
    sold-as: [Waveshare 1.69inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7789
    bus: spi4
    init: waveshare-1in69
    screen: width=240 height=280 y-offset=20 refresh-rate-hz=53
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in8:
    sold-as: [Waveshare 1.8inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7735
    bus: spi4
    screen: rotation=270
    wiring: speed=15000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-1in9:
    sold-as: [Waveshare 1.9inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7789
    bus: spi4
    init: waveshare-1in9
    screen: width=170 height=320 x-offset=35
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-2in0:
    sold-as: [Waveshare 2inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: st7789
    bus: spi4
    init: waveshare-2in0
    wiring: speed=40000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18

  waveshare-2in4:
    sold-as: [Waveshare 2.4inch LCD Module]
    source: Waveshare's demo, as copied in jayofelony/pwnagotchi
    chip: ili9341
    bus: spi4
    init: waveshare-2in4
    screen: refresh-rate-hz=106
    wiring: speed=32000000 dc-gpio=25 reset-gpio=27 backlight-gpio=18
