/* SPDX-License-Identifier: MIT */

/*
 * The kernel's GPIO character device. Requests in version 1 of its ABI are put into the terms of
 * version 2. A request is a FIFO that edges are written to, and a lock on one byte of the node's
 * file for each line, which the real kernel gives up when the process dies.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "common/cleanup.h"
#include "common/macros.h"
#include "tests/rig/node.h"

#define QUEUE_LENGTH 16
#define EDGES (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)

static int open_queue(const struct node *node, int queue, int flags)
{
	char suffix[16];

	snprintf(suffix, sizeof(suffix), ".%d", queue);
	return node_open_file(node, suffix, flags);
}

static struct flock line_lock(int offset)
{
	return (struct flock){ .l_type = F_WRLCK, .l_start = offset, .l_len = 1 };
}

static bool line_value(const struct line *line)
{
	bool input = line->external >= 0 ? line->external : line->pulled_up;

	return (line->output ? line->level : input) != line->active_low;
}

/* Like the kernel, loses the event if nobody listens or the queue is full. */
static bool post_event(const struct node *node, int queue, const void *event, int size)
{
	_cleanup_close_ int fd = open_queue(node, queue, O_WRONLY | O_NONBLOCK);
	int queued;

	return fd >= 0 && ioctl(fd, FIONREAD, &queued) == 0 && queued < QUEUE_LENGTH * size &&
	       write(fd, event, size) == size;
}

void gpio_force(struct node *node, int offset, int level)
{
	struct line *line = &node->chip.lines[offset];
	bool before = line_value(line);
	/* Both versions number the edges alike. */
	uint32_t id = before ? GPIO_V2_LINE_EVENT_FALLING_EDGE : GPIO_V2_LINE_EVENT_RISING_EDGE;
	struct gpioevent_data v1 = { rig_now(), id };
	struct gpio_v2_line_event v2 = { rig_now(), id, offset };

	line->external = level;
	if (line_value(line) == before || !(before ? line->falling : line->rising))
		return;
	if (line->abi == 1)
		post_event(node, line->queue, &v1, sizeof(v1));
	else
		post_event(node, line->queue, &v2, sizeof(v2));
}

static int set_values(struct handle *h, uint64_t mask, uint64_t values)
{
	uint64_t now = rig_now(), moved = 0, levels = 0;

	for (int i = 0; i < h->n_lines; i++)
		if ((mask >> i & 1) && !h->node->chip.lines[h->offsets[i]].output)
			return -EPERM;
	for (int i = 0; i < h->n_lines; i++) {
		struct line *line = &h->node->chip.lines[h->offsets[i]];

		if (!(mask >> i & 1))
			continue;
		line->level = (values >> i & 1) != line->active_low;
		moved |= pinout_bit(h->offsets[i]);
		levels |= line->level ? pinout_bit(h->offsets[i]) : 0;
	}
	for (int i = 0; i < h->node->n_models; i++)
		model_gpio(&h->node->models[i], now, moved, levels);
	return 0;
}

static uint64_t get_values(const struct handle *h)
{
	uint64_t values = 0;

	for (int i = 0; i < h->n_lines; i++)
		values |= (uint64_t)line_value(&h->node->chip.lines[h->offsets[i]]) << i;
	return values;
}

/* The first attribute of kind @id that covers the @index'th line of a request. */
static const struct gpio_v2_line_attribute *attribute(const struct gpio_v2_line_config *config,
						      uint32_t id, int index)
{
	for (unsigned int i = 0; i < config->num_attrs; i++)
		if (config->attrs[i].attr.id == id && (config->attrs[i].mask >> index & 1))
			return &config->attrs[i].attr;
	return NULL;
}

