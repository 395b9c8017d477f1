# SPDX-License-Identifier: GPL-2.0-only
#
# What the releases offer, and so what their users may rely on. The tests beside this file hold the
# tree against it. The tree may offer more; nothing here may go or change.
#
# Words are separated by spaces. A key such as "*-spi? *-dpi" holds shell patterns, and its entry
# applies to all that one of them matches.

# The oldest first. The last offers all that follows, and the others a part of it.
commits: [067b07b, 852ce33]

# Each module, and the panels that it is loaded for.
modules:
  tftdrm: ""
  tftdrm-st7789v: wf0200 h020a4 st7789v
  tftdrm-ili9488: wf35u ili9488
  tftdrm-ssd1963: wf52q ssd1963
  tftdrm-wf102: wf102
  tftdrm-dcs: dcs

compatibles:
  wf0200: winstar,wf0200btyajdnn0
  h020a4: hotdisplay,tft-h020a4qvist6n40
  wf35u: winstar,wf35utyaidnn0
  wf52q: winstar,wf52qtzbsdbn0
  wf102: winstar,wf102atiagdng0
  st7789v: sitronix,st7789v-dbi
  ili9488: ilitek,ili9488-dbi
  ssd1963: solomon,ssd1963
  dcs: panel-mipi-dcs

# By PANEL-BUS. Those that the kernel's buses read, such as reg and spi-cpol, are not ours to drop.
properties:
  "*": rotation backlight width-mm height-mm panel-timing
  "*-spi? *-8080-* *-mmio-* *-smi-*": >
    reset-gpios power-supply io-supply write-only format firmware-name invert-colors swap-red-blue
    flip-horizontal flip-vertical repaint-interval-ms no-hardware-scroll te-gpios interlace
    scan-sync
  "*-spi?": spi-max-frequency dc-gpios
  "*-8080-*": data-gpios dc-gpios wr-gpios rd-gpios cs-gpios gpiolib-only
  "wf0200-8080-8": gpio-write-ns
  "*-mmio-* *-smi-*": bus-width
  "*-smi-*": cs-gpios
  "dcs-*": ram-height
  "dcs-8080-*": write-cycle-ns write-pulse-ns read-cycle-ns
  "wf0200-* h020a4-* st7789v-* dcs-*": refresh-rate-hz
  "wf52q-* ssd1963-*": >
    lr-gpios ud-gpios solomon,crystal-hz solomon,panel-data-width solomon,start-line
  "ssd1963-*": solomon,pwm-frequency-hz
  "*-dpi": port bus-format
  "wf35u-dpi": >
    reset-gpios power-supply io-supply invert-colors swap-red-blue flip-horizontal flip-vertical
    ilitek,sync-mode ilitek,bypass-ram firmware-name
  "wf102-dpi": >
    vcc-supply vgl-supply avdd-supply vgh-supply vcom-supply gamma-supply ud-gpios rl-gpios
    winstar,tcon-follows-scan

# Below /sys/class/drm/cardN/device, with a pattern for what each holds.
sysfs:
  counters/frames: \d+
  counters/windows: \d+
  counters/bytes: \d+
  counters/errors: \d+
  counters/scrolls: \d+
  counters/recoveries: \d+
  counters/buffer_bytes: \d+
  wire/requested_hz: \d+
  wire/measured_hz: \d+
  wire/transfer_ns: \d+
  panel_fault: none|supply|bus|backlight
  scan_sync: ok|none|unknown|off
  panel_answer: ok|none|wrong-id|unknown|unreadable

# Below /sys/kernel/debug/dri/N.
debugfs: command

