/* SPDX-License-Identifier: MIT */
#pragma once

/* A controller's built-in characters. */
struct rom;

/* The names that the "rom" key takes, NULL-terminated. */
extern const char *const rom_names[];

/* "a00", "a02", "st7032", or "ascii" for a module of which no more is known. NULL if none. */
const struct rom *rom_find(const char *name);
const char *rom_name(const struct rom *rom);
