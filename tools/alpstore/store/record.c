// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <xxhash.h>

#include "alpstore/store/record.h"
#include "alpstore/store/text.h"
#include "alpstore/util.h"

#define CHECK_KEY	"check="
#define CHECK_LINE	(sizeof(CHECK_KEY) - 1 + ID_DIGITS + 1)

/* In version 1, every tape has ALPs and its second label is here. */
#define FIRST_MIRROR	10

/* Which records have a field, by version and kind */
#define IN(version, kind)	(1U << (4 * (version) + (kind)))
#define LABEL_1		IN(1, RECORD_LABEL)
#define LABEL_2		IN(2, RECORD_LABEL)
#define LABELS		(LABEL_1 | LABEL_2)
#define TRAILER_1	IN(1, RECORD_TRAILER)
#define TRAILER_2	IN(2, RECORD_TRAILER)
#define TRAILERS	(TRAILER_1 | TRAILER_2)
#define HEADER_2	IN(2, RECORD_HEADER)
#define PARTS_1		(IN(1, RECORD_HEADER) | TRAILER_1)
#define PARTS_2		(HEADER_2 | TRAILER_2)
#define PARTS		(PARTS_1 | PARTS_2)

enum field_type {
	FIELD_NUMBER,
	FIELD_ID,
	FIELD_EXPIRY,
	FIELD_FLAG,
	FIELD_ARRAY,		/* text in an array */
	FIELD_STRING,		/* text by a pointer */
	FIELD_ZONES,
	FIELD_SIZES,
	FIELD_CHECKSUM,		/* empty unless the record is the last */
};

/* max is the greatest value, or the longest text. */
struct field {
	const char *key;
	unsigned int records;
	enum field_type type;
	size_t offset;
	uint64_t max;
};

#define AT(member)	offsetof(struct record, member)
#define SHAPE(member)	AT(label.geometry.member)

