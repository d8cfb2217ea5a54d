// SPDX-License-Identifier: GPL-2.0
/* Lists of ALPs or partitions, as people type them */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "internal.h"

#define NO_BREAK_SPACE	"\xc2\xa0"
#define EN_DASH		"\xe2\x80\x93"
#define SEPARATORS	" \t\r\n,;\"#"

#define PAPER_MASK_BYTES	60	/* a T10000C's mask, as the papers print it */

struct parser {
	const char *text;
	const char *item;	/* the start of the item being read */
	const char *at;
	const struct mtalp_list_scope *scope;
	const char *noun;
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
	return mtalp__bad_list("%s'%.*s': %s", where, length > 40 ? 40 : (int)length, p->item, why);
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
	return refuse(p, "expected a decimal %s number, a range such as 0-19, section:N, all, none, unlocked, or hex: and a mask's bytes",
		      p->noun);
}

static int take_number(struct parser *p, unsigned long *number)
{
	char *end;

	*number = 0;
	if (!isdigit((unsigned char)*p->at))
		return not_an_item(p);
	if (p->at[0] == '0' && isalnum((unsigned char)p->at[1]))
		return refuse(p, "this could be decimal, octal or a byte of a mask; a number has no leading 0, and a mask's bytes follow hex:");
	*number = strtoul(p->at, &end, 10);
	p->at = end;
	return 0;
}

/*
 * Is the number just read followed by ",0" as its fraction? A spreadsheet with
 * decimal commas saves 2 that way, and as a list that would add ALP 0. The one
 * sure sign of a list is a single such 0, in a longer run of commas or as all
 * that someone typed.
 */
static bool has_decimal_comma(const struct parser *p)
{
	const char *after;
	bool in_run, alone;

	if (strncmp(p->at, ",0", 2) != 0 || isalnum((unsigned char)p->at[2]))
		return false;
	after = p->at + 2;
	in_run = (p->item - p->text >= 2 && p->item[-1] == ',' &&
		  isdigit((unsigned char)p->item[-2])) ||
		 (after[0] == ',' && isdigit((unsigned char)after[1]));
	alone = p->item == p->text && !*after && !(p->scope->flags & MTALP_LIST_FILE);
	return mtalp_set_has(&p->set, 0) || (!in_run && !alone);
}

static int refuse_decimal_comma(struct parser *p, unsigned long number)
{
	p->at += strlen(",0");
	return refuse(p, "this could be %lu with a decimal comma, or %ss %lu and 0; a 0 that is meant comes first",
		      number, p->noun, number);
}

static int take_range(struct parser *p)
{
	unsigned long first, last;
	const char *end;
	bool spaced;

	if (take_number(p, &first))
		return -1;
	if (has_decimal_comma(p))
		return refuse_decimal_comma(p, first);
	last = first;
	end = p->at;
	spaced = take_blanks(p);
	if (take(p, "-") || take(p, EN_DASH) || take(p, "..")) {
		if (!take_blanks(p) && spaced)
			return refuse(p, "this could be a range or a number to leave out; a range is written 2-4");
		if (take_number(p, &last))
			return -1;
	} else {
		p->at = end;
	}
	if (!item_ends(p))
		return not_an_item(p);
	if (last < first)
		return refuse(p, "the range runs backward, and %ss do not wrap", p->noun);
	if (last >= p->scope->count)
		return refuse(p, "the last %s of this cartridge is %u", p->noun,
			      p->scope->count - 1);
	mtalp_set_add_range(&p->set, (unsigned int)first, (unsigned int)(last - first + 1));
	return 0;
}

static int take_section(struct parser *p)
{
	unsigned long section;

	take_blanks(p);
	if (take_number(p, &section))
		return -1;
	if (!item_ends(p) || section > MT_ALP_MAX)
		return refuse(p, "an item names one section, as in section:0,section:1");
	if (mtalp_set_add_section(&p->set, (unsigned int)section, p->scope->count,
				  p->scope->sections))
		return refuse(p, "%s", mtalp_strerror());
	return 0;
}

static int take_hex(struct parser *p)
{
	unsigned int count = 0, needed = (p->scope->count + 7) / 8;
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
		return mtalp__bad_list("the mask has %u of its %u bytes, and the rest could be zero or repeat",
				       count, needed);
	beyond = mtalp_set_next(&p->set, p->scope->count);
	if (beyond >= 0)
		return mtalp__bad_list("the mask names %s %d, but the last %s of this cartridge is %u",
				       p->noun, beyond, p->noun, p->scope->count - 1);
	return 0;
}

/* For all, none and unlocked, which say everything */
static int take_whole(struct parser *p, unsigned int count)
{
	if (!item_ends(p))
		return not_an_item(p);
	if (next_item(p))
		return refuse(p, "nothing can be added to all or none, or to unlocked");
	mtalp_set_add_range(&p->set, 0, count);
	return 0;
}

static int take_unlocked(struct parser *p)
{
	if (!p->scope->locked)
		return refuse(p, "this list has no locks to refer to");
	if (take_whole(p, p->scope->count))
		return -1;
	mtalp_set_subtract(&p->set, p->scope->locked);
	return 0;
}

static int take_list(struct parser *p)
{
	if (!next_item(p))
		return mtalp__bad_list("the list is empty; the word for no %ss is none", p->noun);
	if (take(p, "hex:"))
		return take_hex(p);
	if (take(p, "all"))
		return take_whole(p, p->scope->count);
	if (take(p, "none"))
		return take_whole(p, 0);
	if (take(p, "unlocked"))
		return take_unlocked(p);
	do {
		if (take(p, "all") || take(p, "none") || take(p, "unlocked") || take(p, "hex:"))
			return refuse(p, "all, none, unlocked and hex: must be the whole list");
		if (take(p, "section:") ? take_section(p) : take_range(p))
			return -1;
	} while (next_item(p));
	return 0;
}

int mtalp_list_parse(struct mtalp_set *set, const void *text, size_t length,
		     const struct mtalp_list_scope *scope)
{
	static const uint64_t zeros[ARRAY_SIZE(scope->reserved)];
	struct parser p = {
		.scope = scope,
		.noun = scope->flags & MTALP_LIST_PARTITIONS ? "partition" : "ALP",
	};
	char *decoded;
	int err;

	if ((scope->flags & ~(MTALP_LIST_FILE | MTALP_LIST_PARTITIONS)) ||
	    memcmp(scope->reserved, zeros, sizeof(zeros)) != 0)
		return mtalp__invalid(NULL,
				      "the scope has a flag or field that this libmtalp does not know");
	if (!scope->count || scope->count > MT_ALP_MAX)
		return mtalp__invalid(NULL, "a cartridge has 1 to %d %ss, not %u", MT_ALP_MAX,
				      p.noun, scope->count);
	decoded = mtalp__decode_text(text, length);
	if (!decoded)
		return -1;
	p.text = decoded;
	p.at = decoded;
	err = take_list(&p);
	free(decoded);
	if (!err)
		*set = p.set;
	return err;
}

int mtalp_set_parse(struct mtalp_set *set, const char *text,
		    unsigned int alp_count, unsigned int sections)
{
	const struct mtalp_list_scope scope = { .count = alp_count, .sections = sections };

	return mtalp_list_parse(set, text, strlen(text), &scope);
}
