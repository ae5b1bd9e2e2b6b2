/* SPDX-License-Identifier: MIT */
/* Dealings with a daemon that is running, and may be holding the very module. */

#include <errno.h>
#include <sys/stat.h>

#include "common/log.h"
#include "daemon/ctl/setup/steps.h"

#define START_TIMEOUT (20 * USEC_PER_SEC)
#define START_RECHECK (50 * USEC_PER_MSEC)

static int call(struct setup *s, enum verb verb, char **ret)
{
	const struct request request = {
		.verb = verb,
		.options[OPTION_JSON] = verb == VERB_STATUS ? "" : NULL,
	};

	return connection_call(s->conn, &request, "", ret);
}

/* The string that follows @prefix, as in "name":, unquoted in place. */
static const char *take_string(char *json, const char *prefix)
{
	char *start = strstr(json, prefix), *end, *value;

	if (!start)
		return "";

	start += strlen(prefix);
	for (end = start + (*start == '"'); *end && *end != '"'; end++)
		end += *end == '\\' && end[1];
	if (*end)
		end[1] = '\0';
	return words_next(&start, &value) > 0 ? value : "";
}

static bool is_same_file(const char *a, const char *b)
{
	struct stat x, y;

	return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static void hang_up(struct connection *conn)
{
	connection_close(conn);
	*conn = (struct connection){ .socket = conn->socket, .instance = conn->instance };
}

int setup_borrow_module(struct setup *s)
{
	const char *config;
	char *reply;
	int r;

	r = connection_open(s->conn);
	if (r < 0 && r != -ENOENT && r != -ECONNREFUSED)
		connection_explain(s->conn, r);
	/* A service that cannot start is no reason to stop: this may be what mends it. */
	if (r < 0 || call(s, VERB_STATUS, &reply) < 0) {
		hang_up(s->conn);
		return 0;
	}

	config = take_string(reply, "\"config\":");
	if (!is_same_file(config, s->base)) {
		printf("The lcdstatd that is running reads %s, so it is left alone.\n", config);
		hang_up(s->conn);
		return 0;
	}
	return s->offline || call(s, VERB_RELEASE, &reply) >= 0 ? 0 : -EIO;
}

/* The service may lack a permission that setup, run by root, has had. */
static int await_module(struct setup *s)
{
	usec_t deadline = clock_now(CLOCK_MONOTONIC) + START_TIMEOUT;
	char *status;

	while (clock_now(CLOCK_MONOTONIC) < deadline && !asker_is_interrupted(&s->asker)) {
		if (call(s, VERB_STATUS, &status) < 0)
			return -EIO;
		if (strstr(status, "\"state\":\"down\""))
			return log_errno(-EIO, "the service cannot use the display: %s",
					 take_string(status, "\"fault\":"));
		if (strstr(status, "\"state\":\"up\"")) {
			printf("The service has the display. Its screens are in %s.\n", s->base);
			if (strstr(status, "\"lit\":false"))
				puts("It is dark on purpose for now; \"lcdstatctl status\" says why.");
			return 0;
		}
		usleep(START_RECHECK);
	}
	return log_errno(-ETIMEDOUT,
			 "the service has not started the display; see lcdstatctl status");
}

int setup_hand_over(struct setup *s)
{
	const char *instance = s->conn->instance;
	char usual[PATH_MAX], *reply;
	int r;

	if (!s->conn->in) {
		if (s->display)
			setup_greet(s);
		path_of_config(instance, usual, sizeof(usual));
		if (is_same_file(usual, s->base))
			printf("Start the service: sudo systemctl enable --now lcdstat%s%s\n",
			       instance ? "@" : "", instance ?: "");
		else
			printf("Start the daemon: lcdstatd --config %s\n", s->base);
		return 0;
	}

	/* In this order, the daemon never opens the module with its old settings. */
	display_free(TAKE_PTR(s->display));
	r = call(s, VERB_RELOAD, &reply);
	hang_up(s->conn);
	if (r < 0 || s->offline)
		return r;

	r = connection_open(s->conn);
	if (r < 0) {
		connection_explain(s->conn, r);
		return -EIO;
	}
	return await_module(s);
}
