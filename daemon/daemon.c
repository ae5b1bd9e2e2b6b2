/* SPDX-License-Identifier: MIT */
#include <errno.h>

#include "common/log.h"
#include "daemon/daemon.h"
#include "daemon/press.h"
#include "daemon/test-pattern.h"

/* Liquid crystal cannot follow more than 20 frames a second; a few may come closer together. */
#define FRAME_GAP (50 * USEC_PER_MSEC)
#define FRAME_BURST 3
#define FAREWELL_TIMEOUT (2 * USEC_PER_SEC)

static usec_t next_paced_pass(const struct daemon *d)
{
	return d->paced_until - MIN(d->paced_until, FRAME_BURST * FRAME_GAP);
}

static void arm_timer(struct daemon *d)
{
	usec_t when = d->stale ? MIN(d->pass.next, next_paced_pass(d)) : d->pass.next;

	/* The timer is always enabled: USEC_NEVER disarms it. */
	sd_event_source_set_time(d->timer, when);
}

void daemon_changed(struct daemon *d)
{
	if (d->stale)
		return;

	d->stale = true;
	arm_timer(d);
}

void daemon_wake_at(struct daemon *d, usec_t when)
{
	pass_wake_at(&d->pass, when);
	arm_timer(d);
}

void daemon_time_changed(struct daemon *d)
{
	/* Without a past to compare with, the next pass takes the time afresh as after a step. */
	d->pass.wall = 0;
	daemon_changed(d);
}

void daemon_close_message(struct daemon *d, struct message *message, const char *reason)
{
	struct observer *observer;

	TAILQ_FOREACH(observer, &d->observers, link)
		if (observer->message_closed)
			observer->message_closed(observer, message->id, reason);
	queue_remove(&d->queue, message);
}

/* Settles whether the display sleeps. Returns whether it is to be lit whatever the user said. */
static bool decide_sleep(struct daemon *d, const struct message *message)
{
	bool alarm = stage_has_alert(&d->stage) || (message && message->priority == MESSAGE_URGENT);

	/* A message keeps the display from going idle, unless it would do so for ever. */
	if (message && message->priority >= MESSAGE_NORMAL &&
	    (message->age == 0 || message->end != USEC_NEVER))
		light_touch(&d->light, d->pass.now, false);

	d->asleep = light_run(&d->light, &d->profile->light, alarm, &d->pass);
	return alarm;
}

static bool wants_light(const struct daemon *d, bool alarm)
{
	bool unlit = d->stage.on_show && d->stage.on_show->unlit;

	/* An alarm overrules the user, but not an alert that wants to blink. */
	if (alarm && !unlit)
		return true;
	if (d->light.mode != LIGHT_AUTO)
		return d->light.mode == LIGHT_ON;
	return !d->asleep && !unlit;
}

/* With no @canvas, the test pattern. Returns whether the frame has changed. */
static bool show(struct daemon *d, const struct canvas *canvas, bool lit)
{
	struct frame before = d->frame;
	bool changed;

	if (canvas)
		frame_compose(&d->frame, canvas);
	else
		test_pattern_draw(&d->frame);
	changed = !frame_equal(&before, &d->frame);
	if (changed)
		display_set_frame(d->display, &d->frame);

	lit |= !(d->display_config.abilities & DISPLAY_CAN_LIGHT);
	changed |= lit != d->lit;
	d->lit = lit;
	display_set_lit(d->display, lit);
	return changed;
}

static bool wants_pattern(struct daemon *d)
{
	if (d->pattern_until > d->pass.now)
		pass_wake_at(&d->pass, d->pattern_until);
	else
		d->pattern_until = 0;
	return d->pattern_until;
}

static bool draw(struct daemon *d)
{
	struct message *message = queue_first(&d->queue);
	bool alarm = decide_sleep(d, message), seen = display_is_legible(d->display), changed;
	bool pattern = wants_pattern(d);
	struct canvas canvas;

	if (pattern || d->asleep || (message && message->priority == MESSAGE_LOW && alarm))
		message = NULL;

	/* Asleep, it is left blank: by the light of a lamp, a stopped clock would mislead. */
	canvas_reset(&canvas, d->frame.cols, d->frame.rows);
	if (pattern || d->asleep || message)
		stage_cover(&d->stage, &d->pass);
	else
		stage_draw(&d->stage, &canvas, &d->pass);
	if (message)
		queue_draw(&d->queue, &canvas, seen, &d->pass);

	changed = show(d, pattern ? NULL : &canvas, pattern || wants_light(d, alarm));
	if (d->releases == 0)
		display_run(d->display, &d->pass);

	/* The message's time starts or stops with the module. */
	if (message && seen != display_is_legible(d->display))
		daemon_changed(d);
	return changed;
}

static void run_pass(struct daemon *d)
{
	struct observer *observer;
	struct message *finished;
	bool changed;

	if (pass_begin(&d->pass)) {
		values_invalidate(d->profile->values);
		light_invalidate(&d->light);
	}
	if (d->stale)
		d->paced_until = MAX(d->paced_until, d->pass.now) + FRAME_GAP;
	d->stale = false;

	finished = queue_advance(&d->queue, d->pass.now);
	if (finished)
		daemon_close_message(d, finished, "expired");
	toolkit_collect(d->profile->toolkit, &d->pass);
	screens_run(&d->profile->screens, &d->stage, &d->pass);

	changed = draw(d);

	TAILQ_FOREACH(observer, &d->observers, link)
		if (observer->pass_done)
			observer->pass_done(observer, changed);
	arm_timer(d);
}

