/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * A number as a value prints it, in the plain unit of a reading: 90%, 70°C, 200M, 1.5M/s, 2h.
 * Returns -EINVAL if it is no number, and -EDOM if it is one with an unknown unit.
 */
int parse_quantity(const char *s, double *ret);

#define QUANTITY_CURE "write it like 90, 90%, 70°C, 200M or 5min"
