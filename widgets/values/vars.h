/* SPDX-License-Identifier: MIT */
#pragma once

#include "common/pass.h"

#define VARS_MAX 1024
#define VAR_NAME_MAX 64
#define VAR_TEXT_MAX 1023

/* What clients have pushed for {var:NAME}. It outlives configurations. */
struct vars;

int vars_new(struct vars **ret);
void vars_free(struct vars *vars);

/*
 * @expires is on CLOCK_MONOTONIC, or USEC_NEVER. Fails with -EINVAL for a name that is not
 * letters, digits and "-_.", -EMSGSIZE for too long a text, and -ENOSPC at VARS_MAX.
 */
int vars_set(struct vars *vars, const char *name, const char *text, usec_t expires);

/* -ENOENT if it was not set. */
int vars_unset(struct vars *vars, const char *name);
