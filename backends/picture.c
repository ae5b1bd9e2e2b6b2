/* SPDX-License-Identifier: MIT */
#include "backends/picture.h"

void picture_write_rows(const struct frame *frame, FILE *out)
{
	char row[FRAME_ROW_TEXT_MAX];

	for (int y = 0; y < frame->rows; y++) {
		frame_row_text(frame, y, row);
		fprintf(out, "%s\n", row);
	}
}

void picture_write_svg(const struct frame *frame, bool lit, FILE *out)
{
	fprintf(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\"><path d=\"",
		frame->cols * 6, frame->rows * 9);
	for (int y = 0; y < frame->rows * 8; y++)
		for (int x = 0; x < frame->cols * 5; x++)
			if (frame_dots(frame, x / 5, y / 8).rows[y % 8] & 0x10 >> x % 5)
				fprintf(out, "M%d %dh1v1h-1", x + x / 5, y + y / 8);
	fputs("\"/></svg>", out);
}
