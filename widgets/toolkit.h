/* SPDX-License-Identifier: MIT */
#pragma once

/* The toolkit as widgets see it. */

#include "widgets/layout.h"

struct toolkit {
	struct conf *conf;
	struct values *values;
	int cols, rows;
};

/* Finds or makes the value for @spec, or records why there is none. */
int toolkit_get_value(struct toolkit *toolkit, const char *spec, struct conf_section *options,
		      struct value **ret);
