/* SPDX-License-Identifier: MIT */
#include "tests/models/options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

bool word_is(const char *s, const char *word)
{
	size_t length = strlen(word);

	return strcspn(s, " \n") == length && strncmp(s, word, length) == 0;
}

const char *word_next(const char *s)
{
	s += strcspn(s, " \n");
	return s + strspn(s, " \n");
}

const char *option(const char *options, const char *key)
{
	size_t length = strlen(key);

	for (const char *word = options; *word; word = word_next(word))
		if (strncmp(word, key, length) == 0 && word[length] == '=')
			return word + length + 1;
	return NULL;
}

bool option_is(const char *options, const char *key, const char *value)
{
	const char *found = option(options, key);

	return found && word_is(found, value);
}

int option_numbers(const char *options, const char *key, int *numbers, int max)
{
	const char *value = option(options, key);
	int n = 0;

	while (value && n < max && isdigit((unsigned char)*value)) {
		char *end;

		numbers[n++] = (int)strtol(value, &end, 0);
		value = *end && *end != ' ' ? end + 1 : NULL;
	}
	return n;
}

int option_number(const char *options, const char *key, int fallback)
{
	option_numbers(options, key, &fallback, 1);
	return fallback;
}

bool options_known(const char *options, const char *known)
{
	for (const char *word = options; *word; word = word_next(word)) {
		size_t length = strcspn(word, "= ");
		const char *key = known;

		while (*key && (strcspn(key, " ") != length || strncmp(key, word, length) != 0))
			key = word_next(key);
		if (length > 0 && !*key)
			return false;
	}
	return true;
}
