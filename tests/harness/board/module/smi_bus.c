// SPDX-License-Identifier: GPL-2.0-only
/* The SMI's bus cycles: their timing, and how the FIFO's words are cut into them. */

#include <linux/math64.h>
#include <linux/time64.h>

#include "smi.h"

#define ADDRESS_SA0		BIT(0)
#define ADDRESS_BANK		GENMASK(9, 8)

#define DS_STROBE		GENMASK(6, 0)
#define DS_EXTERNAL_DREQ	BIT(7)
#define DS_PACE			GENMASK(14, 8)
#define DS_PACEALL		BIT(15)
#define DS_HOLD			GENMASK(21, 16)
#define DS_MODES		GENMASK(23, 22)	/* SWAP and FORMAT, or FSETUP and MODE68 */
#define DS_SETUP		GENMASK(29, 24)
#define DS_WIDTH		GENMASK(31, 30)

static void choose_cycle(struct smi *smi, u32 address, bool write)
{
	static const u8 widths[] = { 8, 16, 18, 9 };
	u32 settings = smi->settings[FIELD_GET(ADDRESS_BANK, address)][write];
	u32 setup = FIELD_GET(DS_SETUP, settings), strobe = FIELD_GET(DS_STROBE, settings);
	u32 hold = FIELD_GET(DS_HOLD, settings), width = widths[FIELD_GET(DS_WIDTH, settings)];
	/* Whether it counts without PACEALL is not known, so a driver may not rely on it. */
	u32 pace = settings & DS_PACEALL ? FIELD_GET(DS_PACE, settings) : 0;
	u32 clock_ps = div_u64(PSEC_PER_SEC, smi->clock_hz);

	if (width != smi->socket->parallel.width)
		misuse(smi->node, "a %u-bit cycle on %u lines", width, smi->socket->parallel.width);
	if (!setup || !strobe || !hold)
		misuse(smi->node, "a phase of 0 clocks, whose meaning is not documented");
	if (settings & (DS_MODES | DS_EXTERNAL_DREQ))
		misuse(smi->node, "settings %#x ask for a mode that is not modelled", settings);

	smi->cycle = (struct smi_cycle) {
		.bits = (address & ADDRESS_SA0 ? TRACE_CYCLE_DC : 0) |
			(write ? 0 : TRACE_CYCLE_READ),
		.setup_ps = setup * clock_ps,
		.strobe_ps = strobe * clock_ps,
		.length_ps = max(setup + strobe + hold + pace, 1U) * clock_ps,
	};
}

static u32 cycles_per_word(const struct smi *smi)
{
	return smi->cs & CS_PXLDAT ? 32 / smi->socket->parallel.width : 1;
}

void smi_start_direct(struct smi *smi)
{
	choose_cycle(smi, smi->direct_address, smi->dcs & DCS_WRITE);
	smi->direct_active = true;
}

void smi_start_programmed(struct smi *smi)
{
	if (!(smi->cs & CS_WRITE)) {
		misuse(smi->node, "a programmed read, which is not modelled");
		return;
	}
	if (smi->length % cycles_per_word(smi))
		misuse(smi->node, "%u cycles end inside a packed word", smi->length);

	choose_cycle(smi, smi->address, true);
	smi->made = 0;
	smi->cs = (smi->cs & ~CS_DONE) | CS_ACTIVE;
}

static u32 make_cycle(struct smi *smi, u32 word)
{
	u64 fall_ps = smi->free_ps + smi->cycle.setup_ps;

	smi->free_ps += smi->cycle.length_ps;
	if (!smi->selected)
		return 0;

	word &= BIT(smi->socket->parallel.width) - 1;

	return parallel_access(smi->socket, smi->cycle.bits | word, div_u64(fall_ps, PSEC_PER_NSEC),
			       div_u64(fall_ps + smi->cycle.strobe_ps, PSEC_PER_NSEC));
}

static void finish_direct(struct smi *smi)
{
	if (smi->cycle.bits & TRACE_CYCLE_READ)
		smi->direct_data = make_cycle(smi, 0);
	else
		make_cycle(smi, smi->direct_data);
	smi->direct_active = false;
	smi->dcs |= DCS_DONE;
}

static bool send_as_stream(struct smi *smi, const u32 *words, u32 count)
{
	struct trace_stream stream = { smi->cycle.length_ps, smi->cycle.strobe_ps };

	return smi->selected && smi->cs & CS_PXLDAT && smi->cycle.bits & TRACE_CYCLE_DC &&
	       parallel_stream(smi->socket,
			       div_u64(smi->free_ps + smi->cycle.setup_ps, PSEC_PER_NSEC), &stream,
			       words, count * sizeof(*words));
}

