/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "daemon/options.h"
#include "daemon/paths.h"

/* The socket's file, if this process made it. */
struct listener {
	struct sockaddr_un address;
	ino_t inode; /* 0 if there is nothing to remove */
};

/* Returns a listening socket: systemd's if it passed one. Tells the user of a failure. */
int listener_open(struct listener *listener, const struct options *options);
void listener_remove(const struct listener *listener);
