/* SPDX-License-Identifier: MIT */
#pragma once

/* The client's end of the socket. Unless it says otherwise, each call tells the user of failure. */

#include <stdio.h>

#include "daemon/paths.h"
#include "daemon/socket/request.h"

struct link {
	const char *socket, *instance; /* from the command line; may be NULL */
	struct sockaddr_un address;
	FILE *in;
	char *line;
	size_t line_size;
};

/* Says nothing of a failure; link_explain() does. */
int link_connect(struct link *link);
void link_explain(const struct link *link, int error);
void link_close(struct link *link);

/* Sends @request with @text. *@ret is what follows "ok". -EREMOTE if the daemon has refused. */
int link_call(struct link *link, const struct request *request, const char *text, char **ret);

/* Waits for the next event, however long. *@ret is what follows "event". */
int link_next_event(struct link *link, char **ret);