static int on_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
	run_pass(userdata);
	return 0;
}

static int on_display_io(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	run_pass(userdata);
	return 0;
}

static void on_display_watch(void *userdata, int fd)
{
	struct daemon *d = userdata;
	int r;

	d->display_io = sd_event_source_disable_unref(d->display_io);
	if (fd < 0)
		return;

	r = sd_event_add_io(d->event, &d->display_io, fd, EPOLLIN, on_display_io, d);
	if (r < 0)
		log_warning("%s: cannot watch it: %s; its keys will not work",
			    d->display_config.device, strerror(-r));
}

static void on_display_key(void *userdata, int key, enum key_edge edge)
{
	struct daemon *d = userdata;

	buttons_feed_key(d->profile->buttons, key, edge);
}

static void on_value_changed(void *userdata)
{
	daemon_changed(userdata);
}

static int replace_display(struct daemon *d, struct display_config config)
{
	const struct display_hooks hooks = { on_display_watch, on_display_key, d };
	struct display *display;
	int r;

	if (d->options->mode == MODE_PREVIEW)
		display_config_preview(&config);
	if (d->display && display_config_equal(&config, &d->display_config))
		return 0;

	r = display_new(&config, &hooks, &display);
	if (r < 0)
		return r;

	/* A module that is given up for another must not go on showing a stale status. */
	if (d->display && (!streq(config.device, d->display_config.device) ||
			   config.address != d->display_config.address))
		daemon_say_farewell(d);
	display_free(d->display);

	d->display = display;
	d->display_config = config;
	d->brightness = config.brightness;
	d->contrast = config.contrast;
	frame_init(&d->frame, config.rom, config.cols, config.rows);
	display_set_frame(display, &d->frame);
	return 0;
}

static void swap_profile(struct daemon *d, struct profile *profile)
{
	struct profile *old = d->profile;
	struct screen *held = d->stage.held ? d->stage.picked.screen : NULL;
	const char *held_name = held ? held->name : NULL;

	if (old)
		screens_leave(&old->screens, &d->stage);
	screens_enter(&profile->screens, &d->stage);

	held = held_name ? stage_find(&d->stage, held_name) : NULL;
	if (held)
		stage_pick(&d->stage, held, true);

	/* The old buttons must let go of their lines before the new ones ask for them. */
	profile_free(old);
	d->profile = profile;
	if (d->options->mode != MODE_PREVIEW) {
		buttons_start(profile->buttons, d->event, press_handle, d);
		display_want_keys(d->display, buttons_want_keys(profile->buttons));
	}

	light_touch(&d->light, clock_now(CLOCK_MONOTONIC), false);
	light_invalidate(&d->light);
	daemon_changed(d);
}

int daemon_load(struct daemon *d, FILE *report)
{
	const struct values_host host = { d->event, d->vars, on_value_changed, d };
	_cleanup_(profile_freep) struct profile *profile = NULL;
	int r;

	r = profile_load(d->options->config, &host, report, &profile);
	if (r < 0)
		return r;

	r = replace_display(d, profile->display);
	if (r < 0)
		return r;

	swap_profile(d, TAKE_PTR(profile));
	sources_follow(d, d->profile->conf);
	return 0;
}

void daemon_say_farewell(struct daemon *d)
{
	struct canvas canvas;
	struct paint paint = { .canvas = &canvas, .pass = &d->pass };
	enum exit_action action = d->profile->on_exit;

	if (d->releases > 0)
		return;
	/* The last picture of a preview is more use than an empty one. */
	if (d->options->mode == MODE_PREVIEW && action == EXIT_BLANK)
		return;

	canvas_reset(&canvas, d->frame.cols, d->frame.rows);
	if (action == EXIT_SCREEN) {
		struct screen *screen = stage_find(&d->stage, d->profile->exit_screen);

		pass_begin(&d->pass);
		paint.since = d->pass.now;
		screen->ops->draw(screen, &paint);
	}
	if (action != EXIT_KEEP)
		show(d, &canvas, action == EXIT_SCREEN);
	display_flush(d->display, FAREWELL_TIMEOUT);
}

int daemon_new(const struct options *options, struct daemon **ret)
{
	_cleanup_(daemon_freep) struct daemon *d = calloc(1, sizeof(*d));
	int r;

	if (!d)
		return -ENOMEM;

	d->options = options;
	d->pass.next = USEC_NEVER;
	TAILQ_INIT(&d->observers);
	stage_init(&d->stage);
	queue_init(&d->queue);

	r = vars_new(&d->vars);
	if (r >= 0)
		r = sd_event_new(&d->event);
	/* An accuracy of 1 us: the default lets the clock turn over a quarter of a second late. */
	if (r >= 0)
		r = sd_event_add_time(d->event, &d->timer, CLOCK_MONOTONIC, USEC_NEVER, 1, on_timer,
				      d);
	if (r >= 0)
		r = sd_event_source_set_enabled(d->timer, SD_EVENT_ON);
	if (r < 0)
		return r;

	*ret = TAKE_PTR(d);
	return 0;
}

void daemon_free(struct daemon *d)
{
	if (!d)
		return;

	sources_follow(d, NULL);
	display_free(d->display);
	profile_free(d->profile);
	queue_done(&d->queue);
	vars_free(d->vars);
	sd_event_source_unref(d->display_io);
	sd_event_source_unref(d->timer);
	sd_event_unref(d->event);
	free(d);
}
