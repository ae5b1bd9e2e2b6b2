/* SPDX-License-Identifier: MIT */
/* US2011 OLED. Its datasheet gives no execution times, so these are those of the slowest kin. */
#include "backends/controllers/hd44780.h"

#define ENTER_TABLE_2 0xef, 0xfa
#define LEAVE_TABLE_2 0xfe, 0xeb
#define TABLE_2_CONTRAST 0x40

static void us2011_restore(struct link *link)
{
	hd44780_resync(link);
	/* Twice, since an opcode that awaits its value would take the first byte. */
	link_commands(link, LEAVE_TABLE_2, LEAVE_TABLE_2, hd44780_function(link->config),
		      HD_ENTRY_INCREMENT);
}

static void us2011_start(struct link *link)
{
	link_wait(link, OLED_SETTLE_TIME);
	hd44780_wake(link);
	us2011_restore(link);
	hd44780_clear(link);
	link_wait(link, OLED_SETTLE_TIME + us2011.home_time);
}

static void us2011_adjust(struct link *link, unsigned int abilities)
{
	if ((abilities & DISPLAY_CAN_BRIGHTNESS) && link->settings.brightness >= 0)
		link_commands(link, ENTER_TABLE_2, TABLE_2_CONTRAST,
			      scale_percent(link->settings.brightness, 0, 255), LEAVE_TABLE_2);
	hd44780_adjust(link, abilities);
	/* The panel has to discharge before its supply may go. */
	if (abilities == DISPLAY_CAN_LIGHT && !link->settings.lit)
		link_wait(link, OLED_SETTLE_TIME);
}

const struct controller us2011 = {
	.rom = "ascii",
	.abilities = DISPLAY_CAN_LIGHT | DISPLAY_CAN_BRIGHTNESS,
	.emissive = true,
	.write_time = 100,
	.home_time = 10000,
	.start = us2011_start,
	.restore = us2011_restore,
	.adjust = us2011_adjust,
	.address = hd44780_address,
	HD_MEMORY,
};
