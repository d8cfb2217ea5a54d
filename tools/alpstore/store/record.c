// SPDX-License-Identifier: GPL-2.0
#include <endian.h>
#include <stdio.h>
#include <string.h>
#include <xxhash.h>

#include "common/escape.h"
#include "record.h"
#include "util.h"

#define MAGIC		"ALPSTORE "
#define VERSION		"1 "
#define CHECK_KEY	"check="
#define ID_DIGITS	16
#define CHECK_LINE	(sizeof(CHECK_KEY) - 1 + ID_DIGITS + 1)

#define IN_LABEL	(1U << RECORD_LABEL)
#define IN_TRAILER	(1U << RECORD_TRAILER)
#define IN_PART		(1U << RECORD_HEADER | IN_TRAILER)

enum field_type {
	FIELD_NUMBER,
	FIELD_HEX,
	FIELD_EXPIRY,
	FIELD_FLAG,
	FIELD_TEXT,
	FIELD_ALPS,
};

/* max is the greatest value, or the longest text. */
struct field {
	const char *key;
	unsigned int kinds;
	enum field_type type;
	size_t offset;
	uint64_t max;
};

#define AT(member)	offsetof(struct record, member)

static const struct field fields[] = {
	{ "name",	IN_LABEL,   FIELD_TEXT,   AT(label.name), TAPE_NAME_MAX },
	{ "created",	IN_LABEL,   FIELD_NUMBER, AT(label.created), TIME_MAX },
	{ "alp_count",	IN_LABEL,   FIELD_NUMBER, AT(label.geometry.alp_count), MT_ALP_MAX },
	{ "sections",	IN_LABEL,   FIELD_NUMBER, AT(label.geometry.sections), MT_ALP_MAX },
	{ "alp_size",	IN_LABEL,   FIELD_NUMBER, AT(label.geometry.alp_size), ALP_SIZE_MAX },
	{ "block_size",	IN_LABEL,   FIELD_NUMBER, AT(label.geometry.block_size), BLOCK_SIZE_MAX },
	{ "generation",	IN_LABEL,   FIELD_NUMBER, AT(label.generation), INT64_MAX - 1 },
	{ "token",	IN_LABEL,   FIELD_HEX,    AT(label.token), INT64_MAX },
	{ "files",	IN_LABEL,   FIELD_NUMBER, AT(label.files), FILES_MAX },
	{ "list_check",	IN_LABEL,   FIELD_HEX,    AT(label.list_check), UINT64_MAX },

	{ "name",	IN_PART,    FIELD_TEXT,   AT(file.name), FILE_NAME_MAX },
	{ "id",		IN_PART,    FIELD_HEX,    AT(file.id), INT64_MAX },
	{ "generation",	IN_PART,    FIELD_NUMBER, AT(file.generation), INT64_MAX - 1 },
	{ "created",	IN_PART,    FIELD_NUMBER, AT(file.created), TIME_MAX },
	{ "expires",	IN_PART,    FIELD_EXPIRY, AT(file.expires), TIME_MAX },
	{ "hot",	IN_PART,    FIELD_FLAG,   AT(file.hot), 1 },
	{ "part",	IN_PART,    FIELD_NUMBER, AT(part.index), MT_ALP_MAX - 1 },
	{ "offset",	IN_PART,    FIELD_NUMBER, AT(part.offset), INT64_MAX / 2 },
	{ "alp",	IN_PART,    FIELD_NUMBER, AT(part.first_alp), MT_ALP_MAX - 1 },
	{ "block",	IN_PART,    FIELD_NUMBER, AT(part.header_block), INT64_MAX },

	{ "size",	IN_TRAILER, FIELD_NUMBER, AT(part.size), INT64_MAX / 2 },
	{ "alps",	IN_TRAILER, FIELD_ALPS,   AT(part.alps), 0 },
	{ "end_block",	IN_TRAILER, FIELD_NUMBER, AT(part.trailer_block), INT64_MAX },
	{ "start_fill",	IN_TRAILER, FIELD_NUMBER, AT(part.start_fill), ALP_SIZE_MAX },
	{ "end_fill",	IN_TRAILER, FIELD_NUMBER, AT(part.end_fill), ALP_SIZE_MAX },
	{ "xxh64",	IN_TRAILER, FIELD_TEXT,   AT(file.checksum), CHECKSUM_DIGITS },
};

static const char * const kind_names[] = {
	[RECORD_LABEL] = "label",
	[RECORD_HEADER] = "header",
	[RECORD_TRAILER] = "trailer",
};

static const char hex_digits[] = "0123456789abcdef";

bool name_valid(const char *name, size_t max)
{
	size_t length = strlen(name);

	return length && length <= max && utf8_valid(name, length);
}

