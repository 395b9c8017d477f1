/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The emulated board: hosts that drivers bind to, and sockets that listen to their wires.
 *
 * A socket stands for a panel. It logs what reaches its pins and answers reads; the
 * pictures are decoded on the host. The module is never unloaded, so it frees nothing.
 */
#ifndef BOARD_H
#define BOARD_H

#include <linux/debugfs.h>
#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "trace.h"

#define MAX_LINES		32
#define MAX_DATA_LINES		18
#define STAGED_CYCLES		256
#define KEPT_PARAMS		8
#define NOT_STUCK		256
#define GET_SCANLINE		0x45

/* A socket's pins, as numbered in its "wires" property. The first are enum trace_pin_name. */
enum pin {
	PIN_DC = TRACE_NR_PINS,
	PIN_WR,
	PIN_RD,
	PIN_TE,
	PIN_DB0,
	NR_PINS = PIN_DB0 + MAX_DATA_LINES,
};

/* The outputs of a GPIO chip, a supply or a PWM. */
struct lines {
	struct list_head link;
	struct device_node *node;
	struct dentry *controls;
	u32 levels;
	unsigned long outputs;
	u32 watched;			/* lines that have a tap, or all if @logged */
	u32 on_a_bus;			/* lines that go to a panel's bus pins */
	u32 claimed;			/* through gpiolib */
	bool logged;
	u32 channel;
	struct list_head taps[MAX_LINES];
	void (*interrupt)(struct lines *lines, int line, bool level);
	void *owner;
	unsigned long calls;
	u64 edge_ns;			/* of the change being announced; 0 stands for now */
	u32 requests;
	u32 fail_at;
};

/* Where a socket's pin is soldered. @lines is NULL for a pin that is tied off. */
struct tap {
	struct list_head link;
	struct panel_socket *socket;	/* NULL for a touch chip's reset */
	struct lines *lines;
	u8 line;
	u8 pin;
};