static void send_word(struct smi *smi, u32 word)
{
	u32 width = smi->socket->parallel.width;

	/* Packed bytes leave in the order 1, 0, 3, 2. */
	if (smi->cs & CS_PXLDAT && width == 8)
		word = swahb32(word);
	for (u32 i = 0; i < cycles_per_word(smi); i++)
		make_cycle(smi, word >> i * width);
}

static u32 word_ps(const struct smi *smi)
{
	return cycles_per_word(smi) * smi->cycle.length_ps;
}

static u32 words_left(const struct smi *smi)
{
	return DIV_ROUND_UP(smi->length - smi->made, cycles_per_word(smi));
}

/* Sends as many of the words as end by @now_ps. Returns how many. */
static u32 send_words(struct smi *smi, const u32 *words, u32 count, u64 now_ps)
{
	count = min_t(u64, min(count, words_left(smi)),
		      div_u64(now_ps - smi->free_ps, word_ps(smi)));
	if (count && smi->stall_after) {
		count = min(count, smi->stall_after);
		smi->stall_after -= count;
		smi->stalled = !smi->stall_after;
		smi->stalls += smi->stalled;
	}

	if (count && send_as_stream(smi, words, count))
		smi->free_ps += (u64)count * word_ps(smi);
	else
		for (u32 i = 0; i < count; i++)
			send_word(smi, words[i]);
	smi->made = min(smi->made + count * cycles_per_word(smi), smi->length);

	return count;
}

/* DREQ is raised while the FIFO holds fewer words than this. */
static u32 request_level(const struct smi *smi)
{
	if (!(smi->dmc & DMC_DMAEN) || !(smi->cs & CS_ENABLE) || !(smi->cs & CS_WRITE))
		return 0;

	return FIELD_GET(DMC_REQW, smi->dmc);
}

/* DMA's words pass the FIFO by once it is empty. Returns false if the bus has run dry. */
static bool run_programmed(struct smi *smi, u64 now_ps)
{
	const u32 *words;
	u32 count;

	if (smi->registers_only && request_level(smi)) {
		smi->made = smi->length;
		smi->fill = 0;
	}

	while (words_left(smi) && !smi->stalled) {
		if (smi->fill) {
			count = send_words(smi, smi->fifo, smi->fill, now_ps);
			smi->fill -= count;
			memmove(smi->fifo, smi->fifo + count, smi->fill * sizeof(u32));
		} else {
			count = request_level(smi) ? smi_dma_map(smi, &words) : 0;
			if (!count)
				return false;
			count = send_words(smi, words, count, now_ps);
			smi_dma_unmap(smi, words, count);
		}
		if (!count)
			return true;
	}
	if (!smi->stalled)
		smi->cs = (smi->cs & ~CS_ACTIVE) | CS_DONE;

	return false;
}

static void answer_request(struct smi *smi)
{
	while (smi->fill < request_level(smi)) {
		const u32 *words;
		u32 count = smi_dma_map(smi, &words);

		if (!count)
			return;
		count = min(count, request_level(smi) - smi->fill);
		memcpy(smi->fifo + smi->fill, words, count * sizeof(*words));
		smi->fill += count;
		smi_dma_unmap(smi, words, count);
	}
}

/* Makes the cycles that end by @now_ns. */
void smi_advance(struct smi *smi, u64 now_ns)
{
	u64 now_ps = max(now_ns * PSEC_PER_NSEC, smi->free_ps);
	bool in_mid_cycle = false;

	if (smi->direct_active) {
		in_mid_cycle = now_ps < smi->free_ps + smi->cycle.length_ps;
		if (!in_mid_cycle)
			finish_direct(smi);
	} else if (smi->cs & CS_ACTIVE) {
		in_mid_cycle = run_programmed(smi, now_ps);
	}
	if (!in_mid_cycle)
		smi->free_ps = now_ps;
	answer_request(smi);
}

/* When DREQ will have asked for so many more words, or 0 if it never will as things are. */
u64 smi_time_of_request(const struct smi *smi, u32 words)
{
	u32 level = request_level(smi);
	u32 to_send = max(smi->fill + words, level) - level;

	if (!level || !(smi->cs & CS_ACTIVE) || smi->stalled)
		return 0;

	return div_u64(smi->free_ps + (u64)to_send * word_ps(smi), PSEC_PER_NSEC) + 1;
}