static char *put_hex(char *out, uint64_t value, int digits)
{
	while (digits--)
		*out++ = hex_digits[value >> 4 * digits & 15];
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

/* Takes a decimal number off the front of a text. */
static int take_number(const char **text, uint64_t max, uint64_t *value)
{
	const char *start = *text;

	for (*value = 0; **text >= '0' && **text <= '9'; ++*text)
		if (__builtin_mul_overflow(*value, 10, value) ||
		    __builtin_add_overflow(*value, **text - '0', value))
			return -1;
	return *text == start || *value > max ? -1 : 0;
}

static int get_number(const char *text, uint64_t max, uint64_t *value)
{
	return take_number(&text, max, value) || *text ? -1 : 0;
}

int alps_next_range(const char **text, unsigned int *first, unsigned int *last)
{
	uint64_t low, high;

	if (!**text)
		return 0;
	if (take_number(text, MT_ALP_MAX - 1, &low))
		return -1;
	high = low;
	if (**text == '-') {
		++*text;
		if (take_number(text, MT_ALP_MAX - 1, &high) || high < low)
			return -1;
	}
	if (**text == ',' && (*text)[1])
		++*text;
	else if (**text)
		return -1;
	*first = low;
	*last = high;
	return 1;
}

int alps_decode(struct part *part, const char *text)
{
	unsigned int first, last;
	bool any = false;
	int more;

	memset(&part->alps, 0, sizeof(part->alps));
	while ((more = alps_next_range(&text, &first, &last)) > 0) {
		if (!any)
			part->first_alp = first;
		else if (first <= part->last_alp)
			return -1;
		any = true;
		part->last_alp = last;
		while (first <= last)
			mtalp_set_add(&part->alps, first++);
	}
	return any && !more ? 0 : -1;
}

static bool needs_escape(char byte)
{
	return (uint8_t)byte < ' ' || byte == '%' || byte == '\x7f';
}

static char *put_text(char *out, const char *text)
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

static int get_text(const char *text, size_t max, char *out)
{
	size_t length = 0;
	uint64_t byte;

	for (; *text; text++) {
		byte = (uint8_t)*text;
		if (*text == '%') {
			if (get_hex(text + 1, 2, &byte) || !byte)
				return -1;
			text += 2;
		}
		if (length == max)
			return -1;
		out[length++] = (char)byte;
	}
	out[length] = '\0';
	return utf8_valid(out, length) ? 0 : -1;
}

static char *put_value(char *out, const struct field *field, const void *value)
{
	const uint64_t *number = value;

	switch (field->type) {
	case FIELD_HEX:
		return put_hex(out, *number, ID_DIGITS);
	case FIELD_FLAG:
		return stpcpy(out, *(const bool *)value ? "1" : "0");
	case FIELD_TEXT:
		return put_text(out, value);
	case FIELD_ALPS:
		return out + mtalp_set_format(value, out, MTALP_SET_TEXT);
	default:
		if (field->type == FIELD_EXPIRY && *number == NEVER)
			return stpcpy(out, "never");
		return out + sprintf(out, "%" PRIu64, *number);
	}
}

static int get_value(struct record *record, const struct field *field, const char *text,
		     struct part *extent)
{
	void *value = (char *)record + field->offset;
	uint64_t *number = value;
	uint64_t flag;

	switch (field->type) {
	case FIELD_HEX:
		if (get_hex(text, ID_DIGITS, number))
			return -1;
		return text[ID_DIGITS] || *number > field->max ? -1 : 0;
	case FIELD_FLAG:
		if (get_number(text, field->max, &flag))
			return -1;
		*(bool *)value = flag;
		return 0;
	case FIELD_TEXT:
		return get_text(text, field->max, value);
	case FIELD_ALPS:
		return alps_decode(extent, text);
	default:
		if (field->type == FIELD_EXPIRY && !strcmp(text, "never")) {
			*number = NEVER;
			return 0;
		}
		return get_number(text, field->max, number);
	}
}

size_t record_prefix(uint64_t tape, char prefix[RECORD_PREFIX])
{
	char *end = stpcpy(prefix, MAGIC VERSION);

	if (tape)
		end = stpcpy(put_hex(end, tape, ID_DIGITS), " ");
	return end - prefix;
}

size_t record_encode(const struct record *record, char *block)
{
	char *out = block + record_prefix(record->label.tape, block);
	uint64_t check;

	out += sprintf(out, "%s\n", kind_names[record->kind]);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		if (!(fields[i].kinds & 1U << record->kind))
			continue;
		out += sprintf(out, "%s=", fields[i].key);
		out = put_value(out, &fields[i], (const char *)record + fields[i].offset);
		*out++ = '\n';
	}
	check = XXH64(block, out - block, 0);
	out = put_hex(stpcpy(out, CHECK_KEY), check, ID_DIGITS);
	*out++ = '\n';
	return out - block;
}

/* Whether the last line is the checksum of those before it */
static bool intact(const char *block, size_t length)
{
	const char *line;
	uint64_t check;

	if (length <= CHECK_LINE || memchr(block, '\0', length))
		return false;
	line = block + length - CHECK_LINE;
	return line[-1] == '\n' && block[length - 1] == '\n' &&
	       !memcmp(line, CHECK_KEY, strlen(CHECK_KEY)) &&
	       !get_hex(line + strlen(CHECK_KEY), ID_DIGITS, &check) &&
	       check == XXH64(block, line - block, 0);
}

