/* SPDX-License-Identifier: MIT */
#include <errno.h>

#include "backends/module.h"
#include "common/log.h"
#include "daemon/ctl/setup/setup.h"
#include "daemon/ctl/setup/steps.h"

#define HELP_WIDTH 78

struct flags {
	const char *config;
	bool list, help;
};

static void print_help(void)
{
	const char *key;
	int column = HELP_WIDTH;

	fputs("Usage: lcdstatctl setup [OPTION]...\n"
	      "Find the display, try it out, and save its [display] section as a drop-in file.\n"
	      "\n"
	      "  --list           only list where a display could be; write to nothing\n"
	      "  --yes            ask nothing: write to the device that the flags name\n"
	      "  --offline        ask nothing and open no device: only check and save\n"
	      "  --force          replace display.conf if it exists\n"
	      "  --instance NAME  set up a further display\n"
	      "  --config FILE    save in FILE.d (default: " LCDSTAT_CONFIG_DIR "/lcdstat.conf)\n"
	      "  --socket PATH    where lcdstatd listens\n"
	      "\n"
	      "Each of these takes a value, as the key of that name does, and saves a question:",
	      stdout);
	for (size_t i = 0; (key = display_config_key(i)); i++) {
		if (column + strlen(key) + strlen(" --") > HELP_WIDTH)
			column = printf("\n ") - 1;
		column += printf(" --");
		for (; *key; key++, column++)
			putchar(*key == '_' ? '-' : *key);
	}
	putchar('\n');
}

static bool *find_switch(struct setup *s, struct flags *flags, const char *word)
{
	const struct {
		const char *word;
		bool *value;
	} switches[] = {
		{ "--list", &flags->list },   { "--help", &flags->help },
		{ "-h", &flags->help },	      { "--yes", &s->asker.unattended },
		{ "--offline", &s->offline }, { "--force", &s->may_replace },
	};

	for (size_t i = 0; i < ARRAY_SIZE(switches); i++)
		if (streq(word, switches[i].word))
			return switches[i].value;
	return NULL;
}

static const char *find_key(const char *name)
{
	const char *key;

	for (size_t i = 0; (key = display_config_key(i)); i++) {
		size_t n = 0;

		while (key[n] && name[n] == (key[n] == '_' ? '-' : key[n]))
			n++;
		if (!key[n] && !name[n])
			break;
	}
	return key;
}

static int take_flag(struct setup *s, struct flags *flags, const char *name, const char *value)
{
	const char *key = find_key(name);

	if (!key && !streq(name, "socket") && !streq(name, "instance") && !streq(name, "config"))
		return log_errno(-EINVAL, "unknown option --%s; see lcdstatctl setup --help", name);
	if (!value || !*value || (key ? !draft_can_hold(value) : strlen(value) >= PATH_MAX))
		return log_errno(-EINVAL, "--%s needs a value: one short line, without quotes",
				 name);

	if (streq(name, "socket"))
		return check_socket_path(s->conn->socket = value);
	if (streq(name, "instance"))
		return check_instance_name(s->conn->instance = value);
	if (key)
		draft_set(&s->given, key, "%s", value);
	else
		flags->config = value;
	return 0;
}

static int parse_flags(struct setup *s, char **words, struct flags *flags)
{
	int r = 0;

	while (r >= 0 && *words) {
		char *word = *words++, *value = word;
		bool *on = find_switch(s, flags, word);

		if (on) {
			*on = true;
			continue;
		}
		if (!startswith(word, "--"))
			return log_errno(-EINVAL, "unexpected \"%s\"; see lcdstatctl setup --help",
					 word);

		strsep(&value, "=");
		if (!value && *words && !startswith(*words, "--"))
			value = *words++;
		r = take_flag(s, flags, word + 2, value);
	}
	return r;
}

static int take_as_given(struct setup *s)
{
	if (!draft_get(&s->given, "module"))
		return log_errno(-EINVAL,
				 "with --offline, --module is needed; it cannot be guessed");

	s->draft = s->given;
	return draft_parse(&s->draft, &s->config);
}

static int find_display(struct setup *s)
{
	for (;;) {
		int r = setup_identify(s);

		if (r >= 0)
			r = setup_try(s);
		if (r != -EAGAIN || s->asker.unattended)
			return r;

		display_free(TAKE_PTR(s->display));
		r = ask_yes(&s->asker, true, "\nStart again?");
		if (r <= 0)
			return r ?: -ECANCELED;
	}
}

static int converse(struct setup *s)
{
	int r;

	ask_say(&s->asker,
		"This finds your display and sets it up. Enter takes the answer in [brackets];\n"
		"Ctrl-C gives up.\n\n");
	r = setup_prepare_file(s);
	if (r >= 0)
		r = setup_borrow_module(s);
	if (r >= 0)
		r = s->offline ? take_as_given(s) : find_display(s);
	if (r >= 0)
		r = setup_save(s);
	if (r >= 0)
		return setup_hand_over(s);

	if (r == -ENOMEM)
		log_error("out of memory");
	puts("Nothing was saved.");
	return r;
}

int setup_run(struct connection *conn, char **words)
{
	struct setup setup = { .conn = conn }, *s = &setup;
	const struct module *module;
	struct flags flags = { 0 };
	int r;

	r = parse_flags(s, words, &flags);
	if (r < 0)
		return r;
	if (flags.help) {
		print_help();
		return 0;
	}
	if (flags.list)
		return setup_list(s);

	module = module_find(draft_get(&s->given, "module") ?: "");
	s->offline |= module && !module->bus;
	s->asker.unattended |= s->offline;
	if (!s->asker.unattended && !isatty(STDIN_FILENO))
		return log_errno(
			-EINVAL,
			"setup asks questions; run it in a terminal, or give --yes and flags");

	if (flags.config)
		snprintf(s->base, sizeof(s->base), "%s", flags.config);
	else
		path_of_config(conn->instance, s->base, sizeof(s->base));

	r = asker_begin(&s->asker);
	if (r < 0)
		return r;
	r = converse(s);
	display_free(s->display);
	asker_end(&s->asker);
	return r;
}
