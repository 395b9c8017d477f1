// SPDX-License-Identifier: GPL-2.0-only
/* An SPI host that behaves as its profile says, and can fail. */

#include <linux/delay.h>
#include <linux/math64.h>

#include "board.h"
#include "compat.h"
#include "spi_profile.h"
#include "touch.h"

#define CHIP_SELECTS		4

struct board_spi {
	struct spi_controller *host;
	struct panel_socket *sockets[CHIP_SELECTS];
	struct spi_profile profile;
	u32 input_hz;		/* the true one, which the host does not know */
	u32 reported_hz;
	bool clock_idles_high;

	struct hrtimer timer;
	struct panel_socket *listener;
	struct touch *touch;	/* the selected one */
	struct burst burst;

	u32 transfers, failures;
	u32 fail_at, fail_every;
};

static size_t board_spi_max_transfer(struct spi_device *spi)
{
	struct board_spi *bus = spi_controller_get_devdata(spi->controller);

	return bus->profile.max_transfer ?: SIZE_MAX;
}

static void apply_polarity(struct board_spi *bus, struct spi_device *spi)
{
	bool high = spi->mode & SPI_CPOL;
	bool moves = high != bus->clock_idles_high;

	bus->clock_idles_high = high;
	for (int i = 0; moves && i < CHIP_SELECTS; i++) {
		if (bus->sockets[i])
			serial_stray_edge(bus->sockets[i], high);
	}
}

static int board_spi_setup(struct spi_device *spi)
{
	apply_polarity(spi_controller_get_devdata(spi->controller), spi);

	return 0;
}

static int board_spi_prepare(struct spi_controller *host, struct spi_message *message)
{
	apply_polarity(spi_controller_get_devdata(host), message->spi);

	return 0;
}

static void board_spi_set_cs(struct spi_device *spi, bool level)
{
	struct board_spi *bus = spi_controller_get_devdata(spi->controller);
	struct panel_socket *socket = bus->sockets[chip_select_of(spi)];

	if (socket)
		serial_select(socket, level);

	if (bus->touch && level)
		xpt2046_deselect(bus->touch);
	bus->touch = level || socket ? NULL : touch_at(bus->host->dev.of_node, chip_select_of(spi));
}

static void end_burst(struct board_spi *bus)
{
	if (bus->burst.in)
		memset(bus->burst.in, 0, bus->burst.length);
	if (bus->listener)
		serial_end(bus->listener, &bus->burst);
	else if (bus->touch)
		xpt2046_transfer(bus->touch, bus->burst.out, bus->burst.in, bus->burst.length);
}

static enum hrtimer_restart board_spi_done(struct hrtimer *timer)
{
	struct board_spi *bus = container_of(timer, struct board_spi, timer);

	end_burst(bus);
	spi_finalize_current_transfer(bus->host);

	return HRTIMER_NORESTART;
}

static bool must_fail(struct board_spi *bus)
{
	bus->transfers++;

	return fault_is_due(&bus->fail_at) ||
	       (bus->fail_every && bus->transfers % bus->fail_every == 0);
}

static u32 true_hz(const struct board_spi *bus, u32 planned_hz)
{
	u32 input_hz = READ_ONCE(bus->input_hz);

	if (input_hz == bus->profile.input_hz)
		return planned_hz;

	return div_u64((u64)planned_hz * input_hz, bus->profile.input_hz) ?: 1;
}

/* As in the real drivers, nothing here offers the CPU to another task. */
static void spin_until(u64 end_ns)
{
	while (ktime_get_ns() < end_ns)
		cpu_relax();
}

