/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/options.h"

/*
 * Runs the daemon until a signal ends it. Tells the user of a failure, and gives -EINVAL only for
 * a bad configuration.
 */
int process_run(const struct options *options);
