/* SPDX-License-Identifier: MIT */
#pragma once

/* Addresses and routes, for the sources whose shared state is network_type. */

#include <net/if.h>
#include <netinet/in.h>

#include "widgets/values/source.h"

/* Where netlink fails. */
#define NETWORK_RETRY (10 * USEC_PER_SEC)

extern const struct shared_type network_type;

struct address {
	char interface[IF_NAMESIZE];
	char text[INET6_ADDRSTRLEN];
};

/*
 * Whether an address, a default route or a link may have changed since *@seen, which starts as 0
 * and is brought up to date. From the first call on, such a change expires the value.
 */
bool network_changed(struct value *value, const struct pass *pass, unsigned int *seen);

/* The best address of @interface, or if that is empty, the one to reach this host at. */
int network_address(int family, const char *interface, struct address *ret);
