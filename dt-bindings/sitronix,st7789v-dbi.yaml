# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/sitronix,st7789v-dbi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

# Kernel module: tftdrm-st7789v
title: Panels on a Sitronix ST7789V in command mode

maintainers:
  - The tftdrm project <tftdrm@example.invalid>

description:
  For a screen smaller than the 240x320 memory, panel-timing gives the size, and
  its back porches give the offsets. A size of 0 is the memory's.

properties:
  compatible:
    enum:
      - hotdisplay,tft-h020a4qvist6n40
      - sitronix,st7789v-dbi
      - winstar,wf0200btyajdnn0

  format:
    enum: [r4g4b4, r5g6b5, b5g6r5, r6g6b6, r6x2g6x2b6x2, b6x2g6x2r6x2]

  refresh-rate-hz:
    description: The controller takes the nearest rate that it has.
    minimum: 39
    maximum: 116

  port: false

allOf:
  - $ref: tftdrm-dbi-common.yaml#

  - if:
      not:
        required: [firmware-name]
    then:
      properties:
        panel-timing:
          properties:
            hactive:
              maximum: 240
            vactive:
              maximum: 320

  - if:
      properties:
        compatible:
          const: hotdisplay,tft-h020a4qvist6n40
    then:
      properties:
        data-gpios:
          oneOf:
            - { minItems: 8, maxItems: 8 }
            - { minItems: 16, maxItems: 16 }
        te-gpios: false

# No board has it behind a shift register.
dependencies:
  bus-width: [reg-names]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "winstar,wf0200btyajdnn0";
            reg = <0>;
            spi-max-frequency = <62500000>;
            write-only;
            dc-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            te-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            backlight = <&backlight>;
            rotation = <90>;
        };
    };
