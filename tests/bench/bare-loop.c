/* SPDX-License-Identifier: MIT */

/* The least that a CPU bar can cost with our libraries: /proc/stat is read once a second. */

#include <fcntl.h>
#include <systemd/sd-event.h>
#include <unistd.h>

#include "common/pass.h"

static int on_timer(sd_event_source *timer, uint64_t usec, void *fd)
{
	char text[256];

	if (pread(*(int *)fd, text, sizeof(text), 0) < 0)
		_exit(1);
	return sd_event_source_set_time(timer, (usec / USEC_PER_SEC + 1) * USEC_PER_SEC);
}

int main(void)
{
	int fd = open("/proc/stat", O_RDONLY | O_CLOEXEC);
	sd_event_source *timer;
	sd_event *event;

	return sd_event_new(&event) < 0 ||
	       sd_event_add_time_relative(event, &timer, CLOCK_REALTIME, 0, 1, on_timer, &fd) < 0 ||
	       sd_event_source_set_enabled(timer, SD_EVENT_ON) < 0 || sd_event_loop(event) < 0;
}
