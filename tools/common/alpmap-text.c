// SPDX-License-Identifier: GPL-2.0
/*
 * The map as text. A line is one pass along the tape with BOT on the left, as
 * in the vendor's figures, and the lines are set in panels side by side.
 */
#include <string.h>

#include "alpmap-cell.h"
#include "escape.h"

#define COLUMNS		80
#define LABEL_WIDTH	5
#define CELL_WIDTH	4
#define PANEL_GAP	2
#define BAR_WIDTH	24

struct page {
	const struct alpmap *map;
	struct alpmap_cell cells[MT_ALP_MAX];
	FILE *out;
	bool colour;
	unsigned int column;
};

static const char *const sgr[] = {
	[ALPMAP_BLUE] = "1;34", [ALPMAP_ORANGE] = "1;33", [ALPMAP_GREEN] = "1;32",
	[ALPMAP_PURPLE] = "1;35", [ALPMAP_CYAN] = "1;36", [ALPMAP_RED] = "1;31",
	[ALPMAP_GREY] = "2",
};

static void new_line(struct page *page)
{
	fputc('\n', page->out);
	page->column = 0;
}

static void put(struct page *page, unsigned int column, const char *text, const char *style)
{
	for (; page->column < column; page->column++)
		fputc(' ', page->out);
	if (page->colour && style)
		fprintf(page->out, "\033[%sm%s\033[0m", style, text);
	else
		fputs(text, page->out);
	page->column += strlen(text);
}

/* Puts text after a gap, or on the next line if it does not fit. */
static void flow(struct page *page, unsigned int gap, const char *text, const char *style)
{
	if (page->column && page->column + gap + strlen(text) > COLUMNS) {
		new_line(page);
		put(page, 2, text, style);
	} else {
		put(page, page->column ? page->column + gap : 0, text, style);
	}
}

static void put_cell(struct page *page, unsigned int column, unsigned int alp)
{
	const struct alpmap *map = page->map;
	bool locked = mtalp_set_has(&map->locked, alp);
	bool writable = mtalp_set_has(&map->writable, alp);
	char symbol[] = { page->cells[alp].symbol, '\0' };

	put(page, column, symbol, sgr[page->cells[alp].colour]);
	if (locked || writable)
		put(page, 0, !locked ? "+" : writable ? "*" : "!", NULL);
	if (map->links.next[alp] == MT_ALP_LINK_UNKNOWN)
		put(page, 0, "?", NULL);
	if (map->current == (int)alp)
		put(page, 0, "@", "7");
}

static void put_pass(struct page *page, unsigned int left, unsigned int pass)
{
	const struct alpmap *map = page->map;
	char label[16];

	snprintf(label, sizeof(label), "%3u%c", alpmap_alp_at(map, pass, 0),
		 map->sections && pass % 2 ? '<' : '>');
	put(page, left, label, NULL);
	for (unsigned int place = 0; place < alpmap_width(map); place++) {
		unsigned int alp = alpmap_alp_at(map, pass, place);

		if (alp < map->links.alp_count)
			put_cell(page, left + LABEL_WIDTH + place * CELL_WIDTH, alp);
	}
}

static void put_heading(struct page *page, unsigned int left)
{
	char text[16];

	put(page, left, "ALP", NULL);
	for (unsigned int place = 0; place < alpmap_width(page->map); place++) {
		snprintf(text, sizeof(text), page->map->sections ? "S%u" : "+%u", place);
		put(page, left + LABEL_WIDTH + place * CELL_WIDTH, text, NULL);
	}
}

static void put_grid(struct page *page)
{
	unsigned int pitch = LABEL_WIDTH + alpmap_width(page->map) * CELL_WIDTH + PANEL_GAP;
	unsigned int panels = pitch > COLUMNS ? 1 : (COLUMNS + PANEL_GAP) / pitch;
	unsigned int passes = alpmap_passes(page->map);
	unsigned int rows = (passes + panels - 1) / panels;

	for (unsigned int panel = 0; panel * rows < passes; panel++)
		put_heading(page, panel * pitch);
	new_line(page);
	for (unsigned int row = 0; row < rows; row++) {
		for (unsigned int pass = row; pass < passes; pass += rows)
			put_pass(page, pass / rows * pitch, pass);
		new_line(page);
	}
}

