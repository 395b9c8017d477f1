# SPDX-License-Identifier: GPL-2.0-only
"""The names that other people's sequences use without defining them."""

# The standard's commands: each one's name in Linux, less MIPI_DCS_, and then the datasheets'.
COMMANDS = {
    0x00: "NOP",
    0x01: "SOFT_RESET SWRESET SWRST",
    0x10: "ENTER_SLEEP_MODE SLPIN",
    0x11: "EXIT_SLEEP_MODE SLPOUT",
    0x12: "ENTER_PARTIAL_MODE PTLON",
    0x13: "ENTER_NORMAL_MODE NORON",
    0x20: "EXIT_INVERT_MODE INVOFF",
    0x21: "ENTER_INVERT_MODE INVON",
    0x26: "SET_GAMMA_CURVE GAMSET GAMMASET",
    0x28: "SET_DISPLAY_OFF DISPOFF",
    0x29: "SET_DISPLAY_ON DISPON",
    0x2a: "SET_COLUMN_ADDRESS CASET",
    0x2b: "SET_PAGE_ADDRESS PASET RASET",
    0x2c: "WRITE_MEMORY_START RAMWR",
    0x2d: "WRITE_LUT",
    0x30: "SET_PARTIAL_ROWS PTLAR",
    0x31: "SET_PARTIAL_COLUMNS",
    0x33: "SET_SCROLL_AREA VSCRDEF",
    0x34: "SET_TEAR_OFF TEOFF",
    0x35: "SET_TEAR_ON TEON",
    0x36: "SET_ADDRESS_MODE MADCTL",
    0x37: "SET_SCROLL_START VSCRSADD VSCSAD",
    0x38: "EXIT_IDLE_MODE IDMOFF",
    0x39: "ENTER_IDLE_MODE IDMON",
    0x3a: "SET_PIXEL_FORMAT COLMOD PIXFMT",
    0x3c: "WRITE_MEMORY_CONTINUE",
    0x44: "SET_TEAR_SCANLINE",
    0x51: "SET_DISPLAY_BRIGHTNESS WRDISBV",
    0x53: "WRITE_CONTROL_DISPLAY WRCTRLD",
    0x55: "WRITE_POWER_SAVE",
    0x5e: "SET_CABC_MIN_BRIGHTNESS",
}
STANDARD = {names.split()[0]: code for code, names in COMMANDS.items()}
# Libraries put their chip before these, as in ST77XX_SLPOUT. A maker's own commands are not here,
# since one name has different codes on different chips.
MNEMONICS = {name: code for code, names in COMMANDS.items() for name in names.split()[1:]}
PIXEL_FORMATS = {24: 7, 18: 6, 16: 5, 12: 3, 8: 2, 3: 1}
CONSTANTS = {
    **{f"MIPI_DCS_{name}": code for name, code in STANDARD.items()},
    **{f"MIPI_DCS_PIXEL_FMT_{bits}BIT": code for bits, code in PIXEL_FORMATS.items()},
    **dict.fromkeys(["ST_CMD_DELAY", "TFT_INIT_DELAY", "CMD_INIT_DELAY", "DELAY"], 0x80),
    "GPIO_ACTIVE_HIGH": 0, "GPIO_ACTIVE_LOW": 1,
    # With these, FreeRTOS counts in milliseconds.
    "portTICK_PERIOD_MS": 1, "portTICK_RATE_MS": 1,
    "false": 0, "False": 0, "NULL": 0, "true": 1, "True": 1,
}


def value_of(name: str) -> int | None:
    return CONSTANTS.get(name, MNEMONICS.get(name.rpartition("_")[2]))
