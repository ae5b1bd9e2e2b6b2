/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/ctl/link.h"

/* Has the daemon carry out @request, and prints the result. -EREMOTE if it has refused. */
int command_run(struct link *link, struct request *request);