static void put_volume(struct page *page, unsigned int first)
{
	const struct mtalp_links *links = &page->map->links;
	char list[MTALP_SET_TEXT], *rest = list;
	struct mtalp_set set = { 0 };
	size_t length;

	for (unsigned int alp = first; alp < links->alp_count && !mtalp_set_has(&set, alp);
	     alp = links->next[alp])
		mtalp_set_add(&set, alp);
	length = mtalp_set_format(&set, list, sizeof(list));
	if (page->column + 4 + length > COLUMNS) {
		new_line(page);
		put(page, 2, "", NULL);
	}
	put(page, page->column > 2 ? page->column + 2 : 0,
	    (char[]){ page->cells[first].symbol, ' ', '\0' }, sgr[page->cells[first].colour]);
	while (rest) {
		const char *range = strsep(&rest, ",");
		char piece[16];

		snprintf(piece, sizeof(piece), "%.9s%s", range, rest ? "," : "");
		flow(page, 0, piece, NULL);
	}
}

static void put_legend(struct page *page)
{
	const struct alpmap *map = page->map;
	bool any = false;

	for (unsigned int i = 0; i < map->kind_count; i++) {
		char text[COLUMNS];

		snprintf(text, sizeof(text), "%c %s", map->kinds[i].symbol, map->kinds[i].label);
		flow(page, 2, text, sgr[map->kinds[i].colour]);
	}
	if (map->kind_count)
		new_line(page);
	else
		flow(page, 2, ". blank", NULL);
	flow(page, 2, "+ writable  ! locked  * both  ? link unknown  @ current", NULL);
	new_line(page);
	if (map->sections)
		fprintf(page->out, "S0 is the section at BOT. A line starts with the number of its ALP in S0,\n"
			"and its numbers rise the way that the arrow points.\n");
	if (map->kind_count)
		return;
	put(page, 0, "Volumes:", NULL);
	for (unsigned int alp = 0; alp < map->links.alp_count; alp++) {
		if (page->cells[alp].head)
			put_volume(page, alp);
		any |= page->cells[alp].head;
	}
	if (!any)
		flow(page, 1, "none", NULL);
	new_line(page);
}

static void put_partition(struct page *page, unsigned int index)
{
	const struct alpmap *map = page->map;
	const struct alpmap_kind *kind = alpmap_kind_of(map, index);
	unsigned int filled = alpmap_filled(&map->partition[index], BAR_WIDTH);
	char text[COLUMNS], usage[ALPMAP_USAGE_TEXT];

	snprintf(text, sizeof(text), "%9u", index);
	put(page, 0, text, NULL);
	if (mtalp_set_has(&map->writable, index))
		put(page, 0, "+", NULL);
	if (map->current == (int)index)
		put(page, 0, "@", "7");
	put(page, 12, "[", NULL);
	memset(text, kind ? kind->symbol : '#', filled);
	text[filled] = '\0';
	put(page, 0, text, sgr[kind ? kind->colour : ALPMAP_BLUE]);
	snprintf(text, sizeof(text), "] %24s", alpmap_usage_text(&map->partition[index], usage));
	put(page, 13 + BAR_WIDTH, text, NULL);
	if (kind)
		put(page, page->column + 2, kind->label, sgr[kind->colour]);
	new_line(page);
}

static void put_partitions(struct page *page)
{
	const struct alpmap *map = page->map;

	put(page, 0, "Partition", NULL);
	new_line(page);
	for (unsigned int index = 0; index < map->partition_count; index++)
		put_partition(page, index);
	if (mtalp_set_count(&map->writable) || map->current >= 0)
		new_line(page);
	if (mtalp_set_count(&map->writable))
		flow(page, 2, "+ writable", NULL);
	if (map->current >= 0)
		flow(page, 2, "@ current", NULL);
	if (page->column)
		new_line(page);
}

void alpmap_print(const struct alpmap *map, FILE *out, bool colour)
{
	struct page page = { .map = map, .out = out, .colour = colour };

	alpmap_cells(map, page.cells);
	if (map->title) {
		escape_print(out, map->title, strlen(map->title));
		fputs("\n\n", out);
	}
	if (map->partition_count) {
		put_partitions(&page);
		return;
	}
	put_grid(&page);
	new_line(&page);
	put_legend(&page);
}