static int configure(struct handle *h, const struct gpio_v2_line_config *config)
{
	uint64_t outputs = 0, values = 0;

	for (int i = 0; i < h->n_lines; i++) {
		const struct gpio_v2_line_attribute *own, *value;
		struct line *line = &h->node->chip.lines[h->offsets[i]];
		uint64_t flags;

		own = attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i);
		value = attribute(config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, i);
		flags = own ? own->flags : config->flags;
		if ((flags & EDGES) && !(flags & GPIO_V2_LINE_FLAG_INPUT))
			return -EINVAL;
		line->output = flags & GPIO_V2_LINE_FLAG_OUTPUT;
		line->active_low = flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
		line->pulled_up = flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
		line->rising = flags & GPIO_V2_LINE_FLAG_EDGE_RISING;
		line->falling = flags & GPIO_V2_LINE_FLAG_EDGE_FALLING;
		outputs |= (uint64_t)line->output << i;
		values |= value ? value->values & UINT64_C(1) << i : 0;
	}
	return set_values(h, outputs, values);
}

static int claim_lines(struct handle *h, int abi, const struct gpio_v2_line_request *request)
{
	h->lock_fd = node_open_file(h->node, "", O_RDWR);
	for (; h->n_lines < (int)request->num_lines; h->n_lines++) {
		uint32_t offset = request->offsets[h->n_lines];
		struct flock lock = line_lock(offset);
		struct line *line;

		if (offset >= (uint32_t)h->node->chip.n_lines)
			return -EINVAL;
		line = &h->node->chip.lines[offset];
		if (line->kernel_owns || memchr(h->offsets, offset, h->n_lines) ||
		    fcntl(h->lock_fd, F_OFD_SETLK, &lock) < 0)
			return -EBUSY;
		h->offsets[h->n_lines] = offset;
		line->abi = abi;
		line->queue = request->offsets[0];
		memcpy(line->consumer, request->consumer, sizeof(line->consumer));
	}
	return configure(h, &request->config);
}

static int request_lines(struct node *node, int abi, const struct gpio_v2_line_request *request,
			 int *ret)
{
	struct handle *h;
	int fd, r;

	if (request->num_lines == 0 || request->num_lines > GPIO_V2_LINES_MAX)
		return -EINVAL;
	fd = open_queue(node, request->offsets[0], O_RDWR);
	if (fd < 0)
		return -errno;
	r = handle_new(fd, node, &h);
	if (r == 0)
		r = claim_lines(h, abi, request);
	if (r < 0)
		close(fd);
	else
		*ret = fd;
	return r;
}

