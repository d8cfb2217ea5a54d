// SPDX-License-Identifier: GPL-2.0
/* Reading the files that the user names */
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "run.h"

int read_file(const char *path, size_t limit, char **data, size_t *length)
{
	FILE *in = strcmp(path, "-") != 0 ? fopen(path, "re") : stdin;
	int errnum = 0;
	char *buf;

	if (!in)
		return fail_usage("cannot open %s: %s", path, strerror(errno));
	buf = xcalloc(1, limit + 2);
	*length = fread(buf, 1, limit + 1, in);
	if (ferror(in))
		errnum = errno;
	if (in != stdin)
		fclose(in);
	if (!errnum && *length <= limit) {
		*data = buf;
		return EXIT_OK;
	}
	free(buf);
	if (errnum)
		return fail_usage("cannot read %s: %s", path, strerror(errnum));
	return fail_usage("%s is longer than the limit of %zu bytes", path, limit);
}

/* The encoding that a byte-order mark declares, or NULL for UTF-8 */
static const char *wide_encoding(const char *data, size_t length)
{
	if (length >= 4 && (!memcmp(data, "\xff\xfe\0\0", 4) || !memcmp(data, "\0\0\xfe\xff", 4)))
		return "UTF-32";
	if (length >= 2 && (!memcmp(data, "\xff\xfe", 2) || !memcmp(data, "\xfe\xff", 2)))
		return "UTF-16";
	return NULL;
}

/* Replaces *data with its UTF-8 form. */
static bool convert(const char *encoding, char **data, size_t *length)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t left = *length, room = 2 * left;
	char *in = *data, *text, *out;
	bool done;

	if ((intptr_t)converter == -1)
		return false;
	text = xcalloc(1, room + 1);
	out = text;
	done = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
	iconv_close(converter);
	free(*data);
	*data = text;
	*length = done ? (size_t)(out - text) : 0;
	return done;
}

/* Drops byte-order marks and DOS's end-of-file mark, and ends each line with LF. */
static void normalise(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		if (!strncmp(in, "\xef\xbb\xbf", 3) && (out == text || out[-1] == '\n'))
			in += 2;
		else if (*in == '\r' && in[1] != '\n')
			*out++ = '\n';
		else if (*in != '\r' && strcmp(in, "\x1a") != 0)
			*out++ = *in;
	}
	*out = '\0';
}

int read_text_file(const char *path, size_t limit, char **text)
{
	const char *encoding;
	char *data = NULL;
	size_t length = 0;
	int status = read_file(path, limit, &data, &length);

	if (!data)
		return status;
	encoding = wide_encoding(data, length);
	if ((encoding && !convert(encoding, &data, &length)) || strlen(data) != length) {
		free(data);
		return fail_usage("%s is not text, or is UTF-16 without a byte-order mark; save it as UTF-8",
				  path);
	}
	normalise(data);
	*text = data;
	return EXIT_OK;
}
