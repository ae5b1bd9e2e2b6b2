/* SPDX-License-Identifier: MIT */
#include "backends/display-config.h"

#include <ctype.h>
#include <errno.h>

#include "backends/buses/backlight.h"
#include "backends/display-keys.h"
#include "backends/module.h"
#include "config/parse.h"

#define DEFAULT_REPAIR (15 * USEC_PER_SEC)
#define MIN_COLS 8
#define CELLS_PER_CHIP 80
#define HEX_DIGITS "0123456789abcdefABCDEF"

static void set_module(struct display_config *config, const struct module *module)
{
	config->name = module->name;
	config->module = module;
	config->controller = module->controller;
	config->abilities = module->abilities;
	config->address = module->addresses[0].first;
	config->baud = module->baud;
}

static int parse_module(struct conf_section *section, struct display_config *config)
{
	struct suggestion suggestion = {};
	const struct module *module;
	int r = conf_string(section, "module", &suggestion.word);

	if (r <= 0)
		return r;
	module = module_find(suggestion.word);
	if (module) {
		set_module(config, module);
		return 0;
	}
	for (module = modules; module->name; module++)
		suggestion_offer(&suggestion, module->name);
	return conf_error_unknown(
		section, "module", "module", &suggestion,
		"the usual I2C backpack is pcf8574, and lcdstat.conf(5) lists the rest");
}

static bool scan_size(const char *s, int *cols, int *rows)
{
	char first[3], times[4], second[3];
	int end = 0;

	if (sscanf(s, "%2[0-9] %3[^0-9 \t] %2[0-9]%n", first, times, second, &end) != 3 || s[end])
		return false;
	return (strcaseeq(times, "x") || streq(times, "×")) && parse_int(first, 0, 99, cols) >= 0 &&
	       parse_int(second, 0, 99, rows) >= 0;
}

static bool size_exists(int cols, int rows)
{
	return cols >= MIN_COLS && cols <= CANVAS_MAX_COLS && (rows == 1 || rows == 2 || rows == 4);
}

static int parse_size(struct conf_section *section, struct display_config *config)
{
	const struct module *module = config->module;
	const char *value;
	int cols, rows, r = conf_string(section, "size", &value);

	if (r <= 0)
		return r;
	if (!scan_size(value, &cols, &rows))
		return conf_error(section, "size",
				  "\"%s\" is not a size; write columns x rows, as in 16x2", value);
	if (!size_exists(cols, rows))
		return conf_error(section, "size",
				  "no display is %dx%d; write columns (8 to 40) x rows (1, 2 or 4)",
				  cols, rows);
	config->cols = cols;
	config->rows = rows;
	if (cols > module->max_cols || rows > module->max_rows ||
	    (module->fixed_size && (cols != module->max_cols || rows != module->max_rows)))
		return conf_error(section, "size",
				  "module %s is %s%dx%d; correct \"size\" or \"module\"",
				  module->name, module->fixed_size ? "" : "at most ",
				  module->max_cols, module->max_rows);
	return 0;
}

static void check_second_controller(struct conf_section *section,
				    const struct display_config *config)
{
	unsigned int options = module_options(config->module);
	bool needed = config->cols * config->rows > CELLS_PER_CHIP;

	if (needed && (options & OPTION_PINS) && !conf_has(section, "e2"))
		conf_error(
			section, "size",
			"a %dx%d has two controllers; give the pin keys, with \"e2\" for its second enable line",
			config->cols, config->rows);
	else if (!needed && (options & OPTION_PINS) && conf_has(section, "e2"))
		conf_error(section, "e2",
			   "a %dx%d has only one enable line; remove \"e2\", or correct \"size\"",
			   config->cols, config->rows);
	else if (needed && config->module->bus == &native_i2c_bus)
		conf_error(section, "size", "module %s has at most %d cells; correct \"size\"",
			   config->name, CELLS_PER_CHIP);
}

