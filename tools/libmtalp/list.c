// SPDX-License-Identifier: GPL-2.0
/* Lists of ALPs, as people type them */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "internal.h"

#define BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define EN_DASH		"\xe2\x80\x93"
#define SEPARATORS	" \t\r\n,;\"#"

#define PAPER_MASK_BYTES	60	/* a T10000C's mask, as the papers print it */

struct parser {
	const char *text;
	const char *item;	/* the start of the item being read */
	const char *at;
	unsigned int alp_count;
	unsigned int sections;
	struct mtalp_set set;
};

__printf(2, 3) static int refuse(const struct parser *p, const char *format, ...)
{
	const char *end = p->at == p->item ? p->at + !!*p->at : p->at;
	size_t length = (size_t)(end - p->item) + strcspn(end, SEPARATORS);
	char why[256], where[32] = "";
	unsigned int line = 1;
	va_list args;

	for (const char *c = p->text; c < p->item; c++)
		line += *c == '\n';
	if (strchr(p->text, '\n'))
		snprintf(where, sizeof(where), "line %u: ", line);
	va_start(args, format);
	vsnprintf(why, sizeof(why), format, args);
	va_end(args);
	return mtalp__invalid("%s'%.*s': %s", where, length > 40 ? 40 : (int)length, p->item, why);
}

static bool take(struct parser *p, const char *word)
{
	if (strncasecmp(p->at, word, strlen(word)) != 0)
		return false;
	p->at += strlen(word);
	return true;
}

static bool take_blanks(struct parser *p)
{
	const char *start = p->at;

	while (take(p, " ") || take(p, "\t") || take(p, NO_BREAK_SPACE))
		;
	return p->at != start;
}

/* A spreadsheet's #N/A or #REF! stands for a missing ALP, and would hide the rest of its row. */
static bool is_comment(const char *at)
{
	size_t length;

	if (*at != '#')
		return false;
	length = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
	return strncmp(at, "#N/A", 4) != 0 &&
	       !(length && (at[1 + length] == '!' || at[1 + length] == '?'));
}

/* Moves to the next item, and says whether there is one. */
static bool next_item(struct parser *p)
{
	for (;;) {
		take_blanks(p);
		if (is_comment(p->at))
			p->at += strcspn(p->at, "\r\n");
		else if (*p->at && *p->at != '#' && strchr(SEPARATORS, *p->at))
			p->at++;
		else
			break;
	}
	p->item = p->at;
	return *p->at;
}

static bool item_ends(const struct parser *p)
{
	return strchr(SEPARATORS, *p->at) || !strncmp(p->at, NO_BREAK_SPACE, 2);
}

static int not_an_item(const struct parser *p)
{
	return refuse(p, "expected a decimal ALP number, a range such as 0-19, section:N, all, none, or hex: and a mask's bytes");
}

static int take_number(struct parser *p, unsigned long *number)
{
	char *end;

	*number = 0;
	if (!isdigit((unsigned char)*p->at))
		return not_an_item(p);
	if (p->at[0] == '0' && isalnum((unsigned char)p->at[1]))
		return refuse(p, "this could be decimal, octal or a byte of a mask; drop the leading 0, or put hex: before a mask's bytes");
	*number = strtoul(p->at, &end, 10);
	p->at = end;
	return 0;
}

static int take_range(struct parser *p)
{
	unsigned long first, last;
	const char *end;
	bool spaced;

	if (take_number(p, &first))
		return -1;
	last = first;
	end = p->at;
	spaced = take_blanks(p);
	if (take(p, "-") || take(p, EN_DASH) || take(p, "..")) {
		if (!take_blanks(p) && spaced)
			return refuse(p, "this could be a range or an ALP to leave out; write a range as 2-4");
		if (take_number(p, &last))
			return -1;
	} else {
		p->at = end;
	}
	if (!item_ends(p))
		return not_an_item(p);
	if (last < first)
		return refuse(p, "the range runs backward, and ALPs do not wrap; put the lower number first");
	if (last >= p->alp_count)
		return refuse(p, "the last ALP of this cartridge is %u", p->alp_count - 1);
	while (first <= last)
		mtalp_set_add(&p->set, (unsigned int)first++);
	return 0;
}

static int take_section(struct parser *p)
{
	unsigned long section;

	take_blanks(p);
	if (take_number(p, &section))
		return -1;
	if (!item_ends(p) || section > MT_ALP_MAX)
		return refuse(p, "name one section at a time, as in section:0,section:1");
	if (mtalp_set_add_section(&p->set, (unsigned int)section, p->alp_count, p->sections))
		return refuse(p, "%s", mtalp_strerror());
	return 0;
}

static int take_hex(struct parser *p)
{
	unsigned int count = 0, needed = (p->alp_count + 7) / 8;
	int beyond;

	while (next_item(p)) {
		take(p, "0x");
		do {
			char pair[3] = "";

			if (!isxdigit((unsigned char)p->at[0]) ||
			    !isxdigit((unsigned char)p->at[1]))
				return refuse(p, "after hex: each byte is two hex digits");
			if (count == MT_ALP_MAP_BYTES)
				return refuse(p, "a mask has at most %d bytes", MT_ALP_MAP_BYTES);
			memcpy(pair, p->at, 2);
			p->set.map[count++] = (uint8_t)strtoul(pair, NULL, 16);
			p->at += 2;
			take(p, ":");
		} while (!item_ends(p));
	}
	if (count < needed && count != PAPER_MASK_BYTES)
		return mtalp__invalid("the mask has %u of its %u bytes, and the rest could be zero or repeat; give them all",
				      count, needed);
	beyond = mtalp_set_next(&p->set, p->alp_count);
	if (beyond >= 0)
		return mtalp__invalid("the mask names ALP %d, but the last ALP of this cartridge is %u",
				      beyond, p->alp_count - 1);
	return 0;
}

/* For all and none, which say everything */
static int take_whole(struct parser *p, unsigned int count)
{
	if (!item_ends(p))
		return not_an_item(p);
	if (next_item(p))
		return refuse(p, "nothing can be added to all or none; list the ALPs that you mean");
	while (count)
		mtalp_set_add(&p->set, --count);
	return 0;
}

static int take_list(struct parser *p)
{
	take(p, BYTE_ORDER_MARK);
	if (!next_item(p))
		return mtalp__invalid("the list is empty; write none for no ALPs");
	if (take(p, "hex:"))
		return take_hex(p);
	if (take(p, "all"))
		return take_whole(p, p->alp_count);
	if (take(p, "none"))
		return take_whole(p, 0);
	do {
		if (take(p, "all") || take(p, "none") || take(p, "hex:"))
			return refuse(p, "all, none and hex: must be the whole list");
		if (take(p, "section:") ? take_section(p) : take_range(p))
			return -1;
	} while (next_item(p));
	return 0;
}

int mtalp_set_parse(struct mtalp_set *set, const char *text,
		    unsigned int alp_count, unsigned int sections)
{
	struct parser p = {
		.text = text, .at = text, .alp_count = alp_count, .sections = sections,
	};

	if (!alp_count || alp_count > MT_ALP_MAX)
		return mtalp__invalid("a cartridge has 1 to %d ALPs, not %u", MT_ALP_MAX,
				      alp_count);
	if (take_list(&p))
		return -1;
	*set = p.set;
	return 0;
}
