/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

/* How a number is written. Each keeps one width over its everyday range. */
enum format {
	FORMAT_TEXT, /* not a number */
	FORMAT_FREE, /* may be a number; its source writes it */
	FORMAT_COUNT,
	FORMAT_PERCENT,
	FORMAT_BYTES,
	FORMAT_BYTES_UP, /* rounded up, as df does */
	FORMAT_BYTE_RATE,
	FORMAT_DURATION,
	FORMAT_LOAD,
	FORMAT_MEGAHERTZ,
	FORMAT_CELSIUS,
	FORMAT_FAHRENHEIT,
	FORMAT_RPM,
	FORMAT_DBM,
};

void format_number(char *out, size_t size, enum format format, double number);

/* Spaces in place of a number. */
void format_blank(char *out, size_t size, enum format format);
