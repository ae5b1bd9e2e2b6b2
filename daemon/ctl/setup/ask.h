/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * Questions at the terminal. Each returns -ECANCELED if the user gives up, by a signal or the end
 * of input. Unattended, nothing is printed and each takes its fallback; if there is none it names
 * the flag for @key and returns -EINVAL.
 */

#include <signal.h>

#include "daemon/ctl/setup/draft.h"

#define ASK_OFFERS_MAX 64
#define ASK_NO_FALLBACK (-1)

struct asker {
	bool unattended;
	int signal_fd;
	sigset_t old_mask;
	int n_offers;
	const char *offers[ASK_OFFERS_MAX];
};

/* Signals wait from here to asker_end(), so that none breaks off a transfer or a file. */
int asker_begin(struct asker *asker);
void asker_end(struct asker *asker);
bool asker_is_interrupted(const struct asker *asker);

/* Prints what leads up to a question. */
void ask_say(const struct asker *asker, const char *format, ...) _printf_(2, 3);

/* With a NULL @fallback an answer is required. */
int ask_text(struct asker *asker, const char *key, const char *question, const char *fallback,
	     char answer[DRAFT_VALUE_MAX]);

/* Returns 1 for yes, which is also the answer when unattended. */
int ask_yes(struct asker *asker, bool fallback, const char *format, ...) _printf_(3, 4);

/* Adds to the next ask_choice(). A @name that is not empty may be typed in place of the number. */
void ask_offer(struct asker *asker, const char *name, const char *format, ...) _printf_(3, 4);
/* Returns the index of an offer. */
int ask_choice(struct asker *asker, const char *key, int fallback);