/* A driver has done what hardware would not forgive. The harness fails on the first word. */
#define misuse(node, format, ...) \
	pr_err_ratelimited("WARNING: %pOFn: " format "\n", node, ##__VA_ARGS__)

struct access {
	u32 offset;
	u32 value;
	bool load;
	u64 time_ns;			/* model time; a model that holds the CPU up adds to it */
};

/* A range of physical addresses, and the model behind it. */
struct registers {
	struct list_head link;
	phys_addr_t address;
	u32 size;
	u32 bits;			/* of each access */
	void (*access)(struct registers *registers, struct access *access);
};

/* One refresh, at the oscillator's nominal speed. */
struct raster {
	u32 period_ns;
	u32 lines;
	u32 blank_lines;
};

enum chip_kind {
	ST7789V, ILI9488, SSD1963, ILI9341, ST7735, ST7796, GC9A01, PLAIN_DCS, ILI9486, HX8357D,
	ST7735R,
};

/* As much of a controller as its answers and its TE depend on. */
struct chip {
	enum chip_kind kind;
	u32 crystal_hz;
	bool awake, on, idle, partial, te_on;
	u8 command;
	u32 count;			/* parameters taken, or bytes answered */
	u16 scanline;			/* as the last 45h found it */
	u8 registers[256][KEPT_PARAMS];
};

struct panel_socket {
	struct list_head link;
	u32 channel;
	struct tap pins[NR_PINS];
	struct chip chip;
	unsigned long activity;

	/* Faults that a test sets */
	u32 stuck_at;
	u32 te_broken;
	u32 upset_after;

	struct {
		struct device_node *host;
		u32 chip_select;
		u32 frame_bits;		/* 8 on 4 lines, 9 on 3, 16 through a converter */
		bool cs_tied, has_sdo;
		bool selected;
		u64 shift;
		u32 bits;
		u32 answered_bits;
		u32 dc_edges;
	} serial;

	struct {
		u32 width;
		u32 address;		/* of a memory bus's ports, or of the SMI's registers */
		struct registers ports;
		struct device_node *smi_node;
		struct smi *smi;
		u64 fell_ns;
		u32 read_bits;
		u64 staged_ns;
		int staged;
		struct trace_cycle cycles[STAGED_CYCLES];
	} parallel;

	struct {
		struct hrtimer timer;
		bool running, high;
	} te;

	struct {
		u32 oscillator_ppm;
		u64 since_ns;		/* when the scan began, or the speed last changed */
		u64 run_ns;		/* its own time until then */
		u32 noise;
		u32 readings;
		/* Controls: tests/harness/README.md */
		u32 count, zero_line, dummy_clocks;
	} scan;
};

/* Guards the trace, and each socket's state. */
extern raw_spinlock_t board_lock;
extern bool board_logging;
extern struct dentry *board_controls;
extern struct list_head board_sockets;

extern struct platform_driver board_gpio_driver;
extern struct platform_driver board_pwm_driver;
extern struct platform_driver board_smi_driver;
extern struct platform_driver board_spi_driver;
extern struct platform_driver board_supply_driver;

/* 0 where the node has no such cell. */
static inline u32 node_cell(struct device_node *node, const char *name, int index)
{
	u32 value = 0;

	of_property_read_u32_index(node, name, index, &value);

	return value;
}

/* Counts down a fail_at control. */
static inline bool fault_is_due(u32 *countdown)
{
	return *countdown && !--*countdown;
}

static inline bool pin_level(const struct panel_socket *socket, int pin, bool tied)
{
	const struct tap *tap = &socket->pins[pin];

	return tap->lines ? tap->lines->levels >> tap->line & 1 : tied;
}

/* trace.c; all but trace_open() under board_lock */
int trace_open(void);
void trace_put(int channel, int type, u64 time_ns, const void *head, size_t head_length,
	       const void *body, size_t body_length);
void trace_pin(int channel, u32 line, bool level);

/* lines.c */
struct lines *lines_of(struct device_node *node);
void lines_attach(struct lines *lines, struct tap *tap);
void lines_set(struct lines *lines, u32 mask, u32 levels);
void lines_drive(struct lines *lines, int line, bool level);

/* socket.c */
int sockets_create(void);
void socket_pin_changed(struct tap *tap, bool level, u32 moved);
bool socket_is_alive(const struct panel_socket *socket);
void socket_upset(struct panel_socket *socket);

/* chip.c; under board_lock */
void chip_reset(struct panel_socket *socket, bool hard);
void chip_take(struct panel_socket *socket, bool data, u8 byte);
bool chip_takes_pixels(const struct chip *chip);
u8 chip_answer(const struct chip *chip, u32 index);
struct raster chip_raster(const struct chip *chip);

/* scan.c; all but scan_init() under board_lock */
void scan_init(struct panel_socket *socket, struct dentry *controls);
void scan_restart(struct panel_socket *socket);
u32 scan_true_ns(const struct panel_socket *socket, u32 nominal_ns);
u16 scan_count(struct panel_socket *socket);
u32 scan_noise(struct panel_socket *socket);

/* te.c */
void te_init(struct panel_socket *socket);
void te_update(struct panel_socket *socket);

/* serial.c */
struct burst {
	struct trace_spi spi;
	u64 start_ns;
	u32 dc_edges;
	const void *out;
	void *in;
	size_t length;
	bool sda_released;
};

struct panel_socket *serial_socket(struct device_node *host, int chip_select);
void serial_select(struct panel_socket *socket, bool level);
void serial_stray_edge(struct panel_socket *socket, bool rising);
void serial_begin(struct panel_socket *socket, struct burst *burst);
void serial_end(struct panel_socket *socket, struct burst *burst);

/* parallel.c; parallel_flush() under board_lock */
void parallel_flush(struct panel_socket *socket);
void parallel_wr_changed(struct panel_socket *socket, bool level, struct lines *lines, u32 moved);
void parallel_rd_changed(struct panel_socket *socket, bool level);
u32 parallel_access(struct panel_socket *socket, u32 bits, u64 fall_ns, u64 rise_ns);
bool parallel_stream(struct panel_socket *socket, u64 start_ns, const struct trace_stream *stream,
		     const void *words, size_t length);

/* model_time.c */
extern u32 clock_read_ns;

void model_time_init(void);
u64 model_time_enter(u64 entered_ns, u32 way_in_ns);
void model_time_leave(u64 until_ns, u32 exit_ns);
u64 model_time_left(void);

/* registers.c */
int registers_add(struct registers *registers, struct dentry *controls);

/* port.c */
struct port *port_create(struct platform_device *pdev, struct lines *lines);
void port_set_line(struct port *port, unsigned int line, bool level);
void port_read_back(struct port *port);

/* smi.c */
void smi_pins_changed(struct smi *smi);

int mmio_init(void);
void overlay_init(void);

#endif
