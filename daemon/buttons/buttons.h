/* SPDX-License-Identifier: MIT */
#pragma once

/* The [button NAME] sections: from edges on a line, a keyboard or the module to presses. */

#include <systemd/sd-event.h>

#include "backends/display.h"

enum button_action {
	BUTTON_NONE,
	BUTTON_NEXT,
	BUTTON_PREVIOUS,
	BUTTON_HOLD,
	BUTTON_DISMISS,
	BUTTON_BACKLIGHT,
};

struct press {
	const char *name;
	bool is_long;
	enum button_action action;
};

typedef void (*press_handler_t)(void *userdata, const struct press *press);

struct buttons;

/* Opens nothing yet. @conf must outlive it. */
int buttons_new(struct conf *conf, const struct display_config *display, struct buttons **ret);
void buttons_free(struct buttons *buttons);

/* A device that cannot be opened is reported once, and tried again until it can. */
void buttons_start(struct buttons *buttons, sd_event *event, press_handler_t handler,
		   void *userdata);

/* For the module's own keys. */
bool buttons_want_keys(const struct buttons *buttons);
void buttons_feed_key(struct buttons *buttons, int key, enum key_edge edge);
