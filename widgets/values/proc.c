/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

#include "common/macros.h"
#include "config/parse.h"
#include "widgets/values/host-file.h"
#include "widgets/values/proc.h"

int proc_parse_cpu(const char *line, struct cpu_times *ret)
{
	/* Guest time comes after these, and is part of the first two already. */
	enum {
		CPU,
		USER,
		NICE,
		SYSTEM,
		IDLE,
		IOWAIT,
		IRQ,
		SOFTIRQ,
		STEAL,
		FIELDS
	};
	const char *s = startswith(line, "cpu");
	uint64_t t[FIELDS] = {};
	size_t first;

	if (!s)
		return -EINVAL;
	first = *s == ' ' ? USER : CPU;
	if (first + scan_counters(s, t + first, FIELDS - first) <= IDLE || t[CPU] > INT_MAX)
		return -EINVAL;

	*ret = (struct cpu_times){
		.cpu = first == CPU ? (int)t[CPU] : CPU_ALL,
		.busy = t[USER] + t[NICE] + t[SYSTEM] + t[IRQ] + t[SOFTIRQ] + t[STEAL],
		.idle = t[IDLE] + t[IOWAIT],
	};
	return 0;
}

unsigned int proc_count_cpus(const char *list)
{
	unsigned int count = 0;

	while (*list >= '0' && *list <= '9') {
		char *end;
		unsigned long first = strtoul(list, &end, 10);
		unsigned long last = *end == '-' ? strtoul(end + 1, &end, 10) : first;

		count += last - first + 1;
		list = end + (*end == ',');
	}
	return count;
}

/* What follows "@key:" at the start of a line. Blanks may surround the key. */
static const char *find_key(const char *text, const char *key)
{
	for (const char *line = text; line; line = next_line(line)) {
		const char *s = startswith(line + strspn(line, " "), key);

		if (s && s[strspn(s, " \t")] == ':')
			return strchr(s, ':') + 1;
	}
	return NULL;
}

int proc_parse_field(const char *text, const char *key, uint64_t *ret)
{
	const char *s = find_key(text, key);

	return s && scan_counters(s, ret, 1) == 1 ? 0 : -ENODATA;
}

static const char *skip_words(const char *s, int count)
{
	for (s += strspn(s, " \t"); count > 0; count--) {
		s += strcspn(s, " \t\n");
		s += strspn(s, " \t");
	}
	return s;
}

int proc_parse_load(const char *text, int index, double *ret)
{
	return parse_number_prefix(skip_words(text, index), ret, &text);
}
