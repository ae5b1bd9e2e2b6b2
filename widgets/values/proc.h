/* SPDX-License-Identifier: MIT */
#pragma once

/* The kernel's text formats. Each parser takes a terminated buffer, and trusts nothing in it. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CPU_ALL (-1)
#define CPU_MAX 8191

struct cpu_times {
	int cpu; /* or CPU_ALL */
	uint64_t busy, idle;
};

/* One line of /proc/stat. */
int proc_parse_cpu(const char *line, struct cpu_times *ret);

/* Counts the members of a list such as "0-3,8". */
unsigned int proc_count_cpus(const char *list);

/* The number after "@key:" at the start of a line, as in /proc/meminfo and /proc/cpuinfo. */
int proc_parse_field(const char *text, const char *key, uint64_t *ret);

/* Average number @index, from 0, of /proc/loadavg. */
int proc_parse_load(const char *text, int index, double *ret);