static void parse_device(struct conf_section *section, struct display_config *config)
{
	const char *value;

	if (conf_string(section, "device", &value) <= 0)
		return;
	if (strlen(value) >= sizeof(config->device))
		conf_error(section, "device",
			   "the name is longer than %zu bytes; use a shorter link",
			   sizeof(config->device) - 1);
	else if (value[0] != '/' && config->module->bus != &gpio_bus)
		conf_error(section, "device", "\"%s\" is not a full path; write it as in %s", value,
			   config->module->baud ? "/dev/ttyUSB0" : "/dev/i2c-1");
	else
		memcpy(config->device, value, strlen(value) + 1);
}

/* Hexadecimal with or without 0x, since i2cdetect prints none. */
static int read_address(struct conf_section *section, const struct module *module,
			const char *value)
{
	const char *digits = strncasecmp(value, "0x", 2) == 0 ? value + 2 : value;
	long address, decimal;

	if (!digits[0] || digits[strspn(digits, HEX_DIGITS)])
		return conf_error(section, "address",
				  "\"%s\" is not an I2C address; write it as in 0x27", value);
	address = strtol(digits, NULL, 16);
	decimal = value[strspn(value, "0123456789")] ? 0 : strtol(value, NULL, 10);

	if (module_answers_at(module, address) && module_answers_at(module, decimal))
		return conf_error(
			section, "address",
			"\"%s\" could be hexadecimal or decimal; write 0x%02lx or 0x%02lx", value,
			address, decimal);
	if (module_answers_at(module, address))
		return (int)address;
	if (module_answers_at(module, decimal) || module_answers_at(module, address / 2))
		return conf_error(
			section, "address",
			"module %s is never at 0x%02lx; did you mean 0x%02lx, as i2cdetect shows it?",
			module->name, address,
			module_answers_at(module, decimal) ? decimal : address / 2);
	return conf_error(section, "address",
			  "module %s is never at 0x%s; find its address with i2cdetect",
			  module->name, digits);
}

static void parse_address(struct conf_section *section, struct display_config *config)
{
	const char *value;

	if (conf_string(section, "address", &value) > 0)
		config->address = read_address(section, config->module, value);
}

static void parse_supply(struct conf_section *section, struct display_config *config)
{
	const char *value, *unit;
	double volts;

	if (conf_string(section, "supply", &value) <= 0)
		return;
	if (strcaseeq(value, "3v3"))
		return;
	if (parse_number_prefix(value, &volts, &unit) < 0 || (unit[0] && !strcaseeq(unit, "v")) ||
	    ((volts < 3.299 || volts > 3.301) && volts != 5))
		conf_error(section, "supply",
			   "\"%s\" is not a supply for this module; write 3.3 or 5", value);
	else
		config->supply_5v = volts == 5;
}

static void parse_controller(struct conf_section *section, struct display_config *config)
{
	static const char *const names[] = { "hd44780", "splc780", "us2011", "ws0010", NULL };
	int choice;

	if (conf_choice(section, "controller", names, &choice) > 0)
		config->controller = module_find(names[choice])->controller;
}

static void parse_timing(struct conf_section *section, struct display_config *config)
{
	static const char *const names[] = { "normal", "slow", NULL };
	int choice = 0;

	conf_choice(section, "timing", names, &choice);
	config->slow = choice;
}

static void parse_layout(struct conf_section *section, struct display_config *config)
{
	static const char *const names[] = { "linear", "split", NULL };
	bool applies = config->cols == 16 && config->rows == 1;
	int choice = applies;

	if (conf_choice(section, "layout", names, &choice) > 0 && !applies)
		conf_error(section, "layout",
			   "only a 16x1 comes in two layouts; remove the key, or correct \"size\"");
	config->split = choice;
}

static void parse_baud(struct conf_section *section, struct display_config *config)
{
	int choice;

	if (conf_choice(section, "baud", serial_baud_names, &choice) > 0)
		config->baud = (int)strtol(serial_baud_names[choice], NULL, 10);
}

