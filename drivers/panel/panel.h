/* SPDX-License-Identifier: GPL-2.0-only */
/* One DCS controller and its screen: a constant configuration, and a state. */
#ifndef TFTDRM_PANEL_PANEL_H
#define TFTDRM_PANEL_PANEL_H

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include <video/videomode.h>

#include "bus/bus.h"
#include "panel/initfile.h"
#include "scroll/scroll.h"

struct tftdrm_config;
struct tftdrm_panel;

#define TFTDRM_MADCTL_MY	BIT(7)
#define TFTDRM_MADCTL_MX	BIT(6)
#define TFTDRM_MADCTL_MV	BIT(5)
#define TFTDRM_MADCTL_ML	BIT(4)
#define TFTDRM_MADCTL_BGR	BIT(3)

#define TFTDRM_ID_LEN 3

/* The DCS status reads: from power mode to diagnostic result, and the scan line. */
#define TFTDRM_STATUS_COMMANDS TFTDRM_LIST(0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f, 0x45)

/**
 * struct tftdrm_chip - a controller
 * @name: as on its datasheet
 * @ram_width: columns of its RAM
 * @ram_height: rows of its RAM
 * @depths: for each bus, a bit for each &enum tftdrm_depth that it takes there
 * @parallel: its 8080 timing
 * @read_commands: the commands that it answers, ending in 0
 * @id: what @read_id should find
 * @own_timing: it makes the glass's signals, so panel-timing is a real video
 *	timing, which @configure reads, and holds no offsets
 * @generic: it stands for any chip, so @ram_width and @ram_height are only limits
 */
struct tftdrm_chip {
	const char *name;
	int ram_width;
	int ram_height;
	u8 depths[TFTDRM_NR_BUS_TYPES];
	struct tftdrm_8080_limits parallel;
	const u8 *read_commands;
	u8 id[TFTDRM_ID_LEN];
	bool own_timing;
	bool generic;

	/** @read_strobes: optional; complete a copy of @parallel from the node */
	int (*read_strobes)(struct device *dev, struct tftdrm_8080_limits *limits);

	/**
	 * @configure: at probe: read the chip's own properties, and set
	 * &tftdrm_config.timing. The init sequence and the format are known.
	 */
	int (*configure)(struct tftdrm_config *config);

	/** @add_backlight: optional; the chip's own or NULL, where the node names none */
	struct backlight_device *(*add_backlight)(struct tftdrm_panel *panel);

	/** @start: optional; what must come before the init sequence */
	void (*start)(struct tftdrm_panel *panel);

	/**
	 * @finish: what follows the init sequence, the pixel format included.
	 * Ends the set-up, and so returns tftdrm_controller_result().
	 */
	int (*finish)(struct tftdrm_panel *panel);

	/** @prepare_read: optional; make the chip answer where the host listens */
	int (*prepare_read)(struct tftdrm_panel *panel);

	/** @read_id: optional; returns -EOPNOTSUPP on a bus that cannot carry the ID */
	int (*read_id)(struct tftdrm_panel *panel, u8 id[TFTDRM_ID_LEN]);
};

/**
 * struct tftdrm_panel_desc - glass on a controller; the data behind one compatible
 * @name: as on its datasheet
 * @chip: its controller
 * @width: pixels, or 0 if it fills the RAM; panel-timing may say otherwise
 * @height: pixels, likewise
 * @width_mm: of the active area
 * @height_mm: of the active area
 * @normally_black: it is black while the controller is stopped, as IPS is
 * @buses: a bit for each &enum tftdrm_bus_type that it brings out
 * @spi: its ratings on SPI
 * @init: its registers, unless an init file replaces them
 */
struct tftdrm_panel_desc {
	const char *name;
	const struct tftdrm_chip *chip;
	int width;
	int height;
	u32 width_mm;
	u32 height_mm;
	bool normally_black;
	u8 buses;
	struct tftdrm_spi_limits spi;
	struct tftdrm_sequence init;
};

#define TFTDRM_ALL_BUSES (BIT(TFTDRM_NR_BUS_TYPES) - 1)

/* The controller's refresh of the glass, along the glass's own axes. */
struct tftdrm_timing {
	u32 clock_khz;
	u32 htotal;
	u32 vtotal;
};

