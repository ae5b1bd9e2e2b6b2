/* SPDX-License-Identifier: MIT */
#pragma once

/* The parts of display_config_parse() that have files of their own. Errors go to @section. */

#include "backends/display-config.h"

/* "wiring", the pin keys and "backlight_active". The module and the size must be known. */
void display_config_parse_wiring(struct conf_section *section, struct display_config *config);
