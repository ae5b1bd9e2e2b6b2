/* SPDX-License-Identifier: MIT */
#pragma once

/* Where a display could be. Looking writes to no device, and opens no serial port. */

#include "backends/buses/backlight.h"
#include "backends/module.h"
#include "daemon/ctl/setup/ask.h"

enum port_kind {
	PORT_ANY,
	PORT_I2C,
	PORT_GPIO,
	PORT_SERIAL,
};

enum likelihood {
	LIKELY_UNKNOWN,
	LIKELY_ANSWERS,
	LIKELY_VERY,
};

struct candidate {
	char device[DRAFT_VALUE_MAX]; /* as the key takes it */
	int address;		      /* 0 unless on I2C */
	enum likelihood likelihood;
	char text[2 * DRAFT_VALUE_MAX];
};

struct survey {
	/* What the user has said already; each may be 0. */
	const struct module *module;
	const char *device;
	int address;

	int n;
	struct candidate found[ASK_OFFERS_MAX];
};

/* PORT_ANY for a module that needs no hardware. */
enum port_kind port_of_module(const struct module *module);

/* What follows from all that the user has said. */
enum port_kind survey_kind(const struct survey *survey);

/* Fills in the candidates, and prints what it leaves out and why. */
void survey_run(struct survey *survey);

/* The first of the backlight chips that answers on this bus, or NULL. */
const struct backlight_chip *survey_backlight_chip(const char *device);