static void parse_backlight_chip(struct conf_section *section, struct display_config *config)
{
	const char *names[16] = { "none" };
	int choice = 0;

	for (size_t i = 0; backlight_chips[i].name[0] && i + 2 < ARRAY_SIZE(names); i++)
		names[i + 1] = backlight_chips[i].name;
	conf_choice(section, "backlight_chip", names, &choice);
	if (choice == 0)
		return;
	config->backlight_chip = &backlight_chips[choice - 1];
	config->abilities |= DISPLAY_CAN_LIGHT | DISPLAY_CAN_BRIGHTNESS | DISPLAY_CAN_COLOUR;
}

static const struct option_key {
	const char *key;
	unsigned int option;
	void (*parse)(struct conf_section *section, struct display_config *config);
	const char *advice; /* for when it is required and missing */
} option_keys[] = {
	{ "device", OPTION_DEVICE, parse_device, "the I2C bus, GPIO chip or serial port" },
	{ "address", OPTION_ADDRESS, parse_address, "what i2cdetect shows, as in 0x27" },
	{ "supply", OPTION_SUPPLY, parse_supply,
	  "3.3 or 5, the volts at its VDD pin (the wrong one can overdrive the glass)" },
	{ "rs", OPTION_PINS, display_config_parse_wiring }, /* which also reads the next seven */
	{ "rw", OPTION_PINS },
	{ "e", OPTION_PINS },
	{ "e2", OPTION_PINS },
	{ "data", OPTION_PINS },
	{ "backlight_pin", OPTION_PINS },
	{ "backlight_active", OPTION_PINS },
	{ "wiring", OPTION_WIRING },
	{ "controller", OPTION_CONTROLLER, parse_controller },
	{ "timing", OPTION_TIMING, parse_timing },
	{ "layout", OPTION_LAYOUT, parse_layout },
	{ "baud", OPTION_BAUD, parse_baud },
	{ "backlight_chip", OPTION_BACKLIGHT_CHIP, parse_backlight_chip },
};

static void parse_option(struct conf_section *section, const struct option_key *row,
			 struct display_config *config)
{
	const struct module *module = config->module;
	unsigned int required = module->required | (module->bus ? module->bus->required : 0);
	bool honoured = module_options(module) & row->option, present = conf_has(section, row->key);

	if (present && !honoured)
		conf_error(section, row->key,
			   "module %s cannot honour \"%s\"; remove the key, or correct \"module\"",
			   module->name, row->key);
	else if (!present && (required & row->option))
		conf_error(section, "module", "module %s needs \"%s\"; set it to %s", module->name,
			   row->key, row->advice);
	else if (honoured && row->parse)
		row->parse(section, config);
}

static bool is_able(struct conf_section *section, const struct display_config *config,
		    const char *key, unsigned int ability)
{
	if (!conf_has(section, key))
		return false;
	if (!(config->abilities & ability))
		conf_error(section, key,
			   "module %s, as configured, cannot set its %s; remove the key",
			   config->name, key);
	return config->abilities & ability;
}

static void parse_colour(struct conf_section *section, struct display_config *config)
{
	/* One more than the index has a bit each for red, green and blue. */
	static const char *const names[] = { "blue",	"green",  "cyan",  "red",
					     "magenta", "yellow", "white", NULL };
	const char *value;
	int bits;

	if (conf_string(section, "colour", &value) <= 0)
		return;
	bits = parse_choice(value, names) + 1;
	if (bits > 0)
		config->colour =
			(bits & 4 ? 0xff0000 : 0) | (bits & 2 ? 0xff00 : 0) | (bits & 1 ? 0xff : 0);
	else if (!config->wiring.pins[PIN_RED] && strlen(value) == 6 &&
		 strspn(value, HEX_DIGITS) == 6)
		config->colour = (int)strtol(value, NULL, 16);
	else
		conf_error(
			section, "colour",
			"\"%s\" is not a colour that this backlight has; write red, green, blue, yellow, cyan, magenta or white%s",
			value,
			config->wiring.pins[PIN_RED] ? "" :
						       ", or six hexadecimal digits as in ff8000");
}

