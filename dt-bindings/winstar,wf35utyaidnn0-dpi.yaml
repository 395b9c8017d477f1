# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/winstar,wf35utyaidnn0-dpi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

# Kernel module: tftdrm-ili9488
title: Winstar WF35UTYAIDNN0 3.5" 320x480 TFT module in DPI mode

maintainers:
  - The tftdrm project <tftdrm@example.invalid>

description:
  Pixels come over DPI, and the ILI9488 is set up over 3-line SPI. The port
  selects this mode; without one the same compatible is a command-mode panel.

select:
  properties:
    compatible:
      contains:
        const: winstar,wf35utyaidnn0
  required:
    - compatible
    - port

allOf:
  - $ref: tftdrm-dpi-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    const: winstar,wf35utyaidnn0

  reg:
    maxItems: 1

  power-supply:
    description: VCI

  io-supply:
    description: IOVCC

  firmware-name:
    description:
      An init file in the format of panel-mipi-dbi, sent in place of the
      built-in sequence. The driver sets the interface registers that it leaves
      out.
    maxItems: 1

  panel-timing:
    type: object
    properties:
      clock-frequency: { minimum: 10000000, maximum: 20000000 }
      hfront-porch: { items: { minimum: 3, maximum: 255 } }
      hsync-len: { items: { minimum: 3, maximum: 191 } }
      hback-porch: { items: { minimum: 4, maximum: 192 } }
      vfront-porch: { items: { minimum: 2, maximum: 28 } }
      vsync-len: { items: { minimum: 1, maximum: 14 } }
      vback-porch: { items: { minimum: 2, maximum: 28 } }

  ilitek,sync-mode:
    type: boolean
    description: DE is not wired. The chip counts the porches from the syncs.

  ilitek,bypass-ram:
    type: boolean
    description:
      Pixels go straight to the source drivers, which needs wider horizontal
      porches and a clock of at least 12 MHz.

  invert-colors:
    type: boolean
    description: The screen shows a negative without this.

  swap-red-blue:
    type: boolean
    description: The screen has red and blue exchanged without this.

  flip-horizontal:
    type: boolean
    description: Scan the columns in reverse.

  flip-vertical:
    type: boolean
    description: Scan the rows in reverse.

  spi-3wire: true
  spi-cpha: true
  spi-cpol: true

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "winstar,wf35utyaidnn0";
            reg = <0>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            backlight = <&backlight>;

            port {
                endpoint {
                    remote-endpoint = <&dpi_out>;
                };
            };
        };
    };
...
