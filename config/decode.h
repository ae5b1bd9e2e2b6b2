/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

/*
 * Makes a string of a file's bytes: without a byte-order mark, and converted if they are UTF-16.
 * -EILSEQ if they are no text.
 */
int decode_file(const void *data, size_t size, char **ret);

/*
 * Makes UTF-8 of one line, with ordinary spaces for the ones that come from pasting. Returns 1 if
 * the line had to be taken as Windows-1252, and -EILSEQ if it is not that either.
 */
int decode_line(const char *line, char **ret);
