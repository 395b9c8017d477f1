// SPDX-License-Identifier: GPL-2.0-only
#include "base/util.h"
#include "guide/edges.h"
#include "paint/cue.h"

#define LARGEST_GLASS 1024
/* Most offsets that are wrong are so by less than this. */
#define SMALL_CUT 4

enum look { LOOK_LINE, LOOK_BLUE, LOOK_GAP };

static const char *const edge_names[] = { "left", "top", "right", "bottom" };

struct span {
	int start, size;
	bool adrift;
};

static enum look ask_look(struct stage *stage, enum edge edge)
{
	static const struct choice looks[] = {
		[LOOK_LINE] = { "line", "the thin white line, right at the edge" },
		[LOOK_BLUE] = { "blue", "blue up to the edge, and no line" },
		[LOOK_GAP] = { "gap", "a band of black, white or noise outside the line" },
		{ 0 }
	};
	char question[64];

	print_to(question, sizeof(question), "What is at the %s edge of the screen?",
		 edge_names[edge]);
	return ask_choice(stage->dialogue, question, looks);
}

/* How many pixels are lost beyond @edge. Nobody can count them, but anyone can see a band. */
static int measure_cut(struct stage *stage, enum edge edge, int least, int most)
{
	char question[80];

	while (least < most && !stage->dialogue->status) {
		int depth = (least + most + 1) / 2;

		if (least == 1)
			depth = min_int(depth, SMALL_CUT);
		cue_band(stage_canvas(stage), edge, depth);
		stage_show(stage);
		print_to(question, sizeof(question),
			 "Is there white along the %s edge now, however thin? (%d)",
			 edge_names[edge], depth);
		if (ask_yes(stage->dialogue, question))
			most = depth - 1;
		else
			least = depth;
	}
	return least;
}

/* The glass along the axis that begins at @near, on which the picture has @length pixels. */
static struct span ask_span(struct stage *stage, enum edge near, int length, const enum look *looks)
{
	enum edge far = near == EDGE_LEFT ? EDGE_RIGHT : EDGE_BOTTOM;
	int cuts = (looks[near] == LOOK_BLUE) + (looks[far] == LOOK_BLUE);
	int size, spare, least, most, cut;

	if (looks[near] == LOOK_LINE && looks[far] == LOOK_LINE)
		return (struct span){ .size = length };

	size = ask_number(stage->dialogue, near == EDGE_LEFT ?
			  "How many pixels has the screen from left to right, by its datasheet?" :
			  "How many pixels has the screen from top to bottom, by its datasheet?",
			  cuts ? 1 : length,
			  cuts == 2 ? length - 2 : max_int(LARGEST_GLASS, length));
	spare = length - size;
	if (!cuts && looks[near] == looks[far])
		return (struct span){ .size = size, .adrift = spare < 0 };

	/* A narrow gap passes for none, so the size has the last word on that. */
	if (!cuts || (spare > 0 && (looks[near] == LOOK_LINE || looks[far] == LOOK_LINE)))
		return (struct span){ .start = looks[near] == LOOK_LINE ? 0 : spare, .size = size };

	least = cuts == 2 ? 1 : max_int(spare + 1, 1);
	most = cuts == 2 ? spare - 1 : length - 1;
	cut = measure_cut(stage, looks[near] == LOOK_BLUE ? near : far, least, most);
	return (struct span){ .start = looks[near] == LOOK_BLUE ? cut : spare - cut, .size = size };
}

void ask_about_edges(struct stage *stage)
{
	struct sight *sight = stage->sight;
	enum look looks[EDGE_COUNT];
	struct span across, down;

	cue_frame(stage_canvas(stage));
	stage_show(stage);
	if (ask_yes(stage->dialogue,
		    "Is there a thin white line on all four edges, with nothing outside it?"))
		return;

	for (int edge = 0; edge < EDGE_COUNT; edge++)
		looks[edge] = ask_look(stage, edge);
	across = ask_span(stage, EDGE_LEFT, sight->width, looks);
	down = ask_span(stage, EDGE_TOP, sight->height, looks);
	if (stage->dialogue->status)
		return;

	sight->glass = (struct rect){ across.start, down.start, across.size, down.size };
	sight->adrift_x = across.adrift;
	sight->adrift_y = down.adrift;
}
