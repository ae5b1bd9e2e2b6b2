/* SPDX-License-Identifier: MIT */
#include <errno.h>

#include "widgets/widget.h"

int toolkit_get_value(struct toolkit *toolkit, const char *spec, struct conf_section *options,
		      struct value **ret)
{
	if (!values_know(toolkit->values, spec) && conf_find(toolkit->conf, "widget", spec))
		return conf_error(
			options, "value",
			"\"%s\" is a widget, and a widget cannot show itself or another; name a value",
			spec);
	return values_get(toolkit->values, spec, options, ret);
}

static int check_widget(struct toolkit *toolkit, struct conf_section *section)
{
	const struct place place = { toolkit, section, .open_rows = toolkit->rows, .trial = true };
	const struct word word = { .text = conf_section_name(section) };
	_cleanup_free_ struct widget *widget = NULL;
	int r;

	r = widget_new(&place, &word, 1, &widget);
	if (r >= 0)
		conf_check_unused(section);
	return r;
}

int toolkit_new(struct conf *conf, struct values *values, int cols, int rows, struct toolkit **ret)
{
	_cleanup_free_ struct toolkit *toolkit = malloc(sizeof(*toolkit));

	if (!toolkit)
		return -ENOMEM;
	*toolkit = (struct toolkit){ conf, values, cols, rows };
	CONF_FOREACH(section, conf, "widget")
		if (check_widget(toolkit, section) == -ENOMEM)
			return -ENOMEM;
	*ret = TAKE_PTR(toolkit);
	return 0;
}

void toolkit_free(struct toolkit *toolkit)
{
	free(toolkit);
}

void toolkit_collect(struct toolkit *toolkit, struct pass *pass)
{
}
