/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "backends/frame.h"

void frame_init(struct frame *frame, const struct rom *rom, int cols, int rows)
{
	*frame = (struct frame){ .rom = rom, .cols = cols, .rows = rows };
	memset(frame->codes, ' ', sizeof(frame->codes));
	for (int y = 0; y < rows; y++)
		for (int x = 0; x < cols; x++)
			frame->text[y][x] = ' ';
}

static int take_slot(struct frame *frame, const struct bitmap *bitmap)
{
	int slot = 0;

	while (slot < FRAME_SLOTS && !bitmap_equal(&frame->glyphs[slot], bitmap))
		slot++;
	if (slot == FRAME_SLOTS)
		slot = __builtin_ctz(~frame->slots_used);
	if (slot == FRAME_SLOTS)
		return -1;

	frame->glyphs[slot] = *bitmap;
	frame->slots_used |= 1 << slot;
	return slot;
}

void frame_compose(struct frame *frame, const struct canvas *canvas)
{
	frame->slots_used = 0;
	for (int y = 0; y < frame->rows; y++)
		for (int x = 0; x < frame->cols; x++) {
			const struct cell *cell = &canvas->cells[y][x];
			int code = cell->has_bitmap ? take_slot(frame, &cell->bitmap) : -1;

			if (code < 0)
				code = rom_code(frame->rom, cell->ch);
			frame->codes[y][x] = code < 0 ? '?' : code;
			frame->text[y][x] = code < 0 ? '?' : cell->ch;
		}
	frame->glyphs_wanted = __builtin_popcount(frame->slots_used);
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
	if (a->rom != b->rom || a->cols != b->cols || a->rows != b->rows)
		return false;

	for (int y = 0; y < a->rows; y++)
		for (int x = 0; x < a->cols; x++) {
			int code_a = a->codes[y][x], code_b = b->codes[y][x];
			bool drawn = code_a < FRAME_SLOTS && code_b < FRAME_SLOTS;

			if (a->text[y][x] != b->text[y][x])
				return false;
			if (drawn ? !bitmap_equal(&a->glyphs[code_a], &b->glyphs[code_b]) :
				    code_a != code_b)
				return false;
		}
	return true;
}

struct bitmap frame_dots(const struct frame *frame, int x, int y)
{
	int code = frame->codes[y][x];

	return code < FRAME_SLOTS ? frame->glyphs[code] : (struct bitmap){ 0 };
}

void frame_row_text(const struct frame *frame, int y, char out[FRAME_ROW_TEXT_MAX])
{
	for (int x = 0; x < frame->cols; x++)
		out += utf8_encode(frame->text[y][x], out);
	*out = '\0';
}
