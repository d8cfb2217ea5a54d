// SPDX-License-Identifier: GPL-2.0
/* The map of the papers' example, on a T10000D. With an argument, it is printed. */
#include <stdlib.h>

#include "check.h"
#include "common/alpmap.h"

static void fill(struct alpmap *map)
{
	static const uint16_t links[][2] = {
		{ 0, 1 }, { 2, 3 }, { 3, 4 }, { 4, 9 }, { 9, 10 }, { 6, 7 }, { 7, 14 }, { 14, 15 },
		{ 11, 12 }, { 12, 13 }, { 16, 17 }, { 17, 18 }, { 18, 19 },
		{ 13, MT_ALP_LINK_UNKNOWN }, { 90, 99 }, { 99, 250 }, { 250, MT_ALP_LINK_UNLINKED },
	};

	*map = (struct alpmap){ .title = "<a> & \033[2J", .sections = 5, .current = 15 };
	map->links.alp_count = 600;
	for (unsigned int alp = 0; alp < 600; alp++)
		map->links.next[alp] = alp < 20 ? MT_ALP_LINK_UNLINKED : MT_ALP_LINK_BLANK;
	for (size_t i = 0; i < ARRAY_SIZE(links); i++)
		map->links.next[links[i][0]] = links[i][1];
	mtalp_set_parse(&map->writable, "6-7,14-15,595", 600, 5);
	mtalp_set_parse(&map->locked, "0-1,7", 600, 5);
}

static char *draw(const struct alpmap *map, bool svg, bool colour)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		exit(1);
	if (svg)
		alpmap_print_svg(map, out);
	else
		alpmap_print(map, out, colour);
	fclose(out);
	return text;
}

static int occurrences(const char *text, const char *part)
{
	int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}

static size_t widest_line(const char *text)
{
	size_t widest = 0;

	for (size_t length; *text; text += length + 1) {
		length = strcspn(text, "\n");
		if (length > widest)
			widest = length;
	}
	return widest;
}

static void strip_colour(char *text)
{
	char *out = text;

	for (; *text; text++) {
		if (*text == '\033')
			text += strcspn(text, "m");
		else
			*out++ = *text;
	}
	*out = '\0';
}

static void test_text(const struct alpmap *map)
{
	char *plain = draw(map, false, false), *coloured = draw(map, false, true);

	CHECK(strstr(plain, "\n  0> A!  A!  B   B   B "));
	CHECK(strstr(plain, "\n  9< B   E   D*  D+  C "));
	CHECK(strstr(plain, "\n 10> B   F   F   F?  D+ "));
	CHECK(strstr(plain, "\n 19< G   G   G   G   D+@ "));
	CHECK(strstr(plain, "599< .   .   .   .   .+\n"));
	CHECK(strstr(plain, "B 2-4,9-10 "));
	CHECK(occurrences(plain, " .") == 600 - 23);
	CHECK(widest_line(plain) <= 80);
	CHECK(!strchr(plain, '\033') && strchr(coloured, '\033'));
	strip_colour(coloured);
	CHECK_TEXT(coloured, plain);
	free(plain);
	free(coloured);
}

static void test_svg(const struct alpmap *map)
{
	char *svg = draw(map, true, false);

	CHECK(strstr(svg, "<title>&#60;a&#62; &#38; \\x1b[2J</title>"));
	CHECK(occurrences(svg, "class='link'") == 15);
	CHECK(occurrences(svg, "'#locked'") == 3 + 1);	/* and the legend's */
	free(svg);
}

/* Two volumes that take turns have the longest lists, and single ALPs the most. */
static void test_crowded(struct alpmap *map)
{
	for (int stride = 0; stride <= 2; stride += 2) {
		char *text;

		for (int alp = 0; alp < 600; alp++) {
			map->links.next[alp] = stride && alp < 598 ? alp + 2 : MT_ALP_LINK_UNKNOWN;
			mtalp_set_add(&map->locked, alp);
		}
		map->current = 595;
		text = draw(map, false, false);
		CHECK(widest_line(text) <= 80);
		free(text);
	}
}

int main(int argc, char **argv)
{
	struct alpmap map;

	fill(&map);
	if (argc > 1) {
		char *text = draw(&map, !strcmp(argv[1], "svg"), false);

		fputs(text, stdout);
		free(text);
		return 0;
	}
	test_text(&map);
	test_svg(&map);
	test_crowded(&map);
	return 0;
}
