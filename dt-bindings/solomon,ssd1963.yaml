# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/solomon,ssd1963.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

# Kernel module: tftdrm-ssd1963
title: Panels on a Solomon SSD1963

maintainers:
  - The tftdrm project <tftdrm@example.invalid>

description:
  The controller drives an RGB screen with the timing that panel-timing gives. With
  the compatible solomon,ssd1963 and no backlight, its PWM is the backlight.

properties:
  compatible:
    enum:
      - solomon,ssd1963
      - winstar,wf52qtzbsdbn0

  data-gpios:
    oneOf:
      - { minItems: 8, maxItems: 8 }
      - { minItems: 16, maxItems: 16 }

  format:
    enum: [r5g6b5, b5g6r5, r8g8b8]

  panel-timing:
    type: object
    properties:
      hactive: { minimum: 1, maximum: 864 }
      vactive: { minimum: 1, maximum: 480 }
      hsync-len: { minimum: 1, maximum: 128 }
      vsync-len: { minimum: 1, maximum: 128 }
      hfront-porch: { items: { maximum: 2046 } }
      hback-porch: { items: { maximum: 2046 } }
      vfront-porch: { items: { maximum: 2046 } }
      vback-porch: { items: { maximum: 2046 } }
      clock-frequency: { minimum: 1000, maximum: 110000000 }
      hsync-active: { maximum: 1 }
      vsync-active: { maximum: 1 }
      pixelclk-active: { maximum: 1 }

  lr-gpios:
    description: The horizontal scan direction of the screen, active for left to right.
    maxItems: 1

  ud-gpios:
    description: The vertical scan direction of the screen, active for top to bottom.
    maxItems: 1

  solomon,crystal-hz:
    description: The frequency of the controller's crystal or clock input.
    minimum: 2500000
    maximum: 50000000
    default: 10000000

  solomon,start-line:
    description:
      The first of the driven lines that the screen shows. The default is 68 on
      the WF52Q.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 479

  solomon,panel-data-width:
    description: The number of data lines from the controller to the screen.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [18, 24]
    default: 24

  solomon,pwm-frequency-hz:
    description: The frequency of the controller's backlight PWM.
    minimum: 5
    maximum: 1678
    default: 300

  port: false

anyOf:
  - required: [data-gpios]
  - required: [reg-names]

allOf:
  - $ref: tftdrm-dbi-common.yaml#

  - if:
      anyOf:
        - properties:
            data-gpios:
              minItems: 8
              maxItems: 8
          required: [data-gpios]
        - properties:
            bus-width:
              const: 8
          required: [bus-width]
    then:
      properties:
        format:
          const: r8g8b8

  - if:
      properties:
        compatible:
          const: solomon,ssd1963
    then:
      required: [panel-timing]
    else:
      properties:
        solomon,pwm-frequency-hz: false
        te-gpios: false
      if:
        not:
          required: [panel-timing]
      then:
        properties:
          solomon,start-line:
            maximum: 144

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "winstar,wf52qtzbsdbn0";
        data-gpios = <&gpio 12 GPIO_ACTIVE_HIGH>, <&gpio 13 GPIO_ACTIVE_HIGH>,
                     <&gpio 16 GPIO_ACTIVE_HIGH>, <&gpio 19 GPIO_ACTIVE_HIGH>,
                     <&gpio 20 GPIO_ACTIVE_HIGH>, <&gpio 21 GPIO_ACTIVE_HIGH>,
                     <&gpio 22 GPIO_ACTIVE_HIGH>, <&gpio 23 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        cs-gpios = <&gpio 4 GPIO_ACTIVE_LOW>;
        rd-gpios = <&gpio 5 GPIO_ACTIVE_LOW>;
        wr-gpios = <&gpio 6 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
        backlight = <&backlight>;
        solomon,start-line = <72>;
    };