/**
 * struct tftdrm_config - what probe found out about a panel. Nothing changes it afterwards.
 * @dev: its device
 * @desc: what its compatible says about it
 * @bus: its wires
 * @chip_data: for the chip's own use
 * @init: the module's sequence, or the init file's
 * @area: the glass, in the controller's column and page addresses. A frame has this shape.
 * @ram_height: the rows that the controller scans
 * @ram_height_guessed: it will do for timing, but not for addresses
 * @width_mm: along a frame's rows
 * @height_mm: along its columns
 * @timing: the refresh
 * @rotation: how the picture lies in a frame
 * @scaled_width: of a further mode, which is scaled to fit; or 0
 * @scaled_height: likewise
 * @depth: of the wire
 * @pair_words: the bus words of two pixels
 * @colmod: the parameter of MIPI_DCS_SET_PIXEL_FORMAT
 * @madctl: the parameter of MIPI_DCS_SET_ADDRESS_MODE
 * @invert: use the opposite inversion to that of @init
 * @has_te: there are TE pulses: from the pin, or worked out by @scan_sync
 * @scan_sync: there is no TE pin, so the scan is followed by asking for its line
 * @interlace: an update that would take too long may send alternate rows
 * @dither: colours are dithered to @depth, and not truncated
 * @keep_last_picture: the panel stays as it is at reboot and power-off
 * @axes_turned: a register of the chip's own reverses or exchanges what @madctl says
 * @can_scroll: the hardware scroll moves a frame's rows, and is ours to use
 */
struct tftdrm_config {
	struct device *dev;
	const struct tftdrm_panel_desc *desc;
	struct tftdrm_bus *bus;
	void *chip_data;

	struct tftdrm_sequence init;
	struct drm_rect area;
	int ram_height;
	bool ram_height_guessed;
	u32 width_mm;
	u32 height_mm;
	struct tftdrm_timing timing;
	unsigned int rotation;
	u32 scaled_width;
	u32 scaled_height;
	enum tftdrm_depth depth;
	int pair_words;
	u8 colmod;
	u8 madctl;
	bool invert;
	bool has_te;
	bool scan_sync;
	bool interlace;
	bool dither;
	bool keep_last_picture;
	bool axes_turned;
	bool can_scroll;
};

/* The size of the screen as the user sees it. */
static inline struct drm_rect tftdrm_panel_upright(const struct tftdrm_config *config)
{
	int width = drm_rect_width(&config->area), height = drm_rect_height(&config->area);

	if (drm_rotation_90_or_270(config->rotation))
		swap(width, height);

	return (struct drm_rect){ 0, 0, width, height };
}

static inline u32 tftdrm_period_ns(const struct tftdrm_config *config)
{
	const struct tftdrm_timing *timing = &config->timing;

	return DIV_ROUND_UP_ULL((u64)timing->htotal * timing->vtotal * NSEC_PER_MSEC,
				timing->clock_khz);
}

/**
 * struct tftdrm_controller - a DCS controller's supplies, reset and sleep state
 * @bus: its wires
 * @reset: optional; logical 1 holds it in reset
 * @power: optional analog supply
 * @io: optional supply of the interface
 * @wakes_slowly: it may not listen until it has woken, fallen asleep or reset itself
 * @powered: the supplies are on
 * @awake: it was last told to leave sleep
 * @error: the first failure since tftdrm_controller_result(). Until that is
 *	called further commands are dropped, so a set-up reads as a plain list.
 * @next_command: when it will listen again
 * @next_sleep_change: when it may next enter or leave sleep
 *
 * The owner serialises all calls.
 */
struct tftdrm_controller {
	struct tftdrm_bus *bus;
	struct gpio_desc *reset;
	struct regulator *power;
	struct regulator *io;
	bool wakes_slowly;
	bool powered;
	bool awake;
	int error;
	ktime_t next_command;
	ktime_t next_sleep_change;
};

/**
 * struct tftdrm_ram - how the controller addresses its RAM. Only window.c writes it.
 * @window: the controller's, or all -1 if that is not known
 * @scroll: the scroll that windows are written for,
 * @scroll_sent: and the one that the controller has been told of,
 * @scroll_shown_at: which it is sure to show from then on
 */
struct tftdrm_ram {
	struct drm_rect window;
	struct tftdrm_scroll scroll;
	struct tftdrm_scroll scroll_sent;
	ktime_t scroll_shown_at;
};

/**
 * struct tftdrm_panel - the state of a command-mode panel. Its owner serialises all calls.
 * @dev: its device
 * @config: its configuration
 * @bus: its wires
 * @backlight: optional
 * @ctrl: written by controller.c
 * @ram: written by window.c
 * @lit: the display and the backlight are on
 * @inherited: it is still as the boot loader left it
 * @resets: how often it has been set up from reset
 */
struct tftdrm_panel {
	struct device *dev;
	const struct tftdrm_config *config;
	struct tftdrm_bus *bus;
	struct backlight_device *backlight;
	struct tftdrm_controller ctrl;
	struct tftdrm_ram ram;
	bool lit;
	bool inherited;
	unsigned int resets;
};

/* config.c, format.c */
int tftdrm_config_read(struct tftdrm_config *config, struct tftdrm_bus *bus,
		       const struct tftdrm_panel_desc *desc);
int tftdrm_choose_format(struct tftdrm_config *config);
int devm_tftdrm_load_init_file(struct device *dev, struct tftdrm_sequence *init);

