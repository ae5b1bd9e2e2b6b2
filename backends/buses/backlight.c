/* SPDX-License-Identifier: MIT */
#include "backends/buses/backlight.h"

#include "backends/controllers/controller.h"

#define RESET_TIME 200

/* clang-format off */
/* Awake, with each output on its own PWM. */
#define PCA9633 \
	{ 0x04, 0x03, 0x02 }, .n_setups = 3, { { 0x00, 0x00 }, { 0x08, 0xff }, { 0x01, 0x20 } }

const struct backlight_chip backlight_chips[] = {
	{ "grove", 0x62, PCA9633 },
	{ "grove-v5", 0x30, { 0x06, 0x07, 0x08 },
	  .n_resets = 1, .n_setups = 2, { { 0x00, 0x07 }, { 0x04, 0x15 } } },
	{ "pca9633", 0x60, PCA9633 },
	{ "dfrobot-v2", 0x2d, { 0x01, 0x02, 0x03 } },
	{ "sn3193", 0x6b, { 0x06, 0x05, 0x04 }, .latch = 0x07,
	  .n_resets = 1, .n_setups = 5,
	  { { 0x2f, 0x00 }, { 0x00, 0x20 }, { 0x01, 0x00 }, { 0x02, 0x01 }, { 0x03, 0x04 } } },
	{},
};
/* clang-format on */

static int write_all(struct link *link, struct i2c *i2c, const struct register_write *writes, int n)
{
	int r = 0;

	for (int i = 0; i < n && r >= 0; i++) {
		r = i2c_write_register(i2c, writes[i].reg, writes[i].value);
		link->bytes += 2;
	}
	return r;
}

int backlight_reset(struct link *link, struct i2c *i2c)
{
	const struct backlight_chip *chip = link->config->backlight_chip;
	int r = write_all(link, i2c, chip->setup, chip->n_resets);

	link_hold(link, RESET_TIME);
	return r;
}

static uint8_t level(const struct link *link, int shift)
{
	/* An unset colour has every bit set, and so is white. */
	int full = (unsigned int)link->config->colour >> shift & 0xff;
	int percent = link->settings.brightness < 0 ? 100 : link->settings.brightness;

	return link->settings.lit ? scale_percent(percent, 0, full) : 0;
}

int backlight_apply(struct link *link, struct i2c *i2c)
{
	const struct backlight_chip *chip = link->config->backlight_chip;
	const struct register_write levels[] = {
		{ chip->rgb[0], level(link, 16) },
		{ chip->rgb[1], level(link, 8) },
		{ chip->rgb[2], level(link, 0) },
		{ chip->latch, 0 },
	};
	int r = write_all(link, i2c, &chip->setup[chip->n_resets], chip->n_setups - chip->n_resets);

	return r < 0 ? r : write_all(link, i2c, levels, chip->latch ? 4 : 3);
}