static int decode_first_line(struct record *record, const char *line)
{
	uint64_t *tape = &record->label.tape;

	line += strlen(MAGIC VERSION);
	if (get_hex(line, ID_DIGITS, tape) || !*tape || *tape > INT64_MAX || line[ID_DIGITS] != ' ')
		return -1;
	for (size_t kind = 0; kind < ARRAY_SIZE(kind_names); kind++) {
		if (!strcmp(line + ID_DIGITS + 1, kind_names[kind])) {
			record->kind = kind;
			return 0;
		}
	}
	return -1;
}

/* Each known key must come exactly once. Unknown keys are room to grow. */
static int decode_fields(struct record *record, char *lines, struct part *extent)
{
	bool seen[ARRAY_SIZE(fields)] = { 0 };
	char *value, *key;

	while ((value = strsep(&lines, "\n"))) {
		key = strsep(&value, "=");
		if (!value)
			return -1;
		for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
			if (!(fields[i].kinds & 1U << record->kind) || strcmp(key, fields[i].key))
				continue;
			if (seen[i] || get_value(record, &fields[i], value, extent))
				return -1;
			seen[i] = true;
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (fields[i].kinds & 1U << record->kind && !seen[i])
			return -1;
	return 0;
}

bool geometry_valid(const struct geometry *geometry)
{
	uint64_t block_size = geometry->block_size;

	return geometry->alp_count > LABEL_ALP(1) && geometry->alp_count <= MT_ALP_MAX &&
	       geometry->sections <= geometry->alp_count && geometry->alp_size <= ALP_SIZE_MAX &&
	       block_size >= BLOCK_SIZE_MIN && block_size <= BLOCK_SIZE_MAX &&
	       block_size <= geometry->alp_size / 32 && !(block_size & (block_size - 1));
}

static bool label_sound(const struct label *label)
{
	return geometry_valid(&label->geometry) && label->generation && label->token &&
	       label->files <= max_files(&label->geometry);
}

static bool finish_trailer(struct record *record, const struct part *extent)
{
	const char *checksum = record->file.checksum;
	struct part *part = &record->part;

	part->alps = extent->alps;
	part->last_alp = extent->last_alp;
	if (*checksum) {
		if (strspn(checksum, hex_digits) != CHECKSUM_DIGITS)
			return false;
		record->file.size = part->offset + part->size;
	}
	return part->first_alp == extent->first_alp && part->trailer_block > part->header_block &&
	       !mtalp_set_has(&part->alps, LABEL_ALP(0)) &&
	       !mtalp_set_has(&part->alps, LABEL_ALP(1));
}

static int decode_lines(struct record *record, char *lines)
{
	struct part extent = { 0 };

	if (decode_first_line(record, strsep(&lines, "\n")) ||
	    decode_fields(record, lines, &extent))
		return -1;
	if (record->kind == RECORD_LABEL)
		return label_sound(&record->label) ? 0 : -1;
	if (!record->file.id || !*record->file.name)
		return -1;
	return record->kind == RECORD_HEADER || finish_trailer(record, &extent) ? 0 : -1;
}

enum record_verdict record_decode(struct record *record, const void *block, size_t length)
{
	char lines[RECORD_MAX];

	memset(record, 0, sizeof(*record));
	if (length < strlen(MAGIC) || memcmp(block, MAGIC, strlen(MAGIC)))
		return RECORD_FOREIGN;
	if (!intact(block, length))
		return RECORD_DAMAGED;
	if (memcmp(block, MAGIC VERSION, strlen(MAGIC VERSION)))
		return RECORD_NEWER;
	if (length > RECORD_MAX)
		return RECORD_DAMAGED;

	length -= CHECK_LINE + 1;
	memcpy(lines, block, length);
	lines[length] = '\0';
	return decode_lines(record, lines) ? RECORD_DAMAGED : RECORD_GOOD;
}

size_t list_encode(const uint64_t *ids, size_t count, char *block)
{
	for (size_t i = 0; i < count; i++) {
		block = put_hex(block, ids[i], ID_DIGITS);
		*block++ = '\n';
	}
	return count * LIST_LINE;
}

int list_decode(struct id_list *list, const void *block, size_t length)
{
	uint64_t id, previous = list->count ? list->id[list->count - 1] : 0;
	const char *line = block;

	if (length % LIST_LINE)
		return -1;
	for (; length; length -= LIST_LINE, line += LIST_LINE) {
		if (get_hex(line, ID_DIGITS, &id) || line[ID_DIGITS] != '\n' ||
		    id <= previous || id > INT64_MAX)
			return -1;
		id_list_add(list, id);
		previous = id;
	}
	return 0;
}

uint64_t list_check(const struct id_list *list)
{
	XXH64_state_t *state = must(XXH64_createState());
	uint64_t check;

	XXH64_reset(state, 0);
	for (size_t i = 0; i < list->count; i++) {
		uint64_t bytes = htobe64(list->id[i]);

		XXH64_update(state, &bytes, sizeof(bytes));
	}
	check = XXH64_digest(state);
	XXH64_freeState(state);
	return check;
}
