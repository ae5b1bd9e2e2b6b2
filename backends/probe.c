/* SPDX-License-Identifier: MIT */
#include "backends/probe.h"

#include <errno.h>

/* None of these registers moves a pin. */
enum {
	MCP_EITHER_STORES = 0x03, /* DEFVAL of an MCP23008, IPOLB of an MCP23017 */
	MCP_IOCON_IF_BANKED = 0x05,
	MCP23017_STORES = 0x07, /* its DEFVALB; the MCP23008's INTF is read-only */
};

/* Each is a nibble further on, in case the display has shown all ones. */
#define READ_ATTEMPTS 4

bool probe_may_read(int address)
{
	return !module_answers_at(module_find("aip31068"), address);
}

bool probe_answers(struct i2c *i2c)
{
	return probe_may_read(i2c->address) && i2c_read_byte(i2c) >= 0;
}

/* A PCF8574 takes the register's number for its port, so it cannot read back all ones. */
static int stores_ones(struct i2c *i2c, uint8_t reg)
{
	int old = i2c_read_register(i2c, reg), r = old;

	if (r >= 0)
		r = i2c_write_register(i2c, reg, 0xff);
	if (r >= 0)
		r = i2c_read_register(i2c, reg);
	if (r != 0xff)
		return MIN(r, 0);
	return i2c_write_register(i2c, reg, old) ?: 1;
}

int probe_expander(struct i2c *i2c, const struct module **ret)
{
	int r;

	if (!probe_may_read(i2c->address))
		return explain(-EPERM, i2c->why, "%s: 0x%02x must not be read; name the module",
			       i2c->path, i2c->address);

	r = stores_ones(i2c, MCP_EITHER_STORES);
	if (r <= 0) {
		*ret = module_find("pcf8574");
		return r;
	}

	r = i2c_write_register(i2c, MCP_IOCON_IF_BANKED, 0);
	if (r >= 0)
		r = stores_ones(i2c, MCP23017_STORES);
	*ret = module_find(r > 0 ? "mcp23017" : "mcp23008");
	return MIN(r, 0);
}

/* Returns the pins that something outside holds low while the port is set to @port. */
static int held_low(struct i2c *i2c, uint8_t port)
{
	int r = i2c_write(i2c, &port, 1);

	if (r >= 0)
		r = i2c_read_byte(i2c);
	return r < 0 ? r : port & ~r;
}

/*
 * With every pin high, the display is being read, and pulls some of its data pins low. The right
 * board has its data there, and an E that makes the display let go.
 */
static int fits(struct i2c *i2c, const struct wiring *wiring)
{
	const uint16_t *pins = wiring->pins;
	int controls = pins[PIN_RS] | pins[PIN_RW] | pins[PIN_E], light = pins[PIN_BACKLIGHT];
	int low = held_low(i2c, 0xff), still_low;

	if (low < 0)
		return low;
	if (low & controls)
		return 0;

	still_low = held_low(i2c, ~pins[PIN_E]);
	return still_low < 0 ? still_low : (low & ~light) && !(still_low & ~light);
}

int probe_board(struct i2c *i2c, const struct board **ret)
{
	for (int attempt = 0; attempt < READ_ATTEMPTS && probe_may_read(i2c->address); attempt++) {
		for (const struct board *board = boards; board->name[0]; board++) {
			int r = streq(board->module, "pcf8574") ? fits(i2c, &board->wiring) : 0;

			if (r != 0) {
				*ret = board;
				return MIN(r, 0);
			}
		}
	}
	return -ENOENT;
}
