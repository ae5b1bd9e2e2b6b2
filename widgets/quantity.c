/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <errno.h>

#include "common/macros.h"
#include "config/parse.h"
#include "widgets/quantity.h"

static const char *const plain_units[] = { "", "%", "°", "°C", "C", "B", "B/s", NULL };
static const char *const byte_units[] = { "", "B", "iB", "/s", "B/s", "iB/s", NULL };

static double unit_factor(const char *unit)
{
	static const char prefixes[] = "KMGT";
	const char *prefix;

	if (parse_choice(unit, plain_units) >= 0)
		return 1;
	prefix = strchr(prefixes, toupper((unsigned char)*unit));
	if (prefix && parse_choice(unit + 1, byte_units) >= 0)
		return (double)(UINT64_C(1024) << (10 * (prefix - prefixes)));
	return 0;
}

int parse_quantity(const char *s, double *ret)
{
	const char *unit;
	double number;
	usec_t duration;

	if (parse_number_prefix(s, &number, &unit) < 0)
		return -EINVAL;
	/* Minutes to some and megabytes to others. */
	if (streq(unit, "m"))
		return -EDOM;
	if (unit_factor(unit) > 0)
		*ret = number * unit_factor(unit);
	else if (parse_duration(s, &duration) >= 0)
		*ret = (double)duration / USEC_PER_SEC;
	else
		return -EDOM;
	return 0;
}