static const struct field fields[] = {
	{ "name",	   LABELS,    FIELD_ARRAY,    AT(label.name), TAPE_NAME_MAX },
	{ "serial",	   LABEL_2,   FIELD_ARRAY,    AT(label.serial), SERIAL_MAX },
	{ "created",	   LABELS,    FIELD_NUMBER,   AT(label.created), TIME_MAX },
	{ "changed",	   LABEL_2,   FIELD_NUMBER,   AT(label.changed), TIME_MAX },
	{ "alp_count",	   LABEL_1,   FIELD_NUMBER,   SHAPE(zone_count), ZONES_MAX },
	{ "zone_count",	   LABEL_2,   FIELD_NUMBER,   SHAPE(zone_count), ZONES_MAX },
	{ "sections",	   LABELS,    FIELD_NUMBER,   SHAPE(sections), ZONES_MAX },
	{ "alp_size",	   LABEL_1,   FIELD_NUMBER,   SHAPE(zone_size), ZONE_SIZE_MAX },
	{ "zone_size",	   LABEL_2,   FIELD_NUMBER,   SHAPE(zone_size), ZONE_SIZE_MAX },
	{ "sizes",	   LABEL_2,   FIELD_SIZES,    SHAPE(sizes), ZONE_SIZE_MAX },
	{ "block_size",	   LABELS,    FIELD_NUMBER,   SHAPE(block_size), BLOCK_SIZE_MAX },
	{ "linked",	   LABEL_2,   FIELD_FLAG,     SHAPE(linked), 1 },
	{ "mirror_zone",   LABEL_2,   FIELD_NUMBER,   SHAPE(mirror_zone), ZONES_MAX - 1 },
	{ "generation",	   LABELS,    FIELD_NUMBER,   AT(label.generation), INT64_MAX / 2 },
	{ "token",	   LABELS,    FIELD_ID,       AT(label.token), INT64_MAX },
	{ "files",	   LABELS,    FIELD_NUMBER,   AT(label.files), FILES_MAX },
	{ "list_check",	   LABEL_1,   FIELD_ID,       AT(label.index_check), UINT64_MAX },
	{ "live_check",	   LABEL_2,   FIELD_ID,       AT(label.live_check), UINT64_MAX },
	{ "index_size",	   LABEL_2,   FIELD_NUMBER,   AT(label.index_size), INT64_MAX },
	{ "index_check",   LABEL_2,   FIELD_ID,       AT(label.index_check), UINT64_MAX },
	{ "retired",	   LABEL_2,   FIELD_ZONES,    AT(label.retired), 0 },
	{ "locked",	   LABEL_2,   FIELD_ZONES,    AT(label.locked), 0 },
	{ "first_zone",	   LABEL_2,   FIELD_NUMBER,   AT(label.place[0].zone), ZONES_MAX - 1 },
	{ "first_own",	   LABEL_2,   FIELD_ZONES,    AT(label.place[0].own), 0 },
	{ "second_zone",   LABEL_2,   FIELD_NUMBER,   AT(label.place[1].zone), ZONES_MAX - 1 },
	{ "second_block",  LABEL_2,   FIELD_NUMBER,   AT(label.place[1].block), INT64_MAX },
	{ "second_own",	   LABEL_2,   FIELD_ZONES,    AT(label.place[1].own), 0 },

	{ "name",	   PARTS,     FIELD_STRING,   AT(file.name), FILE_NAME_MAX },
	{ "id",		   PARTS,     FIELD_ID,       AT(file.data), INT64_MAX },
	{ "generation",	   PARTS,     FIELD_NUMBER,   AT(file.generation), INT64_MAX / 2 },
	{ "created",	   PARTS,     FIELD_NUMBER,   AT(file.created), TIME_MAX },
	{ "expires",	   PARTS,     FIELD_EXPIRY,   AT(file.expires), TIME_MAX },
	{ "hot",	   PARTS,     FIELD_FLAG,     AT(file.hot), 1 },
	{ "part",	   PARTS,     FIELD_NUMBER,   AT(index), INT32_MAX },
	{ "offset",	   PARTS,     FIELD_NUMBER,   AT(offset), INT64_MAX / 2 },
	{ "alp",	   PARTS_1,   FIELD_NUMBER,   AT(part.first_zone), ZONES_MAX - 1 },
	{ "zone",	   PARTS_2,   FIELD_NUMBER,   AT(part.first_zone), ZONES_MAX - 1 },
	{ "block",	   PARTS,     FIELD_NUMBER,   AT(part.header_block), INT64_MAX / 2 },
	{ "meta",	   HEADER_2,  FIELD_STRING,   AT(file.meta), META_MAX },

	{ "size",	   TRAILERS,  FIELD_NUMBER,   AT(part.size), INT64_MAX / 2 },
	{ "alps",	   TRAILER_1, FIELD_ZONES,    AT(part.zones), 0 },
	{ "zones",	   TRAILER_2, FIELD_ZONES,    AT(part.zones), 0 },
	{ "end_block",	   TRAILERS,  FIELD_NUMBER,   AT(part.trailer_block), INT64_MAX / 2 },
	{ "start_fill",	   TRAILERS,  FIELD_NUMBER,   AT(part.start_fill), ZONE_SIZE_MAX },
	{ "end_fill",	   TRAILERS,  FIELD_NUMBER,   AT(part.end_fill), ZONE_SIZE_MAX },
	{ "xxh64",	   TRAILERS,  FIELD_CHECKSUM, AT(file.checksum), 0 },
};

static const char * const kind_names[] = {
	[RECORD_LABEL] = "label",
	[RECORD_HEADER] = "header",
	[RECORD_TRAILER] = "trailer",
};

static char *put_sizes(char *out, const uint64_t *sizes)
{
	for (size_t i = 0; i < SIZED_ZONES_MAX && sizes[i]; i++) {
		if (i)
			*out++ = ',';
		out = put_number(out, sizes[i]);
	}
	return out;
}