static int board_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			      struct spi_transfer *transfer)
{
	struct board_spi *bus = spi_controller_get_devdata(host);
	const struct spi_profile *profile = &bus->profile;
	u32 word_bits = transfer->bits_per_word, word_bytes = bytes_of_word(word_bits);
	u32 words = transfer->len / word_bytes, hz;
	u64 start_ns = ktime_get_ns() + profile->cost_ns, wire_ns;
	struct spi_plan plan;
	bool fails;

	if (transfer->len > board_spi_max_transfer(spi))
		return -EMSGSIZE;

	if (profile->polarity_after_cs)
		apply_polarity(bus, spi);
	plan = spi_profile_plan(profile, transfer->speed_hz, word_bits, transfer->len);
	if (!IS_ALIGNED((unsigned long)transfer->tx_buf | (unsigned long)transfer->rx_buf,
			plan.alignment))
		return -EINVAL;
	if (profile->reports_clock)
		transfer->effective_speed_hz = plan.hz;
	bus->reported_hz = transfer->effective_speed_hz;

	fails = must_fail(bus);
	if (fails)
		words /= 2;
	hz = true_hz(bus, plan.hz);
	wire_ns = div_u64((u64)words * (word_bits + plan.pause_clocks) * NSEC_PER_SEC, hz);

	bus->burst = (struct burst) {
		.start_ns = start_ns,
		.spi.end_ns = start_ns + wire_ns,
		.spi.hz = hz,
		.spi.word_bits = word_bits,
		.spi.pause_clocks = plan.pause_clocks,
		.spi.mode = spi->mode & SPI_MODE_3,
		.spi.flags = fails ? TRACE_SPI_FAILED : 0,
		.out = transfer->tx_buf,
		.in = transfer->rx_buf,
		.length = words * word_bytes,
		.sda_released = spi->mode & SPI_3WIRE,
	};
	bus->listener = bus->sockets[chip_select_of(spi)];
	if (bus->listener)
		serial_begin(bus->listener, &bus->burst);

	if (fails) {
		bus->failures++;
		fsleep(DIV_ROUND_UP_ULL(profile->cost_ns + wire_ns, NSEC_PER_USEC));
		end_burst(bus);
		return -ETIMEDOUT;
	}

	if (plan.polled) {
		spin_until(bus->burst.spi.end_ns);
		end_burst(bus);
		return 0;
	}

	hrtimer_start(&bus->timer, bus->burst.spi.end_ns, HRTIMER_MODE_ABS);

	return 1;
}

static void board_spi_abort(struct spi_controller *host, struct spi_message *message)
{
	struct board_spi *bus = spi_controller_get_devdata(host);

	hrtimer_cancel(&bus->timer);
}

static void add_controls(struct board_spi *bus, struct device_node *node)
{
	struct dentry *controls = debugfs_create_dir(node->full_name, board_controls);

	debugfs_create_u32("transfers", 0600, controls, &bus->transfers);
	debugfs_create_u32("failures", 0600, controls, &bus->failures);
	debugfs_create_u32("fail_at", 0600, controls, &bus->fail_at);
	debugfs_create_u32("fail_every", 0600, controls, &bus->fail_every);
	debugfs_create_u32("input_hz", 0600, controls, &bus->input_hz);
	debugfs_create_u32("reported_hz", 0400, controls, &bus->reported_hz);
}

static int board_spi_probe(struct platform_device *pdev)
{
	struct device_node *node = pdev->dev.of_node;
	struct spi_controller *host;
	struct board_spi *bus;
	int ret;

	host = devm_spi_alloc_host(&pdev->dev, sizeof(*bus));
	if (!host)
		return -ENOMEM;

	bus = spi_controller_get_devdata(host);
	ret = spi_profile_read(&bus->profile, node);
	if (WARN(ret, "%pOF has no valid profile\n", node))
		return ret;

	bus->host = host;
	bus->input_hz = bus->profile.input_hz;
	for (int i = 0; i < CHIP_SELECTS; i++)
		bus->sockets[i] = serial_socket(node, i);
	hrtimer_setup(&bus->timer, board_spi_done, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	add_controls(bus, node);

	host->dev.of_node = node;
	host->num_chipselect = CHIP_SELECTS;
	host->max_speed_hz = bus->profile.fastest_hz;
	host->mode_bits = SPI_MODE_3 | SPI_3WIRE | SPI_CS_HIGH | SPI_NO_CS;
	host->bits_per_word_mask = bus->profile.word_mask;
	host->max_transfer_size = board_spi_max_transfer;
	host->set_cs = board_spi_set_cs;
	host->transfer_one = board_spi_transfer;
	host->handle_err = board_spi_abort;
	if (bus->profile.polarity_at_setup)
		host->setup = board_spi_setup;
	if (bus->profile.polarity_before_cs)
		host->prepare_message = board_spi_prepare;

	return devm_spi_register_controller(&pdev->dev, host);
}

static const struct of_device_id board_spi_ids[] = {
	{ .compatible = "tftdrm-test,spi" },
	{ }
};

struct platform_driver board_spi_driver = {
	.probe = board_spi_probe,
	.driver = {
		.name = "board-spi",
		.of_match_table = board_spi_ids,
		.suppress_bind_attrs = true,
	},
};
