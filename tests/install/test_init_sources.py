# SPDX-License-Identifier: GPL-2.0-only
"""Init sequences in source code, written here in the manners of the makers and the libraries."""

import random
import re
import tracemalloc

import pytest

from board.described import compiled
from board.dtparam import TOP
from install import vendors
from install.installer import our_line
from install.vendors import FBTFT, HAT
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import forms, words

BINARY = compiled("11", "0096", "3a55", "e0d0000a", "29")
FORMS = {
    "calls": """LCD_RESET();\nLCD_WR_REG(0x11); delay_ms(150);\nLCD_WR_REG(0x3A);LCD_WR_DATA(0X55);
        LCD_WR_REG(0xE0); // gamma\nLCD_WR_DATA(0xD0); LCD_WR_DATA(0); LCD_WR_DATA(10u);
        //LCD_WR_DATA(1);\nLCD_WR_REG(0x29);""",
    "calls without semicolons": """WriteComm(0x11)\nDelay(150)\nWriteComm(0x3a)\nWriteData(0x55)
WriteComm(0xe0)\nWriteData(0xd0)\nWriteData(0)\nWriteData(0x0a)\nWriteComm(0x29)""",
    "other names": """LCD_CmdWrite(0x11); Delay_10ms(15); comm_out(0x3a); data_out(0x55);
        Write_Command_SPI(0xe0); LCD_DataWrite_ST7789(0xd0); Write_Parameter(0); WMLCDDATA(10);
        Lcd_WriteIndex(0x29);""",
    "a node of another board": """/ { __overrides__ { buswidth = <&lcd>, "buswidth:0"; }; };
        &spi1 { lcd: lcd@0 { compatible = "acme,lcd"; dc-gpios = <&gpio4 RK_PA1 0>;
        init = <0x1000011 (0x2000000 | 150)>, <0x100003a 0x55 0x10000e0 0xd0 0 10 0x1000029>;
        }; };""",
    "a whole program": """#include "gone.h"\n#define GAMMA 0xE0\n#ifdef A\n#define LOUD\n#endif
        static void LCD_SendCommand(UBYTE Reg) { Digital_Write(DC_PIN, 0); SPI_Byte(Reg); }
        static void LCD_Reset(void) { Digital_Write(RST_PIN, 0); DEV_Delay_ms(100); }
        static void LCD_Depth(int depth) { LCD_SendCommand(0x3a); LCD_SendData_8Bit(depth * 17); }
        static void LCD_InitReg(void) {
            const uint8_t curve[] = {0xd0, 0, (uint8_t)0x10a};
            LCD_SendCommand(0x11); usleep(150 * 1000); LCD_Depth(5);
            sendCommand(GAMMA, curve, sizeof(curve));
        }
        void LCD_Init(void) { LCD_Reset(); LCD_InitReg(); LCD_SendCommand(0x29); LCD_Clear(0); }
        void LCD_Window(int x) { LCD_SendCommand(0x2A); LCD_SendData_16Bit(x); }""",
    "settled branches": """#define IPS 1\n#undef OLD\nwritecommand(TFT_SLPOUT); delay(150);
        #if defined(OLD) && defined(UNKNOWN)\nwritecommand(0x20);\n#elif IPS > 0 || UNKNOWN
        writecommand(0x3a); writedata(0x55);\n#else\nwritecommand(0x21);\n#endif
        if (!IPS) writecommand(0x21); else { writeCommand(0xe0, 0xd0, 0, 10); }
        writecommand(0x29);""",
    "a kernel driver": """enum { VCOM = 0xdf, ACME_GAMMA };\n#define LEVEL(n) (((n) & 0xf) << 4)
        static int acme_prepare(struct drm_panel *panel)\n{
            struct acme *ctx = panel_to_acme(panel);
            int ret = regulator_enable(ctx->power);
            if (ret) { dev_err(ctx->dev, "no power (%d)\\n", ret); goto out; }
            mipi_dsi_dcs_exit_sleep_mode(ctx->dsi);
            msleep(150);
            CHECK(ret, acme_write_command(ctx, MIPI_DCS_SET_PIXEL_FORMAT));
            CHECK(ret, acme_write_data(ctx, MIPI_DCS_PIXEL_FMT_16BIT << 4 | 5));
            mipi_dbi_command(&ctx->dbi, ACME_GAMMA, LEVEL(13), 0, BIT(3) | BIT(1));
            write_reg(par, MIPI_DCS_SET_DISPLAY_ON);
            return 0;
        out:\n\twrite_reg(par, MIPI_DCS_SET_DISPLAY_OFF);\n}
        static const struct of_device_id match[] = { { .compatible = "acme,lcd" }, { } };""",
    "Python": '''import time\nGAMMA = 0xE0\nclass LCD(Base):
    def __init__(self):\n        self.spi = spidev.SpiDev(0, 0)\n        self.Init()
    def command(self, cmd):\n        self.spi.writebytes([cmd])
    def Init(self):
        """It's (not much"""
        self.reset()  # if it is wired
        self.command(0x11); time.sleep(150 / 1000)
        self.command(0x3A)\n        self.data(0x55)
        if GAMMA > 0xe0:\n            self.command(0x21)
        else:\n            self.command(GAMMA)\n            self.data([0xd0, 0,\n 10])
        self.command(0x29)''',
    "fbtft with names": """static const s16 default_init_sequence[] = {
        -1, MIPI_DCS_EXIT_SLEEP_MODE, -2, 150, -1, MIPI_DCS_SET_PIXEL_FORMAT, 0x55,
        -1, 0xE0, 0xd0, 0, 10, -1, MIPI_DCS_SET_DISPLAY_ON, -3 };
        static int set_var(struct fbtft_par *par) { write_reg(par, 0x36, par->bgr << 3); }""",
    "a bare list with names": "-1, MIPI_DCS_EXIT_SLEEP_MODE, -2, 150, -1, 0x3a, 0x55,\n"
                              "-1, 0xe0, 0xd0, 0, 10, -1, MIPI_DCS_SET_DISPLAY_ON, -3",
    "a counted table": """static const uint8_t PROGMEM cmds[] = { 4,\nST77XX_SLPOUT, ST_CMD_DELAY,
        150,\nST77XX_COLMOD, 1, 0x55,\n0xe0, 3, 0xd0, 320 & 0x0f, 10,\nST77XX_DISPON, 0 };""",
    "tables in turn": """static const uint8_t a[] = { 2, 0x11, DELAY, 150, 0x3a, 1, 0x55 },
        other[] = { 3, 0x21, 0, 0x13, 0, 0x29, 0 }, b[] = { 2, 0xe0, 3, 0xd0, 0, 10, 0x29, 0 };
        send(a); send(b);""",
    "0 at the end": "0x11, 0x80,\n0x3a, 1, 0x55,\n0xe0, 3, 0xd0, 0, 10,\n0x29, 0,\n0x00",
    "delays in the length": "{ 0x11, 0x80 + 150 / 5,\n0x3a, 1, 0x55,\n0xe0, 3, 0xd0, 0, 10,\n"
                            "0x29, 0,\n0 };",
    "0xff at the end": "uint8_t list0[] = { 0x11, CMD_INIT_DELAY, 150,\n0x3a, 1, 0x55,\n"
                       "0xe0, 3, 0xd0, 0, 10,\n0x29, 0,\n0xFF, 0xFF };",
    "a table with a delay's mark": "uint8_t v[] PROGMEM = { 0x11, 0,\nTFTLCD_DELAY8, 150,\n"
                                   "0x3a, 1, 0x55,\n0xe0, 3, 0xd0, 0, 10,\n0x29, 0 };",
    "operations": """uint8_t ops[] = { BEGIN_WRITE, WRITE_COMMAND_8, 0x11, END_WRITE, DELAY, 150,
        WRITE_C8_D8, 0x3a, 0x55, WRITE_COMMAND_8, 0xe0, WRITE_BYTES, 3, 0b11010000, 0, 10,
        WRITE_COMMAND_8, 0x29, END_WRITE};""",
    "rows": """lcd_init_cmd_t rows[] = { {0x11, NULL, 0, 150}, {0x3A, {0x55}, 1},
        {0xE0, (uint8_t []){0xd0, 0, 10}, 3, 0}, {0x29, {0}, 0}, {0, {0}, 0xff} };""",
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_bytes_and_is_shown(installer, form):
    output = installer(f"compile {installer.put('panel.c', FORMS[form])}")
    assert (installer.root / "lib/firmware/panel.bin").read_bytes() == BINARY
    assert ("command 0xe0 0xd0 0x00 0x0a\n" in output) == (form != "a bare list with names")


def test_what_is_left_out_is_said(installer):
    output = installer(f"decompile {installer.put('panel.c', FORMS['a whole program'])}")
    assert re.search(r"(?s)in line 14: LCD_Reset.*LCD_Clear.*Not read: LCD_Window", output)


def test_a_header_beside_the_file_gives_its_names(installer):
    installer.put("lcd.h", "#ifndef LCD_H\n#define LCD_H\n#define PWCTR1 0xC0\n#endif\n")
    source = installer.put("lcd.c", '#include "lcd.h"\nwrite_cmd(PWCTR1); write_data(0x23);')
    assert installer(f"decompile {source}") == "command 0xc0 0x23\n"


def test_the_output_of_a_refusal_compiles_once_it_is_corrected(installer):
    source = installer.put("lcd.c", "write_cmd(0x36);\nwrite_data(mode);\nwrite_cmd(0x29);")
    shown = installer.refusal(f"decompile {source}").partition("tftdrm-overlay: ")[0]
    assert ":2: a line starts with" in installer.refusal(f"compile {installer.put('a', shown)}")
    corrected = installer.put("a", re.sub(r"\n\?.*", " 0x48", shown))
    assert installer(f"decompile {corrected}") == "command 0x36 0x48\ncommand 0x29\n"


@pytest.mark.parametrize("text, message", [
    ("cmd(0x11);\ncmd(ILI9341_PWCTR1);", ":2: ILI9341_PWCTR1 is not defined"),
    ("cmd(0x11);\nsetRotation(1);", r":2: what 'setRotation\(1\)' sends is not known"),
    ("cmd(0x11);\ndigitalWrite(TFT_DC, LOW);", ":2: what 'digitalWrite"),
    ("cmd(0x11);\nSPI.transfer(0x29);", ":2: what 'SPI.transfer"),
    ("cmd(0x11);\nLCD_ON;", ":2: what 'LCD_ON"),
    ("cmd(0x11);\nDelay 120 ms\ncmd(0x29);", ":2: .*not understood"),
    ("int m = 0;\nif (wide) m = 0x60;\ncmd(0x36, m);", ":3: m is known only when"),
    ("uint8_t d[] = {1};\nd[0] = 2;\ncmd(0x36, d, 1);", ":3: d is known only when"),
    ("cmd(0x11);\nif (ips)\ncmd(0x21);", ":2: .*depends on a condition"),
    ("cmd(0x11);\nips ? cmd(0x21) : cmd(0x20);", ":2: .*depends on a condition"),
    ("cmd(0x2d);\nfor (i = 0; i < 32; i++)\ndata(2);", ":2: .*a loop"),
    ("def init(self):\n  self.cmd(0x11)\n  if self.ips:\n    self.cmd(0x21)", ":3: .*a condition"),
    ("cmd(0x11);\n#ifdef IPS\ncmd(0x21);\n#endif", ":2: #if is not followed"),
    ("#ifdef A\n#define M 8\n#endif\ncmd(0x36, M);", ":1: #if is not followed"),
    ("#define M 8\n#define M 0\ncmd(0x36, M);", ":3: M is defined in more than one way"),
    ("delay(1);\ndata(0x55);", ":2: these data follow no command"),
    ("cmd(0x3a);\ndata(0x155);", ":2: 0x155 does not fit a byte"),
    ("cmd(0x3a);\ndata(055);", ":2: '055' is not a number"),
    ("cmd(0x3a);\nwrite_data16(0x55);", ":2: write_data16 may send one byte or two"),
    ("cmd(0x3a, 1, 0x55);\ncmd(0xc0, 2, 1, 2);\ncmd(0x11, 0);", ":1: .*number of parameters"),
    ("void init(void) {\ncmd(0x11);", ":1: this '{' is never closed"),
    ("cmd(0x11);\n/* cmd(0x29);", ":2: this comment is never closed"),
    ("uint8_t init[] = { 3,\n0x11, 0,\n0x3a, 1, 0x55 };", ":1: .*says that it has 3 commands"),
    ("uint8_t init[] = {\n0xc0, 1, 1,\n0xc1, 1, 2,\n0xc2, 1, 3, 0xc3, 0,\n0x29, 0,\n0 };",
     ":4: .*in the middle of this line"),
    ("int a[] = {-1,1,-1,2,-1,3,-3};\nint b[] = {-1,1,-1,2,-1,4,-3};", ":2: .*further init list"),
    ("void draw(void) { delay(5); }", "holds no command"),
    ('a {\ncompatible = "ilitek,ili9341";\ninit = <0x1000011\n0x3000029>; };', ":4: 0x3000029"),
    ('a { compatible = "acme,lcd"; buswidth = <8>; };', "what acme,lcd sends is not known"),
], ids=lambda value: repr(value)[:40])
def test_what_is_not_understood_is_refused_by_its_line(installer, text, message):
    assert re.search(f"tftdrm-overlay: .*bad.c.*{message}",
                     installer.refusal(f"compile {installer.put('bad.c', text)}"))


NODE = {**FBTFT, "bgr": True, "rotate": 90, "init": "<0x1000011 0x1000036 0x08>",
        "reset-gpios": "<&gpio 23 GPIO_ACTIVE_LOW>"}


@pytest.mark.parametrize("form", [vendors.source, vendors.overlay])
def test_a_nodes_other_properties_count(installer, form):
    config = installer.on_a_pi()
    node = {**NODE, "reset-gpios": "<&gpio 23 1>"}
    source = installer.put("lcd.dts", form("ilitek,ili9486", node))
    installer(f"enable dcs spi4 speed=8000000 --init {source}")
    assert set(our_line(config)[1]) == set("""width=480 height=320 ram-height=480 dc-gpio=24
        reset-gpio=23 speed=8000000 firmware-name=lcd.bin""".split())
    assert (installer.root / "lib/firmware/lcd.bin").read_bytes() == compiled("11", "3608", "3628")


def test_a_hats_node_is_refused_on_plain_spi(installer):
    config = installer.on_a_pi()
    source = installer.put("hat.dts", "#include <dt-bindings/gpio/gpio.h>\n" +
                           vendors.source("ilitek,ili9486", {**HAT, **NODE}))
    assert re.search("regwidth = <16>.*use BUS=spi16",
                     installer.refusal(f"enable dcs spi4 --init {source}"))
    installer(f"enable dcs spi16 --init {source}")
    assert "reset-gpio=23" in our_line(config)[1]


def test_the_examples_in_the_docs_are_one_sequence(installer):
    examples = re.findall(r"```(?:c|python|dts)\n(.*?)```",
                          (TOP / "docs/init-files.md").read_text(), re.S)
    assert len(examples) == 5
    for example in examples:
        assert "command 0x11\ndelay 120\ncommand 0x3a 0x55\n" in \
            installer(f"decompile {installer.put('example', example)}")


def doubling(line, first):
    return first + "".join(line.format(n=n, m=n - 1) for n in range(1, 50))


@pytest.mark.parametrize("text, message", [
    ("/* " * 60_000, "never closed"),
    ("cmd" + "(" * 200_000, "the limit is 64"),
    ("if (a) " * 1000 + "cmd(1);", "the limit is 64"),
    ("cmd(" + " -" * 1000 + "1);", "the limit is 64"),
    ("#if 1\n" * 1000 + "cmd(1);", "the limit is 64"),
    ("#define A A\ncmd(A);", "the limit is 64"),
    ("void init(void) { cmd(1); init(); }", "the limit is 64"),
    ("".join(f"{' ' * n}if a:\n" for n in range(500)) + "def f(): pass", "the limit is 64"),
    (doubling("#define A{n} A{m}|A{m}\n", "#define A0 1\n") + "cmd(A25);", "limit is 100000"),
    (doubling("void f{n}() {{ f{m}(); f{m}(); }}\n", "void f0() { cmd(1); }\n") + "cmd(1); f25();",
     "the limit is 100000"),
    ("cmd(2);" * 12_000, "the limit is 100000"),
    ("cmd(0x11);" * 100, "the limit is 5000"),
    ("cmd(1);" * 30_000, "the limit is 100000"),
    ("command " + "9" * 5000, "not a number"),
], ids=lambda value: repr(value)[:30])
def test_text_past_a_limit_is_refused_in_one_short_line(installer, text, message):
    output = installer.refusal(f"compile {installer.put('bad.c', text)}")
    assert message in output and output.count("\n") == 1 and len(output) < 300


def test_a_huge_file_is_refused_unread(installer, tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(4 << 30)
    tracemalloc.start()
    output = installer(f"decompile {tmp_path / 'huge'}", status=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "the limit is 512 KiB" in output and peak < 8 * words.MAX_TEXT_SIZE


@pytest.mark.parametrize("rounds", [1000, pytest.param(20_000, marks=pytest.mark.slow)])
def test_damaged_text_is_read_or_refused(tmp_path, rounds):
    seeds = [*FORMS.values(), vendors.source("ilitek,ili9341", {**HAT, "gamma": '"1 2"'}),
             "command 0x11\ndelay 120\n", "init = <0x1000011 0x2000078>;"]
    pieces = [re.findall(r"\w+|\s+|.", seed) for seed in seeds]
    rng, file, read = random.Random(1), tmp_path / "fuzzed", 0
    for _ in range(rounds):
        text = list(rng.choice(pieces))
        for _ in range(rng.randint(1, 4)):
            at, other = rng.randrange(len(text) + 1), rng.choice(pieces)
            start = rng.randrange(len(other))
            text[at:at + rng.randint(0, 3)] = other[start:start + rng.randint(0, 3)]
        file.write_text("".join(text))
        try:
            read += bool(forms.read(file).check())
        except Refusal as refusal:
            assert str(refusal).startswith(str(file))
    assert read > rounds // 50
