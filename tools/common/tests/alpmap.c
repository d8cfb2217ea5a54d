// SPDX-License-Identifier: GPL-2.0
/*
 * The map of the papers' example, on a T10000D. The arguments
 * text|svg [files|partitions|files,partitions] print one to look at.
 */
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

static void add_files(struct alpmap *map)
{
	static const struct alpmap_kind kinds[] = {
		{ '.', ALPMAP_GREY, "free" }, { '#', ALPMAP_BLUE, "live" },
		{ 'L', ALPMAP_PURPLE, "label" }, { '%', ALPMAP_ORANGE, "stranded" },
	};
	static const char *const lists[] = { "2-4,9-10", "6-7,14-15", "11-13", "13,16-19", "5,8" };
	static struct alpmap_file files[] = {
		{ .name = "monday.tar" }, { .name = "<tuesday>" }, { .name = "caf\xc3\xa9" },
		{ .name = "a/very/long/path/that/leads/to/the/place/of/notes.txt" },
		{ .name = "\xff" },
	};

	map->kinds = kinds;
	map->kind_count = ARRAY_SIZE(kinds);
	map->files = files;
	map->file_count = ARRAY_SIZE(files);
	map->kind[0] = 2;
	map->kind[1] = map->partition_count ? 0 : 2;
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		CHECK(!mtalp_set_parse(&files[i].zones, lists[i], 600, 5));
		for (unsigned int alp = 0; alp < 600; alp++)
			if (mtalp_set_has(&files[i].zones, alp))
				map->kind[alp] = 1;
	}
}

static void fill_partitions(struct alpmap *map)
{
	*map = (struct alpmap){ .title = "ten", .partition_count = 10, .current = 3 };
	for (unsigned int i = 0; i < 9; i++)
		map->partition[i] = (struct alpmap_partition){ KIB(8), i ? KIB(i) : 1, true };
	mtalp_set_add(&map->writable, 3);
}

static void test_legend(void)
{
	struct alpmap map;
	char *svg;

	fill(&map);
	add_files(&map);
	map.locked = (struct mtalp_set){ 0 };
	map.current = -1;
	svg = draw(&map, true, false);
	CHECK(strstr(svg, ">monday.tar<") && strstr(svg, ">&#60;tuesday&#62;<"));
	CHECK(strstr(svg, ">\\xff<") && strstr(svg, ">...") && strstr(svg, "/notes.txt<"));
	CHECK_EQ(occurrences(svg, "'bold'>A<"), 5);
	CHECK_EQ(occurrences(svg, "'bold'>CD<"), 1);
	CHECK(strstr(svg, ">label<") && strstr(svg, ">free<") && strstr(svg, ">writable<"));
	CHECK(strstr(svg, ">link unknown<"));
	CHECK_EQ(occurrences(svg, "class='key'"), 5 + 4);
	free(svg);
}

static void test_partitions(void)
{
	struct alpmap map;
	char *text, *svg;

	fill_partitions(&map);
	text = draw(&map, false, false);
	svg = draw(&map, true, false);
	CHECK(strstr(text, " 0   [#                       ]           1 B of 8.0 KiB\n"));
	CHECK(strstr(text, " 3+@ [#########               ]       3.0 KiB of 8.0 KiB\n"));
	CHECK(strstr(text, " 9   [                        ]             unknown size\n"));
	CHECK_EQ(occurrences(svg, ">partition "), 10);
	CHECK_EQ(occurrences(svg, "class='key'"), 2);
	free(text);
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
	if (argc > 2 && strstr(argv[2], "partitions"))
		fill_partitions(&map);
	if (argc > 2 && strstr(argv[2], "files"))
		add_files(&map);
	if (argc > 1) {
		char *text = draw(&map, !strcmp(argv[1], "svg"), false);

		fputs(text, stdout);
		free(text);
		return 0;
	}
	test_text(&map);
	test_svg(&map);
	test_crowded(&map);
	test_legend();
	test_partitions();
	return 0;
}
