/* SPDX-License-Identifier: MIT */

/* model-replay SPEC < TRACE: plays a recorded trace to a model. See docs/testing.md. */

#include <stdlib.h>

#include "tests/models/model.h"
#include "tests/models/options.h"

static int replay(struct model *m, FILE *trace)
{
	char *line = NULL;
	size_t size = 0;
	int r = 0;

	while (r == 0 && getline(&line, &size, trace) > 0) {
		r = model_command(m, strtoull(line, NULL, 10), word_next(line), stdout);
		if (r < 0)
			fprintf(stderr, "model-replay: cannot understand %s", line);
	}
	free(line);
	return r;
}

int main(int argc, char **argv)
{
	static struct model model;

	if (argc != 2 || model_init(&model, argv[1], 0) < 0) {
		fputs("usage: model-replay 'MODULE [KEY=VALUE...]' < TRACE\n", stderr);
		return 2;
	}
	if (replay(&model, stdin) < 0)
		return 2;
	model_report(&model, stdout);
	return model.count.broken > 0;
}
