/* SPDX-License-Identifier: MIT */
#include <math.h>

#include "widgets/widget.h"

/* What stands in for a reading that the widget cannot show; NULL if it can. */
static const char *stand_in(const struct widget *widget)
{
	const struct reading *reading = widget->reading;

	if (!reading || widget->type->flags & WIDGET_OPTIONAL)
		return NULL;
	/* Not the fallback, which may say something that is not so. */
	if (reading->state == READING_PENDING)
		return "--";
	if (reading->state == READING_MISSING ||
	    (reading->state == READING_TEXT && widget->type->flags & WIDGET_METER))
		return widget->fallback;
	return NULL;
}

int widget_measure(const struct widget *widget)
{
	if (widget->width > 0)
		return widget->width;
	/* A meter keeps its room whatever its value does. */
	if (stand_in(widget) && !(widget->type->flags & WIDGET_METER))
		return text_width(stand_in(widget));
	return widget->type->measure ? widget->type->measure(widget) : 1;
}

void widget_draw(struct widget *widget, struct paint *paint)
{
	const struct box *box = &widget->box;
	const char *text = stand_in(widget);

	/* Dashes say no more for being scrolled. */
	if (text && box->width == 1 && streq(text, "--"))
		text = "-";
	if (text)
		draw_text(paint, box->x, box->y, box->width, text, widget->align, &widget->scroll);
	else if (widget->type->draw)
		widget->type->draw(widget, paint);
}

double widget_fraction(const struct widget *widget, double number, double top)
{
	double min = isnan(widget->min) ? widget->reading->min : widget->min;
	double max = isnan(widget->max) ? widget->reading->max : widget->max;

	if (isnan(max))
		max = top;
	return max > min ? (number - min) / (max - min) : 0;
}
