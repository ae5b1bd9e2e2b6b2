/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <sys/time.h>

#include "common/cleanup.h"
#include "common/log.h"
#include "daemon/ctl/link.h"

#define PATIENCE_SEC 20

static void set_patience(int fd, time_t seconds)
{
	const struct timeval timeout = { .tv_sec = seconds };

	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
}

static int connect_to_address(struct link *link)
{
	_cleanup_close_ int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;

	set_patience(fd, PATIENCE_SEC);
	if (connect(fd, &link->address, sizeof(link->address)) < 0)
		return -errno;

	link->in = fdopen(fd, "r");
	if (!link->in)
		return -errno;

	take_fd(&fd);
	return 0;
}

int link_connect(struct link *link)
{
	int r = -ENOENT;

	if (link->socket) {
		link->address = address_from_path(link->socket);
		return connect_to_address(link);
	}

	for (enum socket_home home = 0; home <= SOCKET_HOME_SYSTEM && r < 0; home++)
		if (address_of_socket(home, link->instance, &link->address) == 0)
			r = connect_to_address(link);
	return r;
}

void link_explain(const struct link *link, int error)
{
	const char *path = link->address.sun_path;
	const char *at = link->instance ? "@" : "", *name = link->instance ?: "";

	if (error == -EACCES || error == -EPERM)
		log_error(
			"%s: permission denied; use sudo, or run \"sudo usermod -aG lcdstat $USER\" and log in again",
			path);
	else if (error == -ENOENT || error == -ECONNREFUSED)
		log_error(
			"%s: lcdstatd is not running; start it with \"sudo systemctl start lcdstat%s%s\", or name its socket with --socket",
			path, at, name);
	else if (error == -EAGAIN)
		log_error("%s: no answer in %d s; see \"systemctl status lcdstat%s%s\"", path,
			  PATIENCE_SEC, at, name);
	else
		log_error("%s: %s; see \"systemctl status lcdstat%s%s\"", path,
			  error == -ECONNRESET ? "lcdstatd has hung up" : strerror(-error), at,
			  name);
}

void link_close(struct link *link)
{
	fclosep(&link->in);
	free(link->line);
}

static int read_line(struct link *link)
{
	ssize_t length = getline(&link->line, &link->line_size, link->in);
	int r;

	if (length > 0 && link->line[length - 1] == '\n') {
		link->line[length - 1] = '\0';
		return 0;
	}

	r = ferror(link->in) ? -errno : -ECONNRESET;
	link_explain(link, r);
	return r;
}

/* What follows the first word of the line, or NULL if that is not @word. */
static char *after(struct link *link, const char *word)
{
	char *rest = (char *)startswith(link->line, word);

	return rest && (*rest == ' ' || *rest == '\0') ? rest + (*rest == ' ') : NULL;
}

static int refuse_nonsense(struct link *link)
{
	return log_errno(-EPROTO, "%s: what listens there is not lcdstatd; check --socket",
			 link->address.sun_path);
}

static int send_request(struct link *link, const struct request *request, const char *text)
{
	_cleanup_free_ char *line = NULL;
	size_t length;
	FILE *out;

	out = open_memstream(&line, &length);
	if (!out)
		return -ENOMEM;

	request_write(request, text, out);
	if (fclose(out) != 0)
		return -ENOMEM;

	/* If this fails, the daemon may have said why before it hung up: go on and read. */
	send(fileno(link->in), line, length, MSG_NOSIGNAL);
	return 0;
}

int link_call(struct link *link, const struct request *request, const char *text, char **ret)
{
	char *reason;
	int r;

	r = send_request(link, request, text);
	if (r < 0)
		return log_errno(r, "cannot make the request: %s", strerror(-r));

	r = read_line(link);
	if (r < 0)
		return r;

	*ret = after(link, "ok");
	if (*ret)
		return 0;

	reason = after(link, "error");
	if (!reason)
		return refuse_nonsense(link);
	while (reason)
		log_error("%s", strsep(&reason, "\t"));
	return -EREMOTE;
}

int link_next_event(struct link *link, char **ret)
{
	int r;

	set_patience(fileno(link->in), 0);
	r = read_line(link);
	if (r < 0)
		return r;

	*ret = after(link, "event");
	return *ret ? 0 : refuse_nonsense(link);
}