# BOARD/tftdrm-PANEL-BUS.dtbo exists for each bus that both the board and the panel have.
overlays:
  boards:
    raspberrypi: spi4 spi3 8080-8 8080-9 8080-16 8080-18 smi-8 smi-16 dpi
    allwinner: spi4 spi3 8080-8
    rockchip: spi4 spi3 8080-8
    beaglebone: spi4 spi3 8080-8 mmio-8 mmio-16
  panels:
    wf0200: spi4 spi3 8080-8 8080-9 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16
    h020a4: spi4 spi3 8080-8 8080-16 mmio-8 mmio-16 smi-8 smi-16
    wf35u: spi3 8080-8 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16 dpi
    wf52q: 8080-8 8080-16 mmio-8 mmio-16 smi-8 smi-16
    wf102: dpi
    st7789v: spi4 spi3 8080-8 8080-9 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16
    ili9488: spi4 spi3 8080-8 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16
    ssd1963: 8080-8 8080-16 mmio-8 mmio-16 smi-8 smi-16
    dcs: spi4 spi3 8080-8 8080-9 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16

  # By PANEL-BUS, on the Raspberry Pi.
  parameters:
    "*": >
      rotation rotate width-mm height-mm no-backlight backlight-gpio backlight-active-low
      backlight-pwm backlight-pwm-gpio backlight-pwm-func backlight-pwm-chan
      backlight-def-brightness
    "*-spi? *-8080-* *-smi-*": >
      reset-gpio no-reset write-only format firmware-name invert-colors swap-red-blue
      flip-horizontal flip-vertical repaint-interval-ms no-hardware-scroll interlace scan-sync
    "*-spi?": spi0-0 spi0-1 spi1-0 spi1-1 spi1-2 spi2-0 spi2-1 spi2-2 speed cpol cpha spi-3wire
    "*-spi4": dc-gpio
    "*-8080-*": >
      dc-gpio cs-gpio rd-gpio wr-gpio no-cs no-rd gpiolib-only gpio-write-ns
      db0-gpio db1-gpio db2-gpio db3-gpio db4-gpio db5-gpio db6-gpio db7-gpio
    "*-8080-9 *-8080-1?": db8-gpio
    "*-8080-1?": db9-gpio db10-gpio db11-gpio db12-gpio db13-gpio db14-gpio db15-gpio keep-spi
    "*-8080-18": db16-gpio db17-gpio keep-i2c
    "*-smi-*": cs-gpio no-cs no-dma
    "dcs-*": ram-height
    "dcs-8080-* dcs-smi-*": write-cycle-ns write-pulse-ns read-cycle-ns
    "wf0200-* st7789v-* ili9488-* ssd1963-* dcs-*": te-gpio
    "wf0200-* h020a4-* st7789v-* dcs-*": refresh-rate-hz
    "wf0200-* h020a4-* st7789v-* ili9488-* wf35u-[s8]* dcs-*": >
      width height x-offset y-offset clock-frequency
    "wf52q-* ssd1963-*": crystal-hz panel-data-width lr-gpio ud-gpio
    "wf52q-*": start-line
    "ssd1963-*": width height pwm-frequency-hz
    "ssd1963-* *-dpi": >
      clock-frequency hfp hsync hbp vfp vsync vbp hsync-active vsync-active pixelclk-active
    "*-dpi": de-active bus-format rgb666-unpadded sda-gpio scl-gpio
    "wf35u-dpi": >
      rgb565 sync-mode bypass-ram invert-colors swap-red-blue flip-horizontal flip-vertical
      cs-gpio reset-gpio firmware-name
    "wf102-dpi": >
      reverse-scan ud-gpio rl-gpio swapxy invx invy sizex sizey touch-int-gpio touch-reset-gpio
      disable-touch

  # By board and PANEL-BUS. A pin is its controller's label and its line, and "!" is active low.
  # Allwinner's banks count 32 lines. "bus" is the host's label and the chip select.
  pins:
    raspberrypi:
      "*-spi? wf*-8080-* h020a4-8080-* st7789v-8080-* ili9488-8080-* dcs-8080-* *-dpi":
        {backlight: gpio.18}
      "wf*-smi-* h020a4-smi-* st7789v-smi-* ili9488-smi-* dcs-smi-*": {backlight: gpio.26}
      "*-smi-*": {cs: gpio.4!, bus: soc.2120220672}
      "*-spi? *-8080-* *-smi-* wf35u-dpi": {reset: gpio.27!}
      "*-spi?": {bus: spi0.0}
      "*-spi4 *-8080-*": {dc: gpio.25}
      "*-8080-*":
        cs: gpio.4!
        rd: gpio.5!
        wr: gpio.6!
        data: gpio.12 gpio.13 gpio.16 gpio.19 gpio.20 gpio.21 gpio.22 gpio.23
      "*-8080-9 *-8080-1?": {data: gpio.24}
      "*-8080-1?": {data: gpio.26 gpio.17 gpio.7 gpio.8 gpio.9 gpio.10 gpio.11}
      "*-8080-18": {data: gpio.2 gpio.3}
      "*-dpi": {pin-group: dpi_18bit_cpadhi_gpio0}
      "wf35u-dpi": {mosi: gpio.10, sck: gpio.11, cs: gpio.26!}
      "wf102-dpi": {sda: gpio.10, scl: gpio.11, interrupt: gpio.27}
    allwinner:
      "wf* h020a4-* st7789v-* ili9488-* dcs-*": {backlight: pio.110}
      "*": {reset: pio.0!}
      "*-spi?": {bus: spi0.0}
      "*-spi4 *-8080-8": {dc: pio.2}
      "*-8080-8":
        cs: pio.6!
        rd: pio.7!
        wr: pio.8!
        data: pio.200 pio.9 pio.201 pio.10 pio.198 pio.199 pio.3 pio.68
    rockchip:
      "wf* h020a4-* st7789v-* ili9488-* dcs-*": {backlight: gpio4.3}
      "*": {reset: gpio4.22!}
      "*-spi?": {bus: spi2.0}
      "*-spi4 *-8080-8": {dc: gpio4.29}
      "*-8080-8":
        cs: gpio2.11!
        rd: gpio2.10!
        wr: gpio2.9!
        data: gpio3.16 gpio2.12 gpio4.4 gpio4.5 gpio4.6 gpio4.7 gpio4.21 gpio4.26
    beaglebone:
      "wf* h020a4-* st7789v-* ili9488-* dcs-*": {backlight: gpio1.18}
      "*": {reset: gpio3.19!}
      "*-spi?": {bus: spi0.0}
      "*-mmio-*": {bus: gpmc.0}
      "*-spi4 *-8080-8": {dc: gpio2.2}
      "*-8080-8":
        cs: gpio2.4!
        rd: gpio2.5!
        wr: gpio1.29!
        data: gpio1.12 gpio1.13 gpio1.14 gpio1.15 gpio1.16 gpio1.17 gpio1.19 gpio1.28