static int line_info(const struct handle *h, struct gpio_v2_line_info *info)
{
	struct flock lock = line_lock(info->offset);
	const struct line *line;

	if (info->offset >= (uint32_t)h->node->chip.n_lines)
		return -EINVAL;
	line = &h->node->chip.lines[info->offset];
	*info = (struct gpio_v2_line_info){
		.offset = info->offset,
		.flags = line->output ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT,
	};
	memcpy(info->name, line->name, sizeof(info->name));
	if (line->kernel_owns ||
	    (fcntl(h->fd, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK)) {
		info->flags |= GPIO_V2_LINE_FLAG_USED;
		memcpy(info->consumer, line->consumer, sizeof(info->consumer));
	}
	return 0;
}

static int line_info_v1(const struct handle *h, struct gpioline_info *info)
{
	struct gpio_v2_line_info v2 = { .offset = info->line_offset };
	int r = line_info(h, &v2);

	info->flags = (v2.flags & GPIO_V2_LINE_FLAG_USED ? GPIOLINE_FLAG_KERNEL : 0) |
		      (v2.flags & GPIO_V2_LINE_FLAG_OUTPUT ? GPIOLINE_FLAG_IS_OUT : 0);
	memcpy(info->name, v2.name, sizeof(info->name));
	memcpy(info->consumer, v2.consumer, sizeof(info->consumer));
	return r;
}

static uint64_t bits_from_v1(const uint8_t values[GPIOHANDLES_MAX], int n)
{
	uint64_t bits = 0;

	for (int i = 0; i < MIN(n, GPIOHANDLES_MAX); i++)
		bits |= (uint64_t)(values[i] != 0) << i;
	return bits;
}

static struct gpio_v2_line_config config_from_v1(uint32_t flags, uint64_t values)
{
	static const uint32_t pairs[][2] = {
		{ GPIOHANDLE_REQUEST_INPUT, GPIO_V2_LINE_FLAG_INPUT },
		{ GPIOHANDLE_REQUEST_OUTPUT, GPIO_V2_LINE_FLAG_OUTPUT },
		{ GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIO_V2_LINE_FLAG_ACTIVE_LOW },
		{ GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIO_V2_LINE_FLAG_BIAS_PULL_UP },
	};
	struct gpio_v2_line_config config = {
		.num_attrs = 1,
		.attrs[0] = { { GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = values },
			      UINT64_MAX },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		config.flags |= flags & pairs[i][0] ? pairs[i][1] : 0;
	return config;
}

static int request_handle_v1(struct node *node, struct gpiohandle_request *v1)
{
	struct gpio_v2_line_request request = {
		.config = config_from_v1(v1->flags, bits_from_v1(v1->default_values, v1->lines)),
		.num_lines = v1->lines,
	};

	memcpy(request.offsets, v1->lineoffsets, sizeof(request.offsets));
	memcpy(request.consumer, v1->consumer_label, sizeof(request.consumer));
	return request_lines(node, 1, &request, &v1->fd);
}

static int request_events_v1(struct node *node, struct gpioevent_request *v1)
{
	struct gpio_v2_line_request request = {
		.offsets = { v1->lineoffset },
		.config = config_from_v1(v1->handleflags | GPIOHANDLE_REQUEST_INPUT, 0),
		.num_lines = 1,
	};

	if (v1->eventflags & GPIOEVENT_REQUEST_RISING_EDGE)
		request.config.flags |= GPIO_V2_LINE_FLAG_EDGE_RISING;
	if (v1->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE)
		request.config.flags |= GPIO_V2_LINE_FLAG_EDGE_FALLING;
	memcpy(request.consumer, v1->consumer_label, sizeof(request.consumer));
	return request_lines(node, 1, &request, &v1->fd);
}

static int chip_ioctl(struct handle *h, unsigned long request, void *argument)
{
	struct gpio_v2_line_request *lines = argument;
	struct gpiochip_info *info = argument;

	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		memcpy(info->name, h->node->name, sizeof(info->name));
		memcpy(info->label, h->node->chip.label, sizeof(info->label));
		info->lines = h->node->chip.n_lines;
		return 0;
	case GPIO_GET_LINEINFO_IOCTL:
		return line_info_v1(h, argument);
	case GPIO_GET_LINEHANDLE_IOCTL:
		return request_handle_v1(h->node, argument);
	case GPIO_GET_LINEEVENT_IOCTL:
		return request_events_v1(h->node, argument);
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return line_info(h, argument);
	case GPIO_V2_GET_LINE_IOCTL:
		return request_lines(h->node, 2, lines, &lines->fd);
	default:
		return -EINVAL;
	}
}

int gpio_ioctl(struct handle *h, unsigned long request, void *argument)
{
	struct gpio_v2_line_values *v2 = argument;
	struct gpiohandle_data *v1 = argument;

	if (h->n_lines == 0)
		return chip_ioctl(h, request, argument);
	switch (request) {
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return set_values(h, UINT64_MAX, bits_from_v1(v1->values, h->n_lines));
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		for (int i = 0; i < h->n_lines; i++)
			v1->values[i] = get_values(h) >> i & 1;
		return 0;
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return set_values(h, v2->mask, v2->bits);
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		v2->bits = get_values(h) & v2->mask;
		return 0;
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		return configure(h, argument);
	default:
		return -EINVAL;
	}
}
