// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpstore/store/text.h"
#include "alpstore/util.h"

static char *put_hex(char *out, uint64_t value, int digits)
{
	while (digits--)
		*out++ = "0123456789abcdef"[value >> 4 * digits & 15];
	return out;
}

static int get_hex(const char *text, int digits, uint64_t *value)
{
	/* One more than each digit's value. Random ids would defeat a branch. */
	static const uint8_t values[256] = {
		['0'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
		['a'] = 11, 12, 13, 14, 15, 16,
	};
	uint64_t sum = 0;

	while (digits--) {
		unsigned int digit = values[(uint8_t)*text++];

		if (!digit)
			return -1;
		sum = sum << 4 | (digit - 1);
	}
	*value = sum;
	return 0;
}

char *put_id(char *out, uint64_t id)
{
	return put_hex(out, id, ID_DIGITS);
}

int get_id(const char *text, uint64_t *id)
{
	return get_hex(text, ID_DIGITS, id) || text[ID_DIGITS] ? -1 : 0;
}

/* An index has millions of numbers, and sprintf() would take most of its time. */
char *put_number(char *out, uint64_t number)
{
	char digits[20];
	size_t count = 0;

	do {
		digits[count++] = (char)('0' + number % 10);
		number /= 10;
	} while (number);
	while (count)
		*out++ = digits[--count];
	return out;
}

int take_number(const char **text, uint64_t max, uint64_t *number)
{
	const char *start = *text;

	for (*number = 0; **text >= '0' && **text <= '9'; ++*text)
		if (__builtin_mul_overflow(*number, 10, number) ||
		    __builtin_add_overflow(*number, **text - '0', number))
			return -1;
	return *text == start || *number > max ? -1 : 0;
}

int get_number(const char *text, uint64_t max, uint64_t *number)
{
	return take_number(&text, max, number) || *text ? -1 : 0;
}

char *put_expiry(char *out, uint64_t expires)
{
	return expires == NEVER ? mempcpy(out, "never", strlen("never")) : put_number(out, expires);
}

int get_expiry(const char *text, uint64_t *expires)
{
	*expires = NEVER;
	return strcmp(text, "never") ? get_number(text, TIME_MAX, expires) : 0;
}

static bool needs_escape(char byte)
{
	return (uint8_t)byte < ' ' || byte == '%' || byte == '\x7f';
}

size_t escaped_length(const char *text)
{
	size_t length = 0;

	for (; *text; text++)
		length += needs_escape(*text) ? 3 : 1;
	return length;
}

char *put_escaped(char *out, const char *text)
{
	for (; *text; text++) {
		if (needs_escape(*text)) {
			*out++ = '%';
			out = put_hex(out, (uint8_t)*text, 2);
		} else {
			*out++ = *text;
		}
	}
	return out;
}

int unescape(char *text, size_t max)
{
	size_t length = 0;

	for (const char *at = text; *at; at++) {
		uint64_t byte = (uint8_t)*at;

		if (*at == '%') {
			if (get_hex(at + 1, 2, &byte) || !byte)
				return -1;
			at += 2;
		}
		text[length++] = (char)byte;
	}
	text[length] = '\0';
	return length > max ? -1 : 0;
}

static char *put_range(char *out, unsigned int first, unsigned int last)
{
	out = put_number(out, first);
	if (last == first)
		return out;
	*out++ = '-';
	return put_number(out, last);
}

char *put_zones(char *out, const struct mtalp_set *zones)
{
	const char *start = out;

	for (unsigned int zone = 0; zone < ZONES_MAX; zone++) {
		unsigned int first = zone;

		if (!zones->map[zone / 8]) {
			zone |= 7;
			continue;
		}
		if (!mtalp_set_has(zones, zone))
			continue;
		while (mtalp_set_has(zones, zone + 1))
			zone++;
		if (out != start)
			*out++ = ',';
		out = put_range(out, first, zone);
	}
	return out;
}

/* Takes an ascending list such as "2-4,9", which is not empty, off the front of a text. */
static int take_zones(const char **text, struct part *part)
{
	uint64_t low, high;

	memset(&part->zones, 0, sizeof(part->zones));
	for (bool first = true;; first = false, ++*text) {
		if (take_number(text, ZONES_MAX - 1, &low) || (!first && low <= part->last_zone))
			return -1;
		high = low;
		if (**text == '-') {
			++*text;
			if (take_number(text, ZONES_MAX - 1, &high) || high < low)
				return -1;
		}
		if (first)
			part->first_zone = low;
		part->last_zone = high;
		mtalp_set_add_range(&part->zones, low, high - low + 1);
		if (**text != ',')
			return 0;
	}
}

int get_zones(const char *text, struct mtalp_set *zones)
{
	struct part part = { 0 };

	if (*text && (take_zones(&text, &part) || *text))
		return -1;
	*zones = part.zones;
	return 0;
}

int part_find_ends(struct part *part)
{
	int first = mtalp_set_next(&part->zones, 0);

	if (first < 0)
		return -1;
	part->first_zone = first;
	for_each_zone_in(zone, &part->zones)
		part->last_zone = zone;
	return 0;
}

char *put_part(char *out, const struct part *part)
{
	const uint64_t numbers[] = { part->header_block, part->size, part->trailer_block,
				     part->start_fill, part->end_fill };

	out = put_zones(out, &part->zones);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		*out++ = ':';
		out = put_number(out, numbers[i]);
	}
	return out;
}

int part_next(const char **parts, struct part *part)
{
	uint64_t * const numbers[] = { &part->header_block, &part->size, &part->trailer_block,
				       &part->start_fill, &part->end_fill };

	if (!**parts)
		return 0;
	if (take_zones(parts, part))
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		if (**parts != ':')
			return -1;
		++*parts;
		if (take_number(parts, INT64_MAX / 2, numbers[i]))
			return -1;
	}
	if (**parts == ' ')
		++*parts;
	else if (**parts)
		return -1;
	return 1;
}

void file_zones(const struct file *file, struct mtalp_set *zones)
{
	const char *parts = file->parts;
	struct part part;

	memset(zones, 0, sizeof(*zones));
	while (part_next(&parts, &part) > 0)
		mtalp_set_union(zones, &part.zones);
}

bool file_is_sound(const struct file *file, const struct geometry *geometry)
{
	const char *parts = file->parts;
	uint64_t size = 0;
	struct part part;
	int more;

	while ((more = part_next(&parts, &part)) > 0) {
		if (part.last_zone >= geometry->zone_count ||
		    __builtin_add_overflow(size, part.size, &size))
			return false;
	}
	return !more && *file->parts && *file->name && size == file->size;
}
