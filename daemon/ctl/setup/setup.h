/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/ctl/connection.h"

/*
 * "lcdstatctl setup", with the @words that follow it. Tells the user of every failure. -EINVAL is
 * wrong usage, and -EREMOTE a configuration that the daemon does not take.
 */
int setup_run(struct connection *conn, char **words);
