/* SPDX-License-Identifier: MIT */
#pragma once

/* Shapes on a canvas, for widgets and for every other source of screens. All of them clip. */

#include "common/canvas.h"

enum bar_style {
	BAR_SOLID,
	BAR_FRAMED,
	BAR_THIN,
};

/* A bar of @width cells, filled from the left for @fraction (0 to 1) of its dots. */
void draw_bar(struct canvas *canvas, int x, int y, int width, double fraction,
	      enum bar_style style);
