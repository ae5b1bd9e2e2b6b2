/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/signalfd.h>

#include "common/log.h"
#include "config/parse.h"
#include "daemon/ctl/setup/ask.h"

#define BLANKS " \t\r\n"
#define QUESTION_MAX 1024

int asker_begin(struct asker *asker)
{
	sigset_t mask;

	/* An answer in stdio's buffer would be hidden from poll(). */
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IOLBF, 0);

	sigemptyset(&mask);
	sigaddset(&mask, SIGINT);
	sigaddset(&mask, SIGTERM);
	sigaddset(&mask, SIGHUP);
	asker->signal_fd = signalfd(-1, &mask, SFD_CLOEXEC);
	if (asker->signal_fd < 0)
		return log_errno(-EIO, "cannot watch for signals: %s", strerror(errno));
	return sigprocmask(SIG_BLOCK, &mask, &asker->old_mask);
}

/* A signal was only looked at, so it strikes now, and the shell learns of it. */
void asker_end(struct asker *asker)
{
	closep(&asker->signal_fd);
	sigprocmask(SIG_SETMASK, &asker->old_mask, NULL);
}

bool asker_is_interrupted(const struct asker *asker)
{
	return poll(&(struct pollfd){ asker->signal_fd, POLLIN }, 1, 0) > 0;
}

void ask_say(const struct asker *asker, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!asker->unattended)
		vprintf(format, args);
	va_end(args);
}

/* Returns 0 for an answer that is no use to any question. */
static int read_answer(struct asker *asker, char answer[DRAFT_VALUE_MAX])
{
	struct pollfd fds[] = { { asker->signal_fd, POLLIN }, { STDIN_FILENO, POLLIN } };
	_cleanup_free_ char *line = NULL;
	size_t size = 0;
	ssize_t end;

	fflush(stdout);
	if (poll(fds, ARRAY_SIZE(fds), -1) < 0 || fds[0].revents ||
	    (end = getline(&line, &size, stdin)) <= 0) {
		putchar('\n');
		return -ECANCELED;
	}

	while (end > 0 && strchr(BLANKS, line[end - 1]))
		line[--end] = '\0';
	snprintf(answer, DRAFT_VALUE_MAX, "%s", line + strspn(line, BLANKS));
	return draft_can_hold(line + strspn(line, BLANKS));
}

int ask_text(struct asker *asker, const char *key, const char *question, const char *fallback,
	     char answer[DRAFT_VALUE_MAX])
{
	int r = 0;

	if (asker->unattended && !fallback)
		return log_errno(-EINVAL, "with --yes, --%s is needed; it cannot be guessed", key);

	*answer = '\0';
	while (!asker->unattended && (r == 0 || (!*answer && !fallback))) {
		if (fallback && *fallback)
			printf("%s [%s] ", question, fallback);
		else
			printf("%s ", question);
		r = read_answer(asker, answer);
		if (r < 0)
			return r;
	}
	if (!*answer)
		snprintf(answer, DRAFT_VALUE_MAX, "%s", fallback);
	return 0;
}

int ask_yes(struct asker *asker, bool fallback, const char *format, ...)
{
	static const char *const words[] = { "n", "y", "no", "yes", NULL };
	char question[QUESTION_MAX], answer[DRAFT_VALUE_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(question, sizeof(question), format, args);
	va_end(args);

	while (!asker->unattended) {
		int r;

		printf("%s [%s] ", question, fallback ? "Y/n" : "y/N");
		r = read_answer(asker, answer);
		if (r < 0)
			return r;
		if (!*answer)
			return fallback;
		r = parse_choice(answer, words);
		if (r >= 0)
			return r % 2;
	}
	return 1;
}

void ask_offer(struct asker *asker, const char *name, const char *format, ...)
{
	char text[QUESTION_MAX];
	va_list args;

	if (asker->n_offers == ASK_OFFERS_MAX)
		return;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	asker->offers[asker->n_offers++] = name;
	ask_say(asker, "%3d  %-*s%s\n", asker->n_offers, *name && *text ? 17 : 0, name, text);
}

int ask_choice(struct asker *asker, const char *key, int fallback)
{
	char number[16], answer[DRAFT_VALUE_MAX];
	int n = asker->n_offers, choice;

	asker->n_offers = 0;
	snprintf(number, sizeof(number), "%d", fallback + 1);
	for (;;) {
		int r = ask_text(asker, key, "Number:", fallback < 0 ? NULL : number, answer);

		if (r < 0)
			return r;
		if (parse_int(answer, 1, n, &choice) >= 0)
			return choice - 1;
		for (choice = 0; choice < n; choice++)
			if (strcaseeq(answer, asker->offers[choice]))
				return choice;
		printf("Type a number from 1 to %d, or Ctrl-C to give up.\n", n);
	}
}
