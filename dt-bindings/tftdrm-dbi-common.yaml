# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/tftdrm-dbi-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of tftdrm's command-mode panels

maintainers:
  - The tftdrm project <tftdrm@example.invalid>

description: |
  A panel with a frame memory of its own is on one of five buses:
    - an 8080 bus of GPIOs, if the node has data-gpios;
    - a Raspberry Pi's SMI, if it has bus-width and its reg is named "smi";
    - SPI in front of a 16-bit shift register, if it has bus-width and dc-gpios;
    - a SoC's external memory bus, if it has bus-width otherwise;
    - otherwise SPI, with 4 lines if it has dc-gpios and 3 if not.

properties:
  rotation:
    enum: [0, 90, 180, 270]

  reg:
    minItems: 1
    maxItems: 2

  reg-names:
    oneOf:
      - items:
          - const: command
          - const: data
      - const: smi

  clocks:
    description: SMI's clock.
    maxItems: 1

  dmas:
    description: Without it, the CPU feeds SMI.
    maxItems: 1

  dma-names:
    const: rx-tx

  bus-width:
    description:
      The number of data lines on a memory bus or SMI. On SPI, 16 means that a
      shift register drives as many data lines of the controller.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [8, 16]

  data-gpios:
    description: DB0 first. Their number, 8, 9, 16 or 18, is the bus width.
    minItems: 8
    maxItems: 18

  dc-gpios:
    description: D/C, which is high for data. Panels on SPI may share it.
    maxItems: 1

  wr-gpios:
    description: The write strobe, active low.
    maxItems: 1

  rd-gpios:
    description: The read strobe, active low. Without it the bus is write-only.
    maxItems: 1

  gpiolib-only:
    description:
      Set data-gpios and wr-gpios only through the GPIO library, which is
      several times slower than calling their controller's driver.
    type: boolean

  gpio-write-ns:
    description:
      On a Raspberry Pi's GPIOs, the least time between two register writes.
      Strobes are timed by counting writes, so a smaller value lengthens them.
    minimum: 1

  cs-gpios:
    description: The chip select, active low.
    maxItems: 1

  spi-3wire: true
  spi-cpha: true
  spi-cpol: true

  write-only:
    description: The controller cannot be read.
    type: boolean

  io-supply:
    description: The supply of the interface pins.

  format:
    description:
      The pixel format on the bus. The default is the fastest one of 16 bits
      or more. 18-bit color is r6g6b6 on 9 and 18 data lines, and r6x2g6x2b6x2
      on any other bus.
    enum:
      - x2r1g1b1r1g1b1
      - r4g4b4
      - r5g6b5
      - b5g6r5
      - r6g6b6
      - r6x2g6x2b6x2
      - b6x2g6x2r6x2
      - r8g8b8

  firmware-name:
    description:
      An init file in the format of panel-mipi-dbi, sent in place of the
      built-in sequence.
    maxItems: 1

  invert-colors:
    description: The screen needs the opposite inversion to the init sequence's.
    type: boolean

  swap-red-blue:
    description: The screen has the opposite color order to the init sequence's.
    type: boolean

  flip-horizontal:
    description: The screen shows the memory mirrored from left to right.
    type: boolean

  flip-vertical:
    description: The screen shows the memory mirrored from top to bottom.
    type: boolean

  repaint-interval-ms:
    description:
      Send the registers and the picture again this often, for a panel that
      cannot be read and may be reset by interference.
    minimum: 100

  no-hardware-scroll:
    description: Never move the picture with the scroll commands.
    type: boolean

  keep-boot-picture:
    description:
      The boot loader has left the panel running. It is neither reset, stopped
      nor darkened, and its picture stays until the first frame that is not all
      black.
    type: boolean

  keep-last-picture:
    description:
      The picture and the backlight stay as they are at reboot and power-off.
    type: boolean

  interlace:
    description:
      An update that cannot fit in two refresh periods sends alternate lines.
      The picture is exact within two updates of the motion's end. Without
      this, every update is lossless.
    type: boolean

  dither:
    description:
      Dither colours to the depth of the bus with an ordered 4x4 pattern.
      Without this, they are truncated.
    type: boolean

  scaled-width:
    description:
      With scaled-height, the size of one more mode, which is then the preferred
      one. It is scaled to fit the screen, between black bars. Both count after
      rotation, and each may be up to four times the screen's.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4096

  scaled-height:
    description: See scaled-width.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4096

  scan-sync:
    description:
      Without te-gpios, follow the scan through get_scanline (45h), so that
      updates do not tear. If the bus cannot read or the controller does not
      answer, the driver warns once and does without.
    type: boolean

required:
  - compatible

allOf:
  - $ref: panel-common.yaml#

  - if:
      required: [data-gpios]
    then:
      properties:
        data-gpios:
          oneOf:
            - { minItems: 8, maxItems: 9 }
            - { minItems: 16, maxItems: 16 }
            - { minItems: 18, maxItems: 18 }
        reg: false
        bus-width: false
      required: [dc-gpios, wr-gpios]
    else:
      properties:
        rd-gpios: false
        wr-gpios: false
      required: [reg]

  - if:
      required: [bus-width]
      not:
        required: [dc-gpios]
    then:
      $ref: /schemas/memory-controllers/mc-peripheral-props.yaml#
      required: [reg-names]
    else:
      properties:
        reg:
          maxItems: 1
        reg-names: false
      if:
        required: [bus-width]
      then:
        properties:
          bus-width:
            const: 16
          spi-3wire: false
          spi-cpha: false
          spi-cpol: false
          format:
            not:
              contains:
                const: x2r1g1b1r1g1b1

  - if:
      properties:
        reg-names:
          contains:
            const: smi
      required: [reg-names]
    then:
      properties:
        reg:
          maxItems: 1
      required: [clocks]
    else:
      properties:
        clocks: false
        dmas: false
        dma-names: false
      dependentSchemas:
        reg-names:
          properties:
            reg:
              minItems: 2
        cs-gpios:
          required: [data-gpios]

  - if:
      anyOf:
        - required: [data-gpios]
        - required: [reg-names]
    then:
      properties:
        spi-3wire: false
        spi-cpha: false
        spi-cpol: false
        spi-max-frequency: false
        format:
          not:
            contains:
              const: x2r1g1b1r1g1b1
    else:
      $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      properties:
        data-gpios:
          oneOf:
            - { minItems: 9, maxItems: 9 }
            - { minItems: 18, maxItems: 18 }
      required: [data-gpios]
    then:
      properties:
        format:
          not:
            contains:
              enum: [r6x2g6x2b6x2, b6x2g6x2r6x2, r8g8b8]
    else:
      properties:
        format:
          not:
            contains:
              const: r6g6b6

  - if:
      properties:
        data-gpios:
          minItems: 9
          maxItems: 9
      required: [data-gpios]
    then:
      properties:
        format:
          not:
            contains:
              const: r4g4b4

additionalProperties: true
