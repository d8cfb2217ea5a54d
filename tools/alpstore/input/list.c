// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "alpstore/util.h"
#include "list.h"

#define UTF8_MARK	"\xef\xbb\xbf"

/* Much more than a path, so that the first chunk shows how lines end */
#define CHUNK_SIZE	(64 << 10)

/**
 * struct list - a list that is being read, in chunks
 * @name: for messages
 * @null_ended: its items end with NUL bytes
 * @visit: takes each item
 * @context: for @visit
 * @end: the byte that ends an item, or EOF until the first text shows it
 * @line: the current item so far
 * @length: its bytes
 * @number: the items before it
 */
struct list {
	const char *name;
	bool null_ended;
	list_visitor visit;
	void *context;
	int end;
	char *line;
	size_t length;
	size_t number;
};

static int end_line(struct list *list)
{
	size_t length = list->length;
	char *line = list->line;

	list->length = 0;
	list->number++;
	if (!length)
		return 0;
	if (strlen(line) != length)
		return fail_as(STATUS_USAGE, "line %zu of %s holds a NUL byte: %s", list->number,
			       list->name, "give --null for a list from 'find -print0'");
	if (list->number == 1 && !strncmp(line, UTF8_MARK, strlen(UTF8_MARK)))
		line += strlen(UTF8_MARK);
	if (!list->null_ended && !line[strspn(line, " \t\r")])
		return 0;
	return *line ? list->visit(line, list->context) : 0;
}

static int line_end(const struct list *list, const char *text, size_t length)
{
	if (list->null_ended)
		return '\0';
	return !memchr(text, '\n', length) && memchr(text, '\r', length) ? '\r' : '\n';
}

static int take_text(struct list *list, const char *text, size_t length)
{
	const char *limit = text + length;

	if (list->end == EOF)
		list->end = line_end(list, text, length);
	while (text < limit) {
		const char *end = memchr(text, list->end, limit - text);
		size_t part = (end ? end : limit) - text;

		list->line = xreallocarray(list->line, list->length + part + 1, 1);
		memcpy(list->line + list->length, text, part);
		list->length += part;
		list->line[list->length] = '\0';
		if (!end)
			break;
		if (end_line(list))
			return -1;
		text = end + 1;
	}
	return 0;
}

/* By its byte-order mark, or else by the zeros in its first ASCII character */
static const char *wide_encoding(const struct list *list, const char *text, size_t length)
{
	if (length < 4)
		return NULL;
	if (!memcmp(text, "\xff\xfe\0\0", 4) || !memcmp(text, "\0\0\xfe\xff", 4))
		return "UTF-32";
	if (!memcmp(text, "\xff\xfe", 2) || !memcmp(text, "\xfe\xff", 2))
		return "UTF-16";
	if (list->null_ended || length % 2)
		return NULL;
	if (!text[1] && memmem(text, length, "\n", 2))
		return "UTF-16LE";
	return !text[0] && memmem(text, length, "\0\n", 2) ? "UTF-16BE" : NULL;
}

/* Adds to the length bytes that the chunk has. */
static int fill(const struct list *list, FILE *in, char *chunk, size_t *length)
{
	*length += fread(chunk + *length, 1, CHUNK_SIZE - *length, in);
	return ferror(in) ? fail("cannot read %s: %s", list->name, strerror(errno)) : 0;
}

static int read_narrow(struct list *list, FILE *in, char *chunk, size_t length)
{
	while (length) {
		if (take_text(list, chunk, length))
			return -1;
		length = 0;
		if (fill(list, in, chunk, &length))
			return -1;
	}
	return 0;
}

/* A character that the end of a chunk cuts is carried to the next. */
static int read_wide(struct list *list, FILE *in, char *chunk, size_t length, const char *encoding)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	int result = 0;
	char *utf8;

	if ((intptr_t)converter == -1)
		return fail("cannot convert %s from %s: save it as UTF-8", list->name, encoding);
	utf8 = xmalloc(2 * CHUNK_SIZE);
	while (!result && length) {
		char *from = chunk, *to = utf8;
		size_t room = 2 * CHUNK_SIZE;

		if (iconv(converter, &from, &length, &to, &room) == (size_t)-1 &&
		    (errno != EINVAL || feof(in)))
			result = fail("%s starts as %s, but is cut or damaged: save it as UTF-8",
				      list->name, encoding);
		memmove(chunk, from, length);
		if (!result)
			result = take_text(list, utf8, to - utf8);
		if (!result)
			result = fill(list, in, chunk, &length);
	}
	free(utf8);
	iconv_close(converter);
	return result;
}

static int read_all(struct list *list, FILE *in, char *chunk)
{
	const char *encoding;
	size_t length = 0;

	if (fill(list, in, chunk, &length))
		return -1;
	encoding = wide_encoding(list, chunk, length);
	if (encoding ? read_wide(list, in, chunk, length, encoding) :
		       read_narrow(list, in, chunk, length))
		return -1;
	return end_line(list);
}

int list_read(const char *path, bool null_ended, list_visitor visit, void *context)
{
	bool named = strcmp(path, "-") != 0;
	struct list list = {
		.name = named ? path : "standard input",
		.null_ended = null_ended,
		.visit = visit,
		.context = context,
		.end = EOF,
	};
	FILE *in = named ? fopen(path, "re") : stdin;
	char *chunk;
	int result;

	if (!in)
		return fail("cannot open %s: %s", path, strerror(errno));
	chunk = xmalloc(CHUNK_SIZE);
	result = read_all(&list, in, chunk);
	if (named)
		fclose(in);
	free(chunk);
	free(list.line);
	return result;
}
