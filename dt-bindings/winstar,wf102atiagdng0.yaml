# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/winstar,wf102atiagdng0.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

# Kernel module: tftdrm-wf102
title: Winstar WF102ATIAGDNG0 10.2" 800x480 TFT module

maintainers:
  - The tftdrm project <tftdrm@example.invalid>

description:
  The module has no timing controller. This node describes it together with the
  one outside it that makes its source and gate signals from DPI. The supplies
  come up in the order in which they are listed here, and go down in reverse.
  Leave out those that the board sequences itself. The touch controller is a
  node of its own, compatible with edt,edt-ft5406.

allOf:
  - $ref: tftdrm-dpi-common.yaml#

properties:
  compatible:
    const: winstar,wf102atiagdng0

  vcc-supply:
    description: Logic, 3.3 V

  vgl-supply:
    description: Gate off, -7 V

  avdd-supply:
    description: Source drivers, 9.2 V

  vgh-supply:
    description: Gate on, 16 V

  vcom-supply:
    description: Common electrode, 3.85 V

  gamma-supply:
    description: The gamma levels V1 to V14

  ud-gpios:
    description: The U/D pin, active high. Low scans from the top down.
    maxItems: 1

  rl-gpios:
    description: The R/L pin, active high. High scans from left to right.
    maxItems: 1

  winstar,tcon-follows-scan:
    type: boolean
    description:
      The timing controller moves its start pulses when U/D and R/L change, so
      a rotation of 180 is done in the screen. On any other board that would
      make two outputs drive one line.

  bus-format:
    not:
      enum: [0x1017, 0x1022]

  panel-timing:
    type: object
    properties:
      clock-frequency: { minimum: 10000000, maximum: 45000000 }
      hfront-porch: { items: { minimum: 1, maximum: 1022 } }
      hsync-len: { items: { minimum: 1, maximum: 1022 } }
      hback-porch: { items: { minimum: 1, maximum: 1022 } }
      vfront-porch: { items: { minimum: 1, maximum: 128 } }
      vsync-len: { items: { minimum: 1, maximum: 128 } }
      vback-porch: { items: { minimum: 1, maximum: 128 } }

  backlight: true
  height-mm: true
  label: true
  port: true
  rotation: true
  width-mm: true

dependencies:
  winstar,tcon-follows-scan: [ud-gpios, rl-gpios]

required:
  - compatible

additionalProperties: false

examples:
  - |
    panel {
        compatible = "winstar,wf102atiagdng0";
        vcc-supply = <&vcc>;
        vgl-supply = <&vgl>;
        avdd-supply = <&avdd>;
        vgh-supply = <&vgh>;
        backlight = <&backlight>;

        port {
            endpoint {
                remote-endpoint = <&dpi_out>;
            };
        };
    };
...