static int get_sizes(const char *text, uint64_t max, uint64_t *sizes)
{
	for (size_t i = 0; *text; i++) {
		if (i == SIZED_ZONES_MAX || take_number(&text, max, &sizes[i]))
			return -1;
		if (*text == ',')
			text++;
	}
	return 0;
}

static char *put_value(char *out, const struct record *record, const struct field *field)
{
	const void *value = (const char *)record + field->offset;
	const uint64_t *number = value;

	switch (field->type) {
	case FIELD_ID:
		return put_id(out, *number);
	case FIELD_CHECKSUM:
		return record->last ? put_id(out, *number) : out;
	case FIELD_EXPIRY:
		return put_expiry(out, *number);
	case FIELD_FLAG:
		return put_number(out, *(const bool *)value);
	case FIELD_ARRAY:
		return put_escaped(out, value);
	case FIELD_STRING:
		return put_escaped(out, *(const char * const *)value);
	case FIELD_ZONES:
		return put_zones(out, value);
	case FIELD_SIZES:
		return put_sizes(out, value);
	default:
		return put_number(out, *number);
	}
}

static int get_value(struct record *record, const struct field *field, char *text)
{
	void *value = (char *)record + field->offset;
	uint64_t *number = value;
	uint64_t flag;

	switch (field->type) {
	case FIELD_ID:
		return get_id(text, number) || *number > field->max ? -1 : 0;
	case FIELD_CHECKSUM:
		record->last = *text;
		return record->last ? get_id(text, number) : 0;
	case FIELD_EXPIRY:
		return get_expiry(text, number);
	case FIELD_FLAG:
		if (get_number(text, field->max, &flag))
			return -1;
		*(bool *)value = flag;
		return 0;
	case FIELD_ARRAY:
		if (unescape(text, field->max))
			return -1;
		memcpy(value, text, strlen(text) + 1);
		return 0;
	case FIELD_STRING:
		*(const char **)value = text;
		return unescape(text, field->max);
	case FIELD_ZONES:
		return get_zones(text, value);
	case FIELD_SIZES:
		return get_sizes(text, field->max, value);
	default:
		return get_number(text, field->max, number);
	}
}

size_t record_encode(const struct record *record, char *block)
{
	char *out = put_number(stpcpy(block, RECORD_MAGIC), FORMAT_CURRENT);
	uint64_t check;

	*out++ = ' ';
	out = put_id(out, record->label.tape);
	*out++ = ' ';
	out = stpcpy(out, kind_names[record->kind]);
	*out++ = '\n';
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		if (!(fields[i].records & IN(FORMAT_CURRENT, record->kind)))
			continue;
		out = stpcpy(out, fields[i].key);
		*out++ = '=';
		out = put_value(out, record, &fields[i]);
		*out++ = '\n';
	}
	check = XXH64(block, out - block, 0);
	out = put_id(stpcpy(out, CHECK_KEY), check);
	*out++ = '\n';
	return out - block;
}

/* Cuts off the last line, if it is the checksum of those before it. */
static bool strip_check(char *block, size_t length)
{
	uint64_t check;
	char *line;

	if (length <= CHECK_LINE || memchr(block, '\0', length))
		return false;
	line = block + length - CHECK_LINE;
	if (line[-1] != '\n' || block[length - 1] != '\n' ||
	    memcmp(line, CHECK_KEY, strlen(CHECK_KEY)))
		return false;
	block[length - 1] = '\0';
	if (get_id(line + strlen(CHECK_KEY), &check) || check != XXH64(block, line - block, 0))
		return false;
	line[-1] = '\0';
	return true;
}

