/* SPDX-License-Identifier: MIT */
#include "common/text.h"
#include "common/utf8.h"

size_t text_to_cells(const char *utf8, char32_t *cells, size_t max)
{
	size_t n = 0;

	while (*utf8 && n < max) {
		char32_t ch = utf8_next(&utf8);

		cells[n++] = ch < 0x20 || (ch >= 0x7F && ch <= 0xA0) ? ' ' : ch;
	}
	return n;
}
