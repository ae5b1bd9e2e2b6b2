/* SPDX-License-Identifier: MIT */
#pragma once

/* The modes that look at a configuration and end. Both give -EINVAL for a bad one. */

int inspect_check(const char *path);
int inspect_once(const char *path);
