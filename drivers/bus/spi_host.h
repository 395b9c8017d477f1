/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_SPI_HOST_H
#define TFTDRM_BUS_SPI_HOST_H

#include <linux/types.h>

struct spi_device;
struct spi_transfer;

/**
 * struct tftdrm_spi_host - what is learnt about an SPI host from long transfers
 * @spi: our device on it
 * @word_bits: the word size that is faster, or 0 while both are being tried
 * @try_wide: which was tried last
 * @trials: how many transfers have been timed in each size, 8 bits first
 * @best_ps: the least time of a byte in each
 * @polls: its queue's thread spins while the bits go out
 * @wire_ns: the least wire time of what was queued since @polls was last judged
 * @runtime_ns: the CPU time of that thread then
 * @boosted: we have made that thread real-time for the moment
 * @nice: its nice value before
 */
struct tftdrm_spi_host {
	struct spi_device *spi;
	u8 word_bits;
	bool try_wide;
	u8 trials[2];
	u32 best_ps[2];
	bool polls;
	u64 wire_ns;
	u64 runtime_ns;
	bool boosted;
	int nice;
};

void tftdrm_spi_host_init(struct tftdrm_spi_host *host, struct spi_device *spi);
u8 tftdrm_spi_host_make_words(struct tftdrm_spi_host *host, u8 *bytes, size_t len);
void tftdrm_spi_host_boost(struct tftdrm_spi_host *host);
void tftdrm_spi_host_unboost(struct tftdrm_spi_host *host);
void tftdrm_spi_host_learn(struct tftdrm_spi_host *host, const struct spi_transfer *queued,
			   u64 elapsed_ns);

#endif
