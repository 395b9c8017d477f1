# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/ilitek,ili9488-dbi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

# Kernel module: tftdrm-ili9488
title: Panels on an Ilitek ILI9488 in command mode

maintainers:
  - The tftdrm project <tftdrm@example.invalid>

description:
  For a screen smaller than the 320x480 memory, panel-timing gives the size, and
  its back porches give the offsets. A size of 0 is the memory's. A WF35U with a
  port is in DPI mode, which has a binding of its own.

select:
  properties:
    compatible:
      contains:
        enum:
          - ilitek,ili9488-dbi
          - winstar,wf35utyaidnn0
  required: [compatible]
  not:
    properties:
      compatible:
        contains:
          const: winstar,wf35utyaidnn0
    required: [port]

properties:
  compatible:
    enum:
      - ilitek,ili9488-dbi
      - winstar,wf35utyaidnn0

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
              maximum: 320
            vactive:
              maximum: 480

  - if:
      anyOf:
        - required: [data-gpios]
        - required: [bus-width]
    then:
      properties:
        data-gpios:
          not: { minItems: 9, maxItems: 9 }
        format:
          enum: [r5g6b5, b5g6r5, r6g6b6, r6x2g6x2b6x2, b6x2g6x2r6x2]
    else:
      # An init file may choose a format that only the chip's clones have.
      if:
        not:
          required: [firmware-name]
      then:
        properties:
          format:
            enum: [x2r1g1b1r1g1b1, r6x2g6x2b6x2, b6x2g6x2r6x2]

  - if:
      properties:
        data-gpios:
          minItems: 18
          maxItems: 18
      required: [data-gpios]
    then:
      properties:
        format:
          const: r6g6b6

  - if:
      properties:
        compatible:
          const: winstar,wf35utyaidnn0
    then:
      properties:
        te-gpios: false
      # It has no 4-line SPI.
      dependencies:
        dc-gpios: [data-gpios]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    display@60000000 {
        compatible = "winstar,wf35utyaidnn0";
        reg = <0x60000000 2>, <0x60000002 2>;
        reg-names = "command", "data";
        bus-width = <16>;
        reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
        backlight = <&backlight>;
    };
