// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unicase.h>
#include <uninorm.h>

#include "alpstore/util.h"
#include "common/escape.h"
#include "spelling.h"

#define BLANKS		" \t\r\n"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

static const uninorm_t forms[] = { UNINORM_NFC, UNINORM_NFD };

static void drop_line_end(char *text)
{
	size_t length = strlen(text);

	if (length && text[length - 1] == '\r')
		text[length - 1] = '\0';
}

static size_t blank_at(const char *text)
{
	if (!strncmp(text, NO_BREAK_SPACE, 2))
		return 2;
	/* Lists that were joined have one in their midst. */
	if (!strncmp(text, BYTE_ORDER_MARK, 3))
		return 3;
	return *text && strchr(BLANKS, *text);
}

static void trim(char *text)
{
	char *start = text, *end;

	while (blank_at(start))
		start += blank_at(start);
	end = start;
	for (char *at = start; *at;) {
		if (blank_at(at))
			at += blank_at(at);
		else
			end = ++at;
	}
	*end = '\0';
	memmove(text, start, end - start + 1);
}

/* A spreadsheet doubles a quote inside quotes. */
static void unquote(char *text)
{
	size_t length = strlen(text);
	char quote = *text, *out = text;

	if (length < 3 || !strchr("\"'", quote) || text[length - 1] != quote)
		return;
	for (size_t i = 1; i < length - 1; i++) {
		if (text[i] == quote && text[i + 1] == quote)
			i++;
		*out++ = text[i];
	}
	*out = '\0';
}

/* Gives the length of the escape at the start of the text, or 0, and sets its byte. */
static size_t read_escape(const char *text, char *byte)
{
	static const char letters[] = "abfnrtv\\\"", meanings[] = "\a\b\f\n\r\t\v\\\"";
	const unsigned char *next = (const unsigned char *)text + 1;
	const char *letter;
	long value = 0;

	if (*text != '\\' || !*next)
		return 0;
	letter = strchr(letters, *next);
	if (letter) {
		*byte = meanings[letter - letters];
		return 2;
	}
	if (*next == 'x' && isxdigit(next[1]) && isxdigit(next[2]))
		value = strtol((char []){ text[2], text[3], '\0' }, NULL, 16);
	else if (strspn(text + 1, "01234567") >= 3)
		value = strtol((char []){ text[1], text[2], text[3], '\0' }, NULL, 8);
	if (!value || value > UCHAR_MAX)
		return 0;
	*byte = (char)value;
	return 4;
}

/* The reverse of escape_print(), and of the escapes of C, which git and tar print */
static void unescape(char *text)
{
	char *out = text;

	while (*text) {
		char byte = *text;
		size_t length = read_escape(text, &byte);

		text += length ? length : 1;
		*out++ = byte;
	}
	*out = '\0';
}

/* A string to free(), or NULL if the text has this form already or is not UTF-8 */
static char *other_form(const char *text, uninorm_t form)
{
	size_t size = strlen(text) + 1, length;
	char *name;

	if (!utf8_valid(text, size))
		return NULL;
	name = xcheck(u8_normalize(form, (const uint8_t *)text, size, NULL, &length));
	if (strcmp(name, text) != 0)
		return name;
	free(name);
	return NULL;
}

void each_unicode_form(const char *text, name_test visit, void *context)
{
	visit(text, context);
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		char *name = other_form(text, forms[i]);

		if (name)
			visit(name, context);
		free(name);
	}
}

static char *find_in_any_form(const char *text, name_test exists, void *context)
{
	if (exists(text, context))
		return xstrdup(text);
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		char *name = other_form(text, forms[i]);

		if (name && exists(name, context))
			return name;
		free(name);
	}
	return NULL;
}

char *respell(const char *text, name_test exists, void *context)
{
	static void (*const steps[])(char *) = { drop_line_end, trim, unquote };
	char *plain = xstrdup(text), *name = NULL;

	for (size_t step = 0; !name && *plain; step++) {
		name = find_in_any_form(plain, exists, context);
		if (!name && strchr(plain, '\\')) {
			char *raw = xstrdup(plain);

			unescape(raw);
			name = find_in_any_form(raw, exists, context);
			free(raw);
		}
		if (step == ARRAY_SIZE(steps))
			break;
		steps[step](plain);
	}
	free(plain);
	return name;
}

bool names_alike(const char *a, const char *b)
{
	int order;

	if (!utf8_valid(a, strlen(a)) || !utf8_valid(b, strlen(b)))
		return !strcasecmp(a, b);
	return !u8_casecmp((const uint8_t *)a, strlen(a), (const uint8_t *)b, strlen(b), NULL,
			   UNINORM_NFD, &order) && !order;
}

char *name_of_path(const char *path)
{
	char *name = xmalloc(strlen(path) + 1), *end = name;

	for (size_t length; *path; path += length) {
		path += strspn(path, "/");
		length = strcspn(path, "/");
		if (length == 2 && !strncmp(path, "..", 2)) {
			end = name;
		} else if (length > 1 || (length && *path != '.')) {
			if (end > name)
				*end++ = '/';
			end = mempcpy(end, path, length);
		}
	}
	*end = '\0';
	return name;
}

bool name_climbs(const char *name)
{
	for (const char *at = strstr(name, ".."); at; at = strstr(at + 1, ".."))
		if ((at == name || at[-1] == '/') && (!at[2] || at[2] == '/'))
			return true;
	return false;
}
