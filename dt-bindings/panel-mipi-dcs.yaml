# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/panel-mipi-dcs.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

# Kernel module: tftdrm-dcs
title: Panels on any controller with the MIPI display command set

maintainers:
  - The tftdrm project <tftdrm@example.invalid>

description:
  The init file sets the controller up, with its format and orientation. In that
  orientation panel-timing gives the size, and its back porches give the
  offsets. A size and its offset may add up to 1024.

properties:
  compatible:
    const: panel-mipi-dcs

  panel-timing:
    type: object
    properties:
      hactive:
        minimum: 1
        maximum: 1024
      vactive:
        minimum: 1
        maximum: 1024

  ram-height:
    description:
      The rows of the controller's memory, before any exchange of axes. Without
      it the hardware scroll is not used.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 1024

  refresh-rate-hz:
    description:
      The rate at which the init file has the controller refresh the screen. The
      default follows from a clock-frequency in panel-timing, or is 60.
    minimum: 20
    maximum: 200

  write-cycle-ns:
    description: On an 8080 bus, the least time from one write of pixels to the next.
    minimum: 20
    maximum: 10000
    default: 200

  write-pulse-ns:
    description: The part of that for which WR is low. The default is half.
    minimum: 1
    maximum: 9999

  read-cycle-ns:
    description: On an 8080 bus, the least time for a read. RD is low for half of it.
    minimum: 20
    maximum: 10000
    default: 1000

  port: false

required:
  - firmware-name
  - panel-timing

allOf:
  - $ref: tftdrm-dbi-common.yaml#

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "panel-mipi-dcs";
            reg = <0>;
            spi-max-frequency = <32000000>;
            write-only;
            dc-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            backlight = <&backlight>;
            firmware-name = "st7735.bin";
            ram-height = <162>;

            panel-timing {
                hactive = <80>;
                vactive = <160>;
                hback-porch = <26>;
                vback-porch = <1>;
                clock-frequency = <0>;
                hfront-porch = <0>;
                hsync-len = <0>;
                vfront-porch = <0>;
                vsync-len = <0>;
            };
        };
    };
