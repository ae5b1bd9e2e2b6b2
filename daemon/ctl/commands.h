/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/ctl/connection.h"

/* Has the daemon carry out @request, and prints the result. -EREMOTE if it has refused. */
int command_run(struct connection *conn, struct request *request);
