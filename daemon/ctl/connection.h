/* SPDX-License-Identifier: MIT */
#pragma once

/* The client's end of the socket. Unless it says otherwise, each call tells the user of failure. */

#include <stdio.h>

#include "daemon/paths.h"
#include "daemon/socket/request.h"

struct connection {
	const char *socket, *instance; /* from the command line; may be NULL */
	struct sockaddr_un address;
	FILE *in;
	char *line;
	size_t line_size;
};

/* Says nothing of a failure; connection_explain() does. */
int connection_open(struct connection *conn);
void connection_explain(const struct connection *conn, int error);
void connection_close(struct connection *conn);

/* Sends @request with @text. *@ret is what follows "ok". -EREMOTE if the daemon has refused. */
int connection_call(struct connection *conn, const struct request *request, const char *text,
		    char **ret);

/* Waits for the next event, however long. *@ret is what follows "event". */
int connection_next_event(struct connection *conn, char **ret);
