/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdlib.h>

#include "backends/picture.h"
#include "backends/terminal.h"

struct terminal {
	struct frame shown;
};

int terminal_new(struct terminal **ret)
{
	*ret = calloc(1, sizeof(**ret));
	return *ret ? 0 : -ENOMEM;
}

void terminal_free(struct terminal *terminal)
{
	free(terminal);
}

int terminal_draw(struct terminal *terminal, const struct frame *frame, bool lit)
{
	if (frame_equal(frame, &terminal->shown))
		return 0;
	if (terminal->shown.rom)
		putchar('\n');
	terminal->shown = *frame;
	picture_write_rows(frame, stdout);
	return fflush(stdout) == 0 ? 0 : -errno;
}
