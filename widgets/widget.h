/* SPDX-License-Identifier: MIT */
#pragma once

/* What the widgets have in common. A new one is a file and a row of widget_types[]. */

#include <sys/queue.h>

#include "widgets/draw.h"
#include "widgets/template.h"
#include "widgets/toolkit.h"

struct box {
	int x, y, width, height;
};

/* The first member of each widget's own structure. */
struct widget {
	const struct widget_type *type;
	TAILQ_ENTRY(widget) link;
	struct value *value; /* may be NULL */
	const char *fallback;
	int width, height; /* a @width of 0 is left to the line */
	enum align align;
	bool stretches;	 /* takes a share of what the line leaves over */
	double min, max; /* NAN unless set */
	struct scroll scroll;

	/* For the frame being drawn. */
	const struct reading *reading;
	struct box box;
	int levels; /* how many different columns the screen has glyphs for */
};

/* Where a widget is written. */
struct place {
	struct toolkit *toolkit;
	struct conf_section *section;
	const char *key;
	int row;
	int open_rows; /* from @row down, how many a widget may take unasked */
	bool trial;    /* a [widget NAME] is being checked, and will not be drawn */
};

enum widget_flag {
	WIDGET_VALUE = 1 << 0,	   /* takes a value and "fallback" */
	WIDGET_OPTIONAL = 1 << 1,  /* can do without the value */
	WIDGET_METER = 1 << 2,	   /* needs a number; takes "min" and "max" */
	WIDGET_TALL = 1 << 3,	   /* takes "height" */
	WIDGET_ALIGNS = 1 << 4,	   /* takes "align" */
	WIDGET_STRETCHES = 1 << 5, /* unless it has a width */
	WIDGET_SHRINKS = 1 << 6,   /* copes with less room than it measures */
	WIDGET_FLOWS = 1 << 7,	   /* still reads well when its whole line scrolls */
};

struct widget_type {
	const char *name;
	size_t size;
	unsigned int flags;
	const char *subject;	   /* the key of a word that comes before the value, if any */
	const char *default_value; /* may be NULL */

	/* Optional: takes the widget's own options. Only -ENOMEM need be returned. */
	int (*parse)(struct widget *widget, const struct place *place,
		     struct conf_section *options);
	/* Optional: the width that it wants for its reading, if that is not 1. */
	int (*measure)(const struct widget *widget);
	/* Optional. Not called while there is only a fallback to show. */
	void (*draw)(struct widget *widget, struct paint *paint);
	/* Optional: as many glyphs as it can have, and other ones for the next @variant. */
	void (*draw_worst)(struct widget *widget, struct canvas *canvas, int variant);
};

extern const struct widget_type widget_bar, widget_fill, widget_text;

/* Both record what is wrong. The first of @words names a value, a widget or a section. */
int widget_new(const struct place *place, const struct word *words, size_t n_words,
	       struct widget **ret);
int widget_new_literal(const char *text, struct widget **ret);

bool widget_is_built_in(const char *name);

/* Takes "min" and "max", and checks that the value can be a number. */
void widget_parse_scale(struct widget *widget, struct conf_section *options);

/* Where @number lies on the widget's scale, from 0 to 1. @top serves if the scale has no end. */
double widget_fraction(const struct widget *widget, double number, double top);

int widget_measure(const struct widget *widget);
void widget_draw(struct widget *widget, struct paint *paint);
