// SPDX-License-Identifier: GPL-2.0-only
/*
 * Adapt to the SPI host: its faster word size, and whether it sleeps or spins.
 * Neither can be asked, and both vary with a host's DMA, so they are measured.
 */

#include <linux/math64.h>
#include <linux/of.h>
#include <linux/sched/rt.h>
#include <linux/spi/spi.h>

#include "bus/pack.h"
#include "bus/spi_host.h"

#define TRIALS			2
#define LEAST_TRIAL_NS		NSEC_PER_MSEC
/* Wide words cost a pass over the bytes, so they must win clearly. */
#define WIDE_GAIN_PERCENT	5
/* A running thread's CPU time may lag by a tick. */
#define POLLING_VERDICT_NS	(15 * NSEC_PER_MSEC)

static struct task_struct *queue_thread(const struct tftdrm_spi_host *host)
{
	struct kthread_worker *worker = host->spi->controller->kworker;

	return worker ? worker->task : NULL;
}

static u64 queue_runtime_ns(const struct tftdrm_spi_host *host)
{
	struct task_struct *thread = queue_thread(host);

	/* A torn value costs one wrong verdict. */
	return thread ? data_race(thread->se.sum_exec_runtime) : 0;
}

/*
 * Hosts that pause after each word, such as the i.MX's, are faster with wide
 * ones. Reorder @bytes, which are padded to 32 bits, so that the same bits cross
 * the wire in the word size that is returned.
 */
u8 tftdrm_spi_host_make_words(struct tftdrm_spi_host *host, u8 *bytes, size_t len)
{
	if (host->word_bits == 8 || !len || len % 2)
		return 8;

	host->try_wide ^= true;
	if (!host->word_bits && !host->try_wide)
		return 8;

	if (!IS_ENABLED(CONFIG_CPU_BIG_ENDIAN))
		tftdrm_swap_byte_pairs(bytes, len);

	return 16;
}

static void judge_words(struct tftdrm_spi_host *host, const struct spi_transfer *queued,
			u64 elapsed_ns)
{
	u32 byte_ps = min_t(u64, div_u64(elapsed_ns * PSEC_PER_NSEC, queued->len), U32_MAX);
	int wide = queued->bits_per_word == 16;
	u32 *best = host->best_ps;

	best[wide] = min_not_zero(best[wide], byte_ps);
	if (host->trials[wide] < TRIALS)
		host->trials[wide]++;

	if (host->trials[0] == TRIALS && host->trials[1] == TRIALS)
		host->word_bits = best[1] < best[0] / 100 * (100 - WIDE_GAIN_PERCENT) ? 16 : 8;
}

/* Against the wire's time and not the clock's, which grows once the thread shares its CPU. */
static void judge_polling(struct tftdrm_spi_host *host)
{
	u64 runtime_ns = queue_runtime_ns(host);

	host->polls = runtime_ns - host->runtime_ns > host->wire_ns / 2;
	host->runtime_ns = runtime_ns;
	host->wire_ns = 0;
}

/* A transfer went through the host's queue, and took this long. */
void tftdrm_spi_host_learn(struct tftdrm_spi_host *host, const struct spi_transfer *queued,
			   u64 elapsed_ns)
{
	if (!host->word_bits && elapsed_ns >= LEAST_TRIAL_NS)
		judge_words(host, queued, elapsed_ns);

	host->wire_ns += div_u64((u64)queued->len * BITS_PER_BYTE * NSEC_PER_SEC, queued->speed_hz);
	if (host->wire_ns >= POLLING_VERDICT_NS)
		judge_polling(host);
}

/*
 * The wire idles whenever the host's queue waits for a CPU, so it is real-time
 * while it has our pixels. &spi_device.rt would do that for good: after we are
 * gone, and on a host that spins, where it would starve all else.
 */
void tftdrm_spi_host_boost(struct tftdrm_spi_host *host)
{
	struct task_struct *thread = queue_thread(host);

	if (host->boosted || host->polls || !thread || rt_task(thread))
		return;

	host->boosted = true;
	host->nice = task_nice(thread);
	sched_set_fifo(thread);
}

void tftdrm_spi_host_unboost(struct tftdrm_spi_host *host)
{
	if (host->boosted)
		sched_set_normal(queue_thread(host), host->nice);
	host->boosted = false;
}

void tftdrm_spi_host_init(struct tftdrm_spi_host *host, struct spi_device *spi)
{
	host->spi = spi;
	host->word_bits = spi_is_bpw_supported(spi, 16) ? 0 : 8;
	host->runtime_ns = queue_runtime_ns(host);
	/* Its first frame alone could take seconds. */
	host->polls = of_device_is_compatible(spi->controller->dev.of_node, "spi-gpio");
}