tfttest:
  alone: -h --help --version
  commands: list pattern show bench touch doctor check
  # By command. A flag that takes a value has an example after "=", or all its choices.
  flags:
    "*": -h --help -d=card0 --device=spi0.0
    "pattern show bench touch": >
      -c=SPI-1 --connector=SPI-1 -f=rgb565 --format=xrgb8888,argb8888,rgb565 -t=1 --time=2.5
      --rotate=0,90,180,270 --save=out.png
    "pattern show": --size=240x320
    "list bench touch": --json
    show: --fit=contain,cover,stretch,none
    bench: --frames=10 --damage
    touch: --input=/dev/input/event0
    doctor: --report
    check: --output=report.txt
  patterns: card border bars gradient grey chess pixels noise white black red green blue
  workloads: noise static sprites dashboard scroll video
  # Scripts wait for a line that begins with this.
  announcement: "Showing "
  exit-codes:
    success: 0
    fault found: 1
    bad usage: 2
    no device: 3
    no permission: 4
    another master: 5
    bad file: 6
    picture ended by SIGINT: 0
    bench ended by SIGINT: 130
    bench ended by SIGTERM: 143
  # Each key has its type, or the very value.
  json:
    list:
      schema: 1
      devices:
        - device: string
          driver: tftdrm
          bus_name: string
          default: boolean
          connectors:
            - {name: string, status: connected, width: integer, height: integer, refresh_hz: number,
               width_mm: integer, height_mm: integer, rotation: integer}
          wire: {requested_hz: integer, measured_hz: integer, transfer_ns: integer}
          counters: {frames: integer, windows: integer, bytes: integer, errors: integer}
    bench:
      schema: 1
      device: string
      driver: tftdrm
      connector: string
      width: integer
      height: integer
      refresh_hz: number
      format: xrgb8888
      damage: boolean
      workloads:
        - name: string
          frames: integer
          seconds: number
          frames_per_second: number
          latency_ms: {p50: number, p90: number, p99: number, max: number}
          bytes_per_frame: number
          windows_per_frame: number
          errors: integer
    touch:
      - {event: ready, schema: 1, width: integer, height: integer}
      - {event: down, finger: integer, x: integer, y: integer}
      - {event: move, finger: integer, x: integer, y: integer}
      - {event: up, finger: integer, x: integer, y: integer}

# Each may follow "--root FOLDER --overlays FOLDER".
tftdrm-overlay:
  - --help
  - list
  - enable wf0200 spi4
  - enable --board raspberrypi --dry-run wf0200 spi4 rotation=90,cpol te-gpio=24
  - enable --force wf0200 spi4
  - amend --help
  - migrate --help
  - compile --help
  - decompile --help
  - disable
  - copy
  - remove

make:
  for-kbuild: ARCH CROSS_COMPILE
  # Each, and the variables that it heeds. The first is the default.
  targets:
    modules: KDIR KVER
    overlays: O DTC
    tfttest: O CC CFLAGS CPPFLAGS LDFLAGS PKG_CONFIG SYSROOT
    examples: O CC
    install: PANEL BUS PARAMS BOARD INIT KVER PREFIX DESTDIR
    uninstall: PREFIX DESTDIR
    deb: O
    demo: O PANEL BUS IMAGE ROTATION BOARD
    test: TESTS PYTEST_FLAGS TEST_JOBS
    test-full: TESTS PYTEST_FLAGS TEST_JOBS
    test-hosts: HOSTS TESTS PYTEST_FLAGS TEST_JOBS
    test-boot: PYTEST_FLAGS TEST_JOBS
    bench: CASE
    lint: FILES
    typecheck: KERNELS
    clean: ""
    help: ""
