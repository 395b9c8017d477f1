// SPDX-License-Identifier: GPL-2.0-only
/* An SPI host that ends each transfer from a timer, as DMA would, and can fail. */

#include <linux/delay.h>
#include <linux/math64.h>

#include "board.h"
#include "compat.h"

#define CHIP_SELECTS		4
#define SETUP_NS		5000
#define FASTEST_HZ		250000000

struct board_spi {
	struct spi_controller *host;
	struct panel_socket *sockets[CHIP_SELECTS];
	u32 max_transfer;

	struct hrtimer timer;
	struct panel_socket *listener;
	struct burst burst;

	u32 transfers, failures;
	u32 fail_at, fail_every;
};

static size_t board_spi_max_transfer(struct spi_device *spi)
{
	struct board_spi *bus = spi_controller_get_devdata(spi->controller);

	return bus->max_transfer ?: SIZE_MAX;
}

static void board_spi_set_cs(struct spi_device *spi, bool level)
{
	struct board_spi *bus = spi_controller_get_devdata(spi->controller);
	struct panel_socket *socket = bus->sockets[chip_select_of(spi)];

	if (socket)
		serial_select(socket, level);
}

static void end_burst(struct board_spi *bus)
{
	if (bus->burst.in)
		memset(bus->burst.in, 0, bus->burst.length);
	if (bus->listener)
		serial_end(bus->listener, &bus->burst);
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

static int board_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			      struct spi_transfer *transfer)
{
	struct board_spi *bus = spi_controller_get_devdata(host);
	u32 word_bytes = DIV_ROUND_UP(transfer->bits_per_word, 8);
	u32 words = transfer->len / word_bytes;
	u64 now = ktime_get_ns(), wire_ns;
	bool fails;

	if (transfer->len > board_spi_max_transfer(spi))
		return -EMSGSIZE;

	fails = must_fail(bus);
	if (fails)
		words /= 2;
	wire_ns = div_u64((u64)words * transfer->bits_per_word * NSEC_PER_SEC, transfer->speed_hz);
	transfer->effective_speed_hz = transfer->speed_hz;

	bus->burst = (struct burst) {
		.start_ns = now + SETUP_NS,
		.spi.end_ns = now + SETUP_NS + wire_ns,
		.spi.hz = transfer->speed_hz,
		.spi.word_bits = transfer->bits_per_word,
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
		fsleep(DIV_ROUND_UP_ULL(SETUP_NS + wire_ns, NSEC_PER_USEC));
		end_burst(bus);
		return -ETIMEDOUT;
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
}

static int board_spi_probe(struct platform_device *pdev)
{
	struct device_node *node = pdev->dev.of_node;
	struct spi_controller *host;
	struct board_spi *bus;

	host = devm_spi_alloc_host(&pdev->dev, sizeof(*bus));
	if (!host)
		return -ENOMEM;

	bus = spi_controller_get_devdata(host);
	bus->host = host;
	for (int i = 0; i < CHIP_SELECTS; i++)
		bus->sockets[i] = serial_socket(node, i);
	of_property_read_u32(node, "max-transfer", &bus->max_transfer);
	hrtimer_setup(&bus->timer, board_spi_done, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	add_controls(bus, node);

	host->dev.of_node = node;
	host->num_chipselect = CHIP_SELECTS;
	host->max_speed_hz = FASTEST_HZ;
	host->mode_bits = SPI_MODE_3 | SPI_3WIRE | SPI_CS_HIGH | SPI_NO_CS;
	of_property_read_u32(node, "word-mask", &host->bits_per_word_mask);
	host->max_transfer_size = board_spi_max_transfer;
	host->set_cs = board_spi_set_cs;
	host->transfer_one = board_spi_transfer;
	host->handle_err = board_spi_abort;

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
