// SPDX-License-Identifier: GPL-2.0-only
#include "guide/edges.h"
#include "guide/interview.h"
#include "paint/cue.h"
#include "paint/pattern.h"

/* Enough for the driver to time its wire, even if the answer is there already. */
#define TIMED_FRAMES 8

struct motion {
	struct stage *stage;
	int frame;
};

static void set_orientation(struct stage *stage, struct orientation orientation)
{
	const struct picture *picture = &stage->display->picture;
	struct sight *sight = stage->sight;

	sight->orientation = orientation;
	sight->glass = orient_rect(orientation, picture_bounds(picture), picture->width,
				   picture->height);
	sight->width = sight->glass.width;
	sight->height = sight->glass.height;
}

static void ask_about_light(struct stage *stage)
{
	enum { WHITE_ARROWS, BLACK_ARROWS, NOTHING, GARBAGE };
	static const struct choice choices[] = {
		[WHITE_ARROWS] = { "white", "white arrows on black" },
		[BLACK_ARROWS] = { "black", "black arrows on white" },
		[NOTHING] = { "nothing", "it is dark, or evenly lit" },
		[GARBAGE] = { "garbage", "noise, stripes or slanted shapes, and no clear arrows" },
		{ 0 }
	};
	int answer;

	cue_arrows(stage_canvas(stage));
	stage_show(stage);
	answer = ask_choice(stage->dialogue, "What does the screen show?", choices);
	stage->sight->negative = answer == BLACK_ARROWS;
	if (answer >= NOTHING)
		stage->sight->flaw = answer == NOTHING ? FLAW_BLANK : FLAW_GARBLED;
}

static void ask_about_orientation(struct stage *stage)
{
	static const struct choice directions[] = {
		{ .word = "up" }, { .word = "right" }, { .word = "down" }, { .word = "left" }, { 0 }
	};
	int degrees = 90 * ask_choice(stage->dialogue, "Which way do the arrows point?",
				      directions);

	set_orientation(stage, orientation_of(degrees, false, false));
	cue_letters(stage_canvas(stage));
	stage_show(stage);
	/* The only mirror that leaves the arrows as they were seen lies along them. */
	if (!ask_yes(stage->dialogue, "Are the letters F normal: not mirrored or upside down?"))
		set_orientation(stage, orientation_of(degrees, !(degrees % 180), degrees % 180));
}

static void ask_about_color(struct stage *stage)
{
	enum { IS_RED, IS_BLUE, IS_OTHER };
	static const struct choice colors[] = {
		[IS_RED] = { .word = "red" },
		[IS_BLUE] = { .word = "blue" },
		[IS_OTHER] = { .word = "other" },
		{ 0 }
	};
	int answer;

	pattern_paint(pattern_find("red"), stage_canvas(stage));
	stage_show(stage);
	answer = ask_choice(stage->dialogue, "What colour is the picture?", colors);
	stage->sight->red_for_blue = answer == IS_BLUE;
	if (answer == IS_OTHER)
		stage->sight->flaw = FLAW_WRONG_COLOR;
}

static int move_on(void *context)
{
	struct motion *motion = context;

	cue_motion(&motion->stage->canvas, motion->frame++);
	return stage_present(motion->stage);
}

static void ask_about_motion(struct stage *stage)
{
	struct dialogue *dialogue = stage->dialogue;
	const struct card *card = &stage->display->card;
	struct motion motion = { .stage = stage };
	struct counters before, after;
	bool counted = card_counters(card, &before);

	stage_canvas(stage);
	while (!dialogue->status && motion.frame < TIMED_FRAMES)
		dialogue->status = move_on(&motion);

	dialogue->meanwhile = move_on;
	dialogue->context = &motion;
	stage->sight->torn = ask_yes(dialogue, "Do the moving squares break along a line?");
	dialogue->meanwhile = NULL;
	dialogue->context = NULL;

	if (!dialogue->status)
		dialogue->status = display_drain(stage->display);
	if (!dialogue->status && counted && card_counters(card, &after))
		stage->sight->frame_bytes = (double)(after.bytes - before.bytes) / motion.frame;
}

static void ask_about_the_rest(struct stage *stage)
{
	static const enum flaw flaws[] = {
		FLAW_NONE, FLAW_TONES, FLAW_FLICKER, FLAW_SPECKS, FLAW_OTHER
	};
	static const struct choice choices[] = {
		{ "no", "it is right, but for any gap that you have told of" },
		{ "tones", "pale or harsh colours, or ramps that are not smooth" },
		{ "flicker", "it flickers or rolls" },
		{ "specks", "stray pixels or lines" },
		{ "other", "something else" },
		{ 0 }
	};

	pattern_paint(pattern_find("card"), stage_canvas(stage));
	stage_show(stage);
	stage->sight->flaw = flaws[ask_choice(stage->dialogue,
					      "Is anything wrong with this corrected test card?",
					      choices)];
}

void interview(struct display *display, struct dialogue *dialogue, struct sight *sight)
{
	/* Each picture is corrected by the answers before it, so faults do not hide each other. */
	static void (*const steps[])(struct stage *stage) = {
		ask_about_light, ask_about_orientation, ask_about_color, ask_about_edges,
		ask_about_motion, ask_about_the_rest, NULL
	};
	struct stage stage = { .display = display, .dialogue = dialogue, .sight = sight };

	*sight = (struct sight){ 0 };
	set_orientation(&stage, sight->orientation);
	for (int i = 0; steps[i] && !dialogue->status && sight_is_legible(sight); i++)
		steps[i](&stage);
	picture_free(&stage.canvas);
}