/* What follows the version */
static int decode_first_line(struct record *record, char *line)
{
	uint64_t *tape = &record->label.tape;
	const char *id = strsep(&line, " ");

	if (!line || get_id(id, tape) || !*tape || *tape > INT64_MAX)
		return -1;
	for (size_t kind = 0; kind < ARRAY_SIZE(kind_names); kind++) {
		if (!strcmp(line, kind_names[kind])) {
			record->kind = kind;
			return 0;
		}
	}
	return -1;
}

/* Each known key must come exactly once. Unknown keys are room to grow. */
static int decode_fields(struct record *record, char *lines)
{
	unsigned int wanted = IN(record->label.format, record->kind);
	bool seen[ARRAY_SIZE(fields)] = { 0 };
	char *value, *key;

	while ((value = strsep(&lines, "\n"))) {
		key = strsep(&value, "=");
		if (!value)
			return -1;
		for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
			if (!(fields[i].records & wanted) || *key != *fields[i].key ||
			    strcmp(key, fields[i].key))
				continue;
			if (seen[i] || get_value(record, &fields[i], value))
				return -1;
			seen[i] = true;
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (fields[i].records & wanted && !seen[i])
			return -1;
	return 0;
}

bool geometry_valid(const struct geometry *geometry)
{
	uint64_t block_size = geometry->block_size;

	return geometry->zone_count >= 2 && geometry->zone_count <= ZONES_MAX &&
	       geometry->mirror_zone < geometry->zone_count &&
	       geometry->sections <= geometry->zone_count && geometry->zone_size <= ZONE_SIZE_MAX &&
	       block_size >= BLOCK_SIZE_MIN && block_size <= BLOCK_SIZE_MAX &&
	       block_size <= geometry->zone_size / 32 && !(block_size & (block_size - 1));
}

void label_complete_first_format(struct label *label)
{
	label->changed = label->created;
	label->geometry.linked = true;
	label->geometry.mirror_zone = FIRST_MIRROR;
	label->place[1].zone = FIRST_MIRROR;
	mtalp_set_add(&label->place[0].own, 0);
	mtalp_set_add(&label->place[1].own, FIRST_MIRROR);
}

static bool finish_label(struct label *label)
{
	if (label->format == FORMAT_FIRST)
		label_complete_first_format(label);
	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++)
		if (label->place[copy].zone >= label->geometry.zone_count ||
		    mtalp_set_next(&label->place[copy].own, label->geometry.zone_count) >= 0)
			return false;
	return geometry_valid(&label->geometry) && label->generation && label->token;
}

static bool finish_part(struct record *record)
{
	struct part *part = &record->part;
	struct file *file = &record->file;
	uint64_t named = part->first_zone;

	file->id = file->data;
	file->format = record->label.format;
	if (!file->meta)
		file->meta = "";
	if (!file->data || !*file->name)
		return false;
	if (record->kind == RECORD_HEADER)
		return true;
	if (record->last)
		file->size = record->offset + part->size;
	return !part_find_ends(part) && part->first_zone == named &&
	       part->trailer_block > part->header_block;
}

enum record_verdict record_decode(struct record *record, char *block, size_t length)
{
	uint64_t *version = &record->label.format;
	char *lines = block + strlen(RECORD_MAGIC);
	bool sound;

	if (length < strlen(RECORD_MAGIC) || memcmp(block, RECORD_MAGIC, strlen(RECORD_MAGIC)))
		return RECORD_FOREIGN;
	if (!strip_check(block, length))
		return RECORD_DAMAGED;
	memset(record, 0, sizeof(*record));
	if (get_number(strsep(&lines, " "), FORMAT_CURRENT, version))
		return RECORD_NEWER;
	if (!*version || !lines || decode_first_line(record, strsep(&lines, "\n")) ||
	    decode_fields(record, lines))
		return RECORD_DAMAGED;
	sound = record->kind == RECORD_LABEL ? finish_label(&record->label) : finish_part(record);
	return sound ? RECORD_GOOD : RECORD_DAMAGED;
}
