/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * Screens from elsewhere than [screen] sections. A source runs while the configuration has its
 * section, and takes part through the stage and as an observer.
 */

#include "config/conf.h"

#define SOURCES_MAX 1

struct daemon;

struct source_type {
	const char *section; /* its heading takes no name */
	/* Records the section's mistakes. Touches nothing else. */
	void (*check)(struct conf_section *section);
	/*
	 * Starts it if *@state is NULL, or else follows a reload. It logs its own failures, none of
	 * which stops the daemon.
	 */
	void (*configure)(struct daemon *daemon, struct conf_section *section, void **state);
	void (*stop)(void *state);
};

/* Ends with NULL. */
extern const struct source_type *const source_types[SOURCES_MAX + 1];

void sources_check(struct conf *conf);

/* Starts, updates and stops sources to match @conf. NULL stops them all. */
void sources_follow(struct daemon *daemon, struct conf *conf);
