/* SPDX-License-Identifier: MIT */
#include <errno.h>

#include "common/macros.h"
#include "widgets/template.h"

#define KEY_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

int template_word(const char **s, const char *stop, char *out)
{
	const char *at = *s;
	bool quoted = false;
	int length = 0;

	for (; *at && (quoted || !strchr(stop, *at)); at++) {
		if (*at == '"') {
			quoted = !quoted;
			continue;
		}
		if (quoted && *at == '\\' && (at[1] == '"' || at[1] == '\\'))
			at++;
		out[length++] = *at;
	}
	out[length] = '\0';
	*s = at;
	return quoted ? -EINVAL : length;
}

static enum piece_kind fail(struct piece *piece, const char *error)
{
	piece->text = error;
	return PIECE_ERROR;
}

static bool is_lone_brace(const char *s)
{
	return (s[0] == '{' || s[0] == '}') && s[1] != s[0];
}

static enum piece_kind read_text(const char **s, struct piece *piece)
{
	char *out = piece->buffer;

	while (**s && !is_lone_brace(*s)) {
		*out++ = **s;
		*s += **s == '{' || **s == '}' ? 2 : 1;
	}
	*out = '\0';
	piece->text = piece->buffer;
	return PIECE_TEXT;
}

/* Each word's terminator takes the place of the space or brace before it, so the buffer holds. */
static enum piece_kind read_tag(const char **s, struct piece *piece)
{
	char *out = piece->buffer;
	size_t n = 0;

	for (*s += strspn(*s, " \t"); **s != '}'; *s += strspn(*s, " \t")) {
		size_t key_length = strspn(*s, KEY_LETTERS);
		bool is_option = key_length > 0 && (*s)[key_length] == '=';
		struct word word = { .text = out };
		int length;

		if (**s == '\0' || **s == '{')
			return fail(
				piece,
				"\"{\" is never closed; add \"}\", or write \"{{\" for a brace");
		if (is_option)
			word = (struct word){ .key = out, .text = out + key_length + 1 };
		length = template_word(s, " \t{}", out);
		if (length < 0)
			return fail(piece, "a quote is never closed; add the second one");
		if (is_option)
			out[key_length] = '\0';
		out += length + 1;
		if (n < TAG_WORDS_MAX)
			piece->words[n] = word;
		n++;
	}
	++*s;
	if (n > TAG_WORDS_MAX)
		return fail(piece, "too many words between braces; take some out");
	if (n == 0 || piece->words[0].key)
		return fail(
			piece,
			"nothing is named after \"{\"; start with a value or a widget, as in {cpu}");
	piece->n_words = n;
	return PIECE_TAG;
}

enum piece_kind template_next(const char **s, struct piece *piece)
{
	if (**s == '\0')
		return PIECE_END;
	if (!is_lone_brace(*s))
		return read_text(s, piece);
	if (*(*s)++ == '}')
		return fail(piece, "\"}\" closes nothing; write \"}}\" for a brace");
	return read_tag(s, piece);
}
