// SPDX-License-Identifier: GPL-2.0
/* Files of channel commands: a line is a command code and its data, as X'..' constants */
#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "ccw.h"

#define PSF	0x77	/* perform subsystem function: its first data byte says which */

const struct ccw_type ccw_types[CCW_KINDS] = {
	[CCW_SET_HOST] = { "set host type", PSF, { 0x40, 0, 0x08 }, 3, 3, 20 },
	[CCW_PREPARE_STATE] = { "prepare state", PSF, { 0x18, [6] = 0x30 }, 12, 7, 12,
				.partitions = true },
	[CCW_MAP] = { "map partitions", PSF, { 0x66, 0, 0x80, 0 }, CCW_MAP_HEADER, CCW_MAP_HEADER,
		      CCW_MAP_HEADER + MT_ALP_MAP_BYTES, .partitions = true, .writes = true },
	[CCW_REVERT] = { "revert", PSF, { 0x67 }, 4, 4, 4, .partitions = true, .writes = true },
	[CCW_READ_STATE] = { "read state", 0x3e, .partitions = true },
	[CCW_LOCATE] = { "locate partition", 0xbf, .min = 2, .max = 2, .partitions = true },
	[CCW_LINKS] = { "report links", 0xb2, .partitions = true },

	/* The paper names these without codes. The codes are those of IBM's 3490. */
	[CCW_WRITE] = { "write", 0x01, .min = 1, .max = CCW_MAX_DATA, .writes = true },
	[CCW_READ] = { "read", 0x02 },
	[CCW_TAPE_MARK] = { "tape mark", 0x1f, .writes = true },
	[CCW_REWIND] = { "rewind", 0x07 },
	[CCW_SYNC] = { "synchronize", 0x43 },
	[CCW_READ_BLOCK_ID] = { "read block ID", 0x22 },
	[CCW_LOCATE_BLOCK] = { "locate block", 0x4f, .min = 4, .max = 4 },
};

int ccw_fail(const struct ccw_reader *reader, int status, unsigned int reason,
	     const char *format, ...)
{
	char why[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(why, sizeof(why), format, args);
	va_end(args);
	return fail(status, reason, "%s: line %u: %s", reader->run->args[0],
		    reader->line, why);
}

#define refuse(reader, ...)	(ccw_fail(reader, EXIT_USAGE, MT_ALP_BAD_ARGUMENT, __VA_ARGS__), -1)

static bool take(struct ccw_reader *reader, const char *text)
{
	if (strncmp(reader->rest, text, strlen(text)) != 0)
		return false;
	reader->rest += strlen(text);
	return true;
}

/* Text pasted from the paper has curly quotes. */
static bool take_quote(struct ccw_reader *reader)
{
	return take(reader, "'") || take(reader, "\u2019") || take(reader, "\u2018");
}

static void skip_blanks(struct ccw_reader *reader)
{
	while (take(reader, " ") || take(reader, "\t") || take(reader, "\u00a0"))
		;
}

/* Says whether the line has more than a comment left. */
static bool more_on_line(struct ccw_reader *reader)
{
	do
		skip_blanks(reader);
	while (take(reader, ","));
	if (*reader->rest == '#' || *reader->rest == '*')
		reader->rest += strcspn(reader->rest, "\n");
	return *reader->rest && *reader->rest != '\n';
}

static int too_long(const struct ccw_reader *reader)
{
	return refuse(reader, "a command has at most %d bytes of data", CCW_MAX_DATA);
}

static int take_digits(struct ccw_reader *reader)
{
	for (skip_blanks(reader); !take_quote(reader); skip_blanks(reader)) {
		char pair[3] = "";

		if (!isxdigit((unsigned char)reader->rest[0]) ||
		    !isxdigit((unsigned char)reader->rest[1]))
			return refuse(reader, "expected two hex digits for each byte, and a closing quote");
		if (reader->length == CCW_MAX_DATA)
			return too_long(reader);
		memcpy(pair, reader->rest, 2);
		reader->data[reader->length++] = (uint8_t)strtoul(pair, NULL, 16);
		reader->rest += 2;
	}
	return 0;
}

/* Appends one constant. A number before it repeats it, as in the assembler: 60X'FF'. */
static int take_constant(struct ccw_reader *reader)
{
	size_t start = reader->length, size;
	const char *word = reader->rest;
	unsigned long times = 1;
	char *end;

	if (isdigit((unsigned char)*word)) {
		times = strtoul(word, &end, 10);
		reader->rest = end;
	}
	if (!times || !(take(reader, "X") || take(reader, "x")) || !take_quote(reader))
		return refuse(reader, "expected a constant such as X'BF', not '%.*s'; a comment starts with # or *",
			      (int)strcspn(word, " \t\n"), word);
	if (take_digits(reader))
		return -1;
	size = reader->length - start;
	if (!size)
		return refuse(reader, "a constant is empty");
	if (times > (CCW_MAX_DATA - start) / size)
		return too_long(reader);
	for (; times > 1; times--, reader->length += size)
		memcpy(reader->data + reader->length, reader->data + start, size);
	return 0;
}

static int check_data(struct ccw_reader *reader)
{
	const struct ccw_type *type = &ccw_types[reader->kind];

	if (reader->length < type->min || reader->length > type->max) {
		if (type->min == type->max)
			return refuse(reader, "%s takes %zu bytes of data, not %zu", type->name,
				      type->max, reader->length);
		return refuse(reader, "%s takes %zu to %zu bytes of data, not %zu", type->name,
			      type->min, type->max, reader->length);
	}
	if (type->code == PSF)
		memset(reader->data + reader->length, 0, type->max - reader->length);
	for (size_t i = 0; i < type->prefix_length; i++) {
		/* The paper leaves byte 1 of set host type open. */
		if (reader->data[i] != type->prefix[i] && !(reader->kind == CCW_SET_HOST && i == 1))
			return refuse(reader, "byte %zu of %s must be X'%02X'", i, type->name,
				      type->prefix[i]);
	}
	return 0;
}

static int identify(struct ccw_reader *reader, uint8_t code)
{
	for (reader->kind = 0; reader->kind < CCW_KINDS; reader->kind++) {
		const struct ccw_type *type = &ccw_types[reader->kind];

		if (type->code == code &&
		    (code != PSF || (reader->length && reader->data[0] == type->prefix[0])))
			return check_data(reader);
	}
	if (code == PSF)
		return refuse(reader, "the data of X'77' must start with X'40', X'18', X'66' or X'67'");
	return refuse(reader, "X'%02X' is not a command that we have; 'mt-alp help ccw' lists them",
		      code);
}

int ccw_next(struct ccw_reader *reader)
{
	uint8_t code;

	for (reader->line += !reader->line; !more_on_line(reader); reader->line++)
		if (!take(reader, "\n"))
			return 0;
	reader->length = 0;
	if (take_constant(reader))
		return -1;
	if (reader->length != 1)
		return refuse(reader, "a line starts with its one-byte command code, as in X'77' X'67000000'");
	code = reader->data[0];
	for (reader->length = 0; more_on_line(reader);)
		if (take_constant(reader))
			return -1;
	return identify(reader, code) ? -1 : 1;
}
