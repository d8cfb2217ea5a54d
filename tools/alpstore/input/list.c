// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "alpstore/util.h"
#include "list.h"

#define UTF8_MARK	"\xef\xbb\xbf"

struct list {
	const char *name;
	bool null_ended;
	list_visitor visit;
	void *context;
};

static int visit_line(const struct list *list, char *line, size_t length, size_t number)
{
	if (strlen(line) != length)
		return fail_as(STATUS_USAGE, "line %zu of %s holds a NUL byte: %s", number,
			       list->name, "give --null for a list from 'find -print0'");
	if (!list->null_ended && !line[strspn(line, " \t\r")])
		return 0;
	return *line ? list->visit(line, list->context) : 0;
}

static int read_lines(const struct list *list, FILE *in, int end)
{
	size_t room = 0, number = 0;
	char *line = NULL;
	ssize_t length;
	int result = 0;

	while (!result && (length = getdelim(&line, &room, end, in)) > 0) {
		size_t skip = 0;

		if (line[length - 1] == end)
			line[--length] = '\0';
		if (!number++ && !strncmp(line, UTF8_MARK, strlen(UTF8_MARK)))
			skip = strlen(UTF8_MARK);
		result = visit_line(list, line + skip, length - skip, number);
	}
	if (!result && !feof(in))
		result = fail("cannot read %s: %s", list->name, strerror(errno));
	free(line);
	return result;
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

static int convert(const struct list *list, const char *encoding, char **text, size_t *length)
{
	size_t left = *length, room = 2 * left;
	char *in = *text, *utf8 = xmalloc(room), *out = utf8;
	iconv_t converter = iconv_open("UTF-8", encoding);
	bool converted = false;

	if ((intptr_t)converter != -1) {
		converted = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
		iconv_close(converter);
	}
	free(*text);
	*text = utf8;
	*length = out - utf8;
	if (!converted)
		return fail("%s starts as %s, but is cut or damaged: save it as UTF-8", list->name,
			    encoding);
	return 0;
}

static int line_end(const struct list *list, const char *text, size_t length)
{
	if (list->null_ended)
		return '\0';
	return !memchr(text, '\n', length) && memchr(text, '\r', length) ? '\r' : '\n';
}

static int read_text(const struct list *list, char **text, size_t length)
{
	const char *encoding = wide_encoding(list, *text, length);
	FILE *in;
	int result;

	if (encoding && convert(list, encoding, text, &length))
		return -1;
	if (!length)
		return 0;
	in = xcheck(fmemopen(*text, length, "r"));
	result = read_lines(list, in, line_end(list, *text, length));
	fclose(in);
	return result;
}

static int load(const struct list *list, FILE *in, char **text, size_t *length)
{
	size_t room = 0;

	do {
		room += room / 2 + BUFSIZ;
		*text = xcheck(realloc(*text, room));
		*length += fread(*text + *length, 1, room - *length, in);
	} while (*length == room);
	return ferror(in) ? fail("cannot read %s: %s", list->name, strerror(errno)) : 0;
}

int list_read(const char *path, bool null_ended, list_visitor visit, void *context)
{
	bool named = strcmp(path, "-") != 0;
	struct list list = { named ? path : "standard input", null_ended, visit, context };
	FILE *in = named ? fopen(path, "re") : stdin;
	char *text = NULL;
	size_t length = 0;
	int result;

	if (!in)
		return fail("cannot open %s: %s", path, strerror(errno));
	result = load(&list, in, &text, &length);
	if (named)
		fclose(in);
	if (!result)
		result = read_text(&list, &text, length);
	free(text);
	return result;
}