/* foreign.c */
bool tftdrm_backlight_is_foreign(struct device *dev);
void tftdrm_explain_foreign(struct device *dev, const struct tftdrm_chip *chip, bool on_spi);

/* videomode.c */
static inline u32 tftdrm_htotal(const struct videomode *vm)
{
	return vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static inline u32 tftdrm_vtotal(const struct videomode *vm)
{
	return vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

/* A number of a panel-timing, and the range that it must lie in. */
struct tftdrm_timing_limit {
	const char *what;
	u32 value;
	u32 least;
	u32 most;
};

int tftdrm_read_videomode(struct device *dev, const char *who, struct videomode *vm);
int tftdrm_check_timing(struct device *dev, const char *who,
			const struct tftdrm_timing_limit *limits, size_t count);

bool tftdrm_read_glass_timing(struct device *dev, struct videomode *vm);
u32 tftdrm_stated_rate_hz(struct device *dev);

/* controller.c */
int tftdrm_controller_init(struct tftdrm_controller *ctrl, struct tftdrm_bus *bus, bool running);
int tftdrm_controller_inherit(struct tftdrm_controller *ctrl);

void tftdrm_controller_power_on(struct tftdrm_controller *ctrl);
void tftdrm_controller_power_off(struct tftdrm_controller *ctrl);

void tftdrm_controller_send(struct tftdrm_controller *ctrl, u8 command, const void *params,
			    size_t len);
void tftdrm_controller_run(struct tftdrm_controller *ctrl, struct tftdrm_sequence sequence);
void tftdrm_controller_rerun(struct tftdrm_controller *ctrl, struct tftdrm_sequence sequence,
			     const unsigned long *skipped, bool pauses);
void tftdrm_controller_reverse_inversion(struct tftdrm_controller *ctrl,
					 struct tftdrm_sequence sequence);
void tftdrm_controller_pause(struct tftdrm_controller *ctrl, unsigned int ms);
void tftdrm_controller_settle(struct tftdrm_controller *ctrl);
int tftdrm_controller_result(struct tftdrm_controller *ctrl);

#define tftdrm_dcs(ctrl, command, ...) ({				\
	const u8 dcs_params[] = { __VA_ARGS__ };			\
	tftdrm_controller_send(ctrl, command, dcs_params, sizeof(dcs_params));	\
})

/* panel.c */
int tftdrm_panel_init(struct tftdrm_panel *panel, struct tftdrm_config *config,
		      struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc);
int tftdrm_panel_keep_pictures(struct tftdrm_panel *panel);
int tftdrm_panel_set_up(struct tftdrm_panel *panel);
int tftdrm_panel_set_up_again(struct tftdrm_panel *panel);
int tftdrm_panel_enable(struct tftdrm_panel *panel);
void tftdrm_panel_disable(struct tftdrm_panel *panel);
bool tftdrm_panel_is_white_when_stopped(const struct tftdrm_panel *panel);
void tftdrm_panel_shut_down(struct tftdrm_panel *panel);

/* What keeps the picture from a panel. DRM has no way to tell a client, so sysfs does. */
enum tftdrm_fault {
	TFTDRM_FAULT_NONE,
	TFTDRM_FAULT_SUPPLY,
	TFTDRM_FAULT_BUS,
	TFTDRM_FAULT_BACKLIGHT,
};

ssize_t tftdrm_fault_emit(char *buf, enum tftdrm_fault fault);

/* window.c */
void tftdrm_panel_forget_addresses(struct tftdrm_panel *panel);
int tftdrm_panel_send_raw(struct tftdrm_panel *panel, u8 command, const u8 *params, size_t len);

/* Windows that are added may be held back, and their failure be told, until the end. */
void tftdrm_panel_begin_windows(struct tftdrm_panel *panel);
int tftdrm_panel_add_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			    const struct drm_rect *window);
int tftdrm_panel_end_windows(struct tftdrm_panel *panel, int status);

int tftdrm_panel_write_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			      const struct drm_rect *window);
struct tftdrm_frame tftdrm_panel_black_frame(const struct tftdrm_panel *panel);
int tftdrm_panel_clear_ram(struct tftdrm_panel *panel, const struct drm_rect *in_ram);

void tftdrm_panel_set_scroll(struct tftdrm_panel *panel, const struct tftdrm_scroll *scroll);
int tftdrm_panel_prepare_scroll(struct tftdrm_panel *panel);
int tftdrm_panel_send_scroll(struct tftdrm_panel *panel);
void tftdrm_panel_reset_scroll(struct tftdrm_panel *panel);
void tftdrm_panel_forget_scroll(struct tftdrm_panel *panel);

/* Pacing sleeps for most of each frame; TASK_IDLE keeps that out of the load average. */
static inline void tftdrm_sleep_until(ktime_t time)
{
	while (ktime_before(ktime_get(), time)) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
	}
}

#endif