static void parse_settings(struct conf_section *section, struct display_config *config)
{
	int rom;

	if (config->controller) {
		config->abilities |= config->controller->abilities;
		config->rom = rom_find(config->controller->rom);
	}
	if (conf_choice(section, "rom", rom_names, &rom) > 0)
		config->rom = rom_find(rom_names[rom]);
	if (config->module->bus == &serial_bus)
		config->rom = rom_for_serial(config->rom);
	if (is_able(section, config, "brightness", DISPLAY_CAN_BRIGHTNESS))
		conf_percent(section, "brightness", &config->brightness);
	if (is_able(section, config, "contrast", DISPLAY_CAN_CONTRAST))
		conf_percent(section, "contrast", &config->contrast);
	if (is_able(section, config, "colour", DISPLAY_CAN_COLOUR))
		parse_colour(section, config);
	conf_duration_or_off(section, "repair", USEC_PER_SEC, &config->repair);
}

int display_config_parse(struct conf_section *section, struct display_config *ret)
{
	int r;

	*ret = (struct display_config){
		.cols = 16,
		.rows = 2,
		.rom = rom_find("a00"),
		.brightness = -1,
		.contrast = -1,
		.colour = -1,
		.repair = DEFAULT_REPAIR,
	};
	set_module(ret, module_find("none"));
	if (!section)
		return 0;

	r = parse_module(section, ret);
	if (parse_size(section, ret) >= 0)
		check_second_controller(section, ret);
	for (size_t i = 0; i < ARRAY_SIZE(option_keys); i++) {
		/* An unknown module is one mistake, not one for each of its keys. */
		if (r < 0)
			conf_has(section, option_keys[i].key);
		else
			parse_option(section, &option_keys[i], ret);
	}
	parse_settings(section, ret);
	return MIN(r, 0);
}

const char *display_config_key(size_t index)
{
	static const char *const others[] = { "size", "rom", "brightness", "contrast", "colour" };

	if (index-- == 0)
		return "module";
	if (index < ARRAY_SIZE(option_keys))
		return option_keys[index].key;
	index -= ARRAY_SIZE(option_keys);
	return index < ARRAY_SIZE(others) ? others[index] : NULL;
}

bool display_config_equal(const struct display_config *a, const struct display_config *b)
{
	return a->module == b->module && a->controller == b->controller &&
	       streq(a->device, b->device) && a->cols == b->cols && a->rows == b->rows &&
	       a->rom == b->rom && a->brightness == b->brightness && a->contrast == b->contrast &&
	       a->repair == b->repair && a->backlight_chip == b->backlight_chip &&
	       memcmp(&a->wiring, &b->wiring, sizeof(a->wiring)) == 0 &&
	       memcmp(a->lines, b->lines, sizeof(a->lines)) == 0 && a->address == b->address &&
	       a->baud == b->baud && a->colour == b->colour && a->supply_5v == b->supply_5v &&
	       a->split == b->split && a->slow == b->slow;
}

void display_config_preview(struct display_config *config)
{
	set_module(config, module_find("terminal"));
	config->device[0] = '\0';
}

int display_config_parse_key(const struct display_config *config, struct conf_section *section,
			     const char *key)
{
	const char *value;
	int number, r;

	if (!(config->abilities & DISPLAY_HAS_KEYS))
		return conf_error(
			section, key,
			"module %s, as configured, has no keys; use a GPIO line or an input device",
			config->name);
	r = conf_string(section, key, &value);
	if (r <= 0)
		return r < 0 ? r :
			       conf_error(section, key,
					  "\"%s\" is missing; name one of the module's keys", key);

	number = parse_choice(value, wiring_key_names);
	if (number >= 0 && !config->baud)
		return number;
	if (config->wiring.keys)
		return conf_error(
			section, key,
			"the plate has no button \"%s\"; write select, up, down, left or right",
			value);
	if (isalpha((unsigned char)value[0]) && !value[1])
		return value[0];
	if (strncasecmp(value, "0x", 2) == 0 && parse_int(value, 1, UINT8_MAX, &number) >= 0)
		return number;
	return conf_error(
		section, key,
		"\"%s\" is not a key's byte; write the letter that it sends, as in A, or its code, as in 0x41",
		value);
}
