// SPDX-License-Identifier: GPL-2.0
/*
 * The map as SVG. A row is a section and a column one pass along the tape, in
 * bands of 20 passes. A band in which nothing was written or marked is drawn
 * flat, so that the used part of a tape fills the picture.
 */
#include <stdlib.h>
#include <string.h>

#include "alpmap-cell.h"
#include "escape.h"

#define BAND_PASSES	20
#define CELL_W		32
#define CELL_H		22
#define PITCH_X		46
#define PITCH_Y		36
#define FLAT_PITCH	6
#define BAND_GAP	22
#define LEFT		92
#define TOP		88
#define WIDTH		(LEFT + BAND_PASSES * PITCH_X + 6)
#define INK		"#1f2933"

struct picture {
	const struct alpmap *map;
	struct alpmap_cell cells[MT_ALP_MAX];
	struct {
		int x, y;
	} corner[MT_ALP_MAX];
	FILE *out;
};

static const struct {
	const char *fill, *line;
} palette[] = {
	[ALPMAP_BLUE]	= { "#b6d7f2", "#0b5fa5" },
	[ALPMAP_ORANGE]	= { "#fbd9a0", "#a85f00" },
	[ALPMAP_GREEN]	= { "#b3e3c8", "#0b7548" },
	[ALPMAP_PURPLE]	= { "#dcc6ef", "#7038a8" },
	[ALPMAP_CYAN]	= { "#b2ebee", "#08737b" },
	[ALPMAP_RED]	= { "#f7bfbc", "#b3261e" },
	[ALPMAP_GREY]	= { "#eef0f2", "#7b8794" },
};

static unsigned int band_alps(const struct alpmap *map)
{
	return BAND_PASSES * alpmap_width(map);
}

static unsigned int band_end(const struct alpmap *map, unsigned int first)
{
	unsigned int end = first + band_alps(map);

	return end < map->links.alp_count ? end : map->links.alp_count;
}

static bool band_is_flat(const struct alpmap *map, unsigned int first)
{
	for (unsigned int alp = first; alp < band_end(map, first); alp++)
		if (map->links.next[alp] != MT_ALP_LINK_BLANK || map->current == (int)alp ||
		    mtalp_set_has(&map->locked, alp) || mtalp_set_has(&map->writable, alp))
			return false;
	return true;
}

/* Places every cell, and returns the picture's height. */
static int lay_out(struct picture *pic)
{
	const struct alpmap *map = pic->map;
	unsigned int width = alpmap_width(map);
	int top = TOP;

	for (unsigned int first = 0; first < map->links.alp_count; first += band_alps(map)) {
		int pitch = band_is_flat(map, first) ? FLAT_PITCH : PITCH_Y;

		for (unsigned int alp = first; alp < band_end(map, first); alp++) {
			unsigned int row = map->sections ? mtalp_section_of(alp, width) :
							   alp % width;

			pic->corner[alp].x = LEFT + (int)((alp - first) / width) * PITCH_X;
			pic->corner[alp].y = top + (int)row * pitch;
		}
		top += (int)width * pitch + (pitch == PITCH_Y ? BAND_GAP : BAND_GAP / 2);
	}
	return top;
}

static void draw_box(FILE *out, int x, int y, enum alpmap_colour colour, bool writable)
{
	fprintf(out, "<rect x='%d' y='%d' width='%d' height='%d' rx='3' fill='%s'%s/>\n",
		x, y, CELL_W, CELL_H, palette[colour].fill,
		writable ? " stroke='" INK "' stroke-width='1.4' stroke-dasharray='3 2'" : "");
}

/* The marks sit on a cell's corners; x and y are its top left one. */
static void draw_mark(FILE *out, const char *name, int x, int y)
{
	fprintf(out, "<use xlink:href='#%s' x='%d' y='%d'/>\n", name, x, y);
}

static void draw_cell(const struct picture *pic, unsigned int alp)
{
	const struct alpmap_cell *cell = &pic->cells[alp];
	int x = pic->corner[alp].x, y = pic->corner[alp].y;
	const struct alpmap *map = pic->map;

	draw_box(pic->out, x, y, cell->colour, mtalp_set_has(&map->writable, alp));
	fprintf(pic->out, "<text x='%d' y='%d' text-anchor='middle' fill='%s'>%u</text>\n",
		x + CELL_W / 2, y + 15,
		cell->colour == ALPMAP_GREY ? palette[ALPMAP_GREY].line : INK, alp);
	if (mtalp_set_has(&map->locked, alp))
		draw_mark(pic->out, "locked", x, y);
	if (map->links.next[alp] == MT_ALP_LINK_UNKNOWN)
		draw_mark(pic->out, "unknown", x, y);
	if (map->current == (int)alp)
		draw_mark(pic->out, "current", x, y);
}

static void draw_band(const struct picture *pic, unsigned int first)
{
	const struct alpmap *map = pic->map;
	unsigned int end = band_end(map, first);
	int top = pic->corner[first].y;

	if (band_is_flat(map, first)) {
		fprintf(pic->out, "<text x='14' y='%d'>%u to %u</text>\n", top + 19, first,
			end - 1);
		for (unsigned int alp = first; alp < end; alp++)
			fprintf(pic->out, "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>\n",
				pic->corner[alp].x, pic->corner[alp].y, CELL_W, FLAT_PITCH - 1,
				palette[pic->cells[alp].colour].fill);
		return;
	}
	for (unsigned int section = 0; section < map->sections; section++)
		fprintf(pic->out, "<text x='14' y='%d'>section %u</text>\n",
			top + (int)section * PITCH_Y + 15, section);
	for (unsigned int alp = first; alp < end; alp++)
		draw_cell(pic, alp);
}

static void draw_link(const struct picture *pic, unsigned int from, unsigned int to)
{
	int x1 = pic->corner[from].x, y1 = pic->corner[from].y;
	int x2 = pic->corner[to].x, y2 = pic->corner[to].y;
	enum alpmap_colour colour = pic->cells[from].colour;
	int gutter = (PITCH_X - CELL_W) / 2, alley = (PITCH_Y - CELL_H) / 2;

	/* Links keep to the gaps between the cells, so that no number is covered. */
	fputs("<path d='", pic->out);
	if (x1 == x2 && abs(y2 - y1) == PITCH_Y)
		fprintf(pic->out, "M%d %dV%d", x1 + CELL_W / 2, y2 > y1 ? y1 + CELL_H : y1,
			y2 > y1 ? y2 : y2 + CELL_H);
	else if (y1 == y2 && x2 - x1 == PITCH_X)
		fprintf(pic->out, "M%d %dH%d", x1 + CELL_W, y1 + CELL_H / 2, x2);
	else if (x1 == x2)
		fprintf(pic->out, "M%d %dh%dV%dh%d", x1 + CELL_W, y1 + CELL_H / 2 + 3, gutter + 2,
			y2 + CELL_H / 2 - 3, -gutter - 2);
	else
		fprintf(pic->out, "M%d %dh%dV%dH%dV%d", x1 + CELL_W, y1 + CELL_H / 2 + 3,
			gutter - 3 + (int)colour, y2 - alley - 3 + (int)colour % 3, x2 + 7, y2);
	fprintf(pic->out, "' class='link' stroke='%s' marker-end='url(#arrow%u)'/>\n",
		palette[colour].line, colour);
}

/* Draws one entry of the legend at x, and returns where the next one goes. */
static int draw_key(FILE *out, int x, enum alpmap_colour colour, bool writable,
		    const char *mark, const char *label)
{
	draw_box(out, x, 42, colour, writable);
	if (mark)
		draw_mark(out, mark, x, 42);
	fprintf(out, "<text x='%d' y='57'>", x + CELL_W + 9);
	escape_xml(out, label, strlen(label));
	fputs("</text>\n", out);
	return x + CELL_W + 22 + 6 * (int)strlen(label);
}

static void draw_legend(const struct alpmap *map, FILE *out)
{
	int x = 14;

	for (unsigned int i = 0; i < map->kind_count; i++)
		x = draw_key(out, x, map->kinds[i].colour, false, NULL, map->kinds[i].label);
	if (!map->kind_count) {
		x = draw_key(out, x, ALPMAP_BLUE, false, NULL, "a volume; arrows are its links");
		x = draw_key(out, x, ALPMAP_GREY, false, NULL, "blank");
	}
	x = draw_key(out, x, ALPMAP_GREY, true, NULL, "writable");
	x = draw_key(out, x, ALPMAP_GREY, false, "locked", "locked");
	x = draw_key(out, x, ALPMAP_GREY, false, "unknown", "link unknown");
	draw_key(out, x, ALPMAP_GREY, false, "current", "current");
}

static void draw_definitions(FILE *out)
{
	fputs("<style>.link { fill: none; stroke-width: 1.4; stroke-linejoin: round; }</style>\n"
	      "<defs>\n"
	      "<g id='locked'><path d='M28 -1v-2a2.5 2.5 0 0 1 5 0v2' fill='none' stroke='" INK "'/>"
	      "<rect x='26.5' y='-1' width='8' height='6' rx='1'/></g>\n"
	      "<g id='unknown'><circle cx='31' cy='21' r='5.5' fill='#b3261e'/>"
	      "<text x='31' y='24.5' font-size='9' font-weight='bold' text-anchor='middle' fill='#fff'>?</text></g>\n"
	      "<rect id='current' x='-2.5' y='-2.5' width='37' height='27' rx='5' fill='none' stroke='" INK "' stroke-width='2.2'/>\n",
	      out);
	for (unsigned int colour = 0; colour <= ALPMAP_GREY; colour++)
		fprintf(out, "<marker id='arrow%u' viewBox='0 0 6 6' refX='5.5' refY='3' markerWidth='4.5' markerHeight='4.5' orient='auto'><path d='M0 0L6 3L0 6z' fill='%s'/></marker>\n",
			colour, palette[colour].line);
	fputs("</defs>\n", out);
}

void alpmap_print_svg(const struct alpmap *map, FILE *out)
{
	const char *title = map->title ? map->title : "ALP map";
	struct picture pic = { .map = map, .out = out };
	int height = lay_out(&pic);

	alpmap_cells(map, pic.cells);
	fprintf(out, "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='%d' height='%d' viewBox='0 0 %d %d' font-family='sans-serif' font-size='11' fill='" INK "' role='img'>\n<title>",
		WIDTH, height, WIDTH, height);
	escape_xml(out, title, strlen(title));
	fputs("</title>\n", out);
	draw_definitions(out);
	fputs("<rect width='100%' height='100%' fill='#fff'/>\n"
	      "<text x='14' y='26' font-size='15' font-weight='bold'>", out);
	escape_xml(out, title, strlen(title));
	fputs("</text>\n", out);
	draw_legend(map, out);
	for (unsigned int first = 0; first < map->links.alp_count; first += band_alps(map))
		draw_band(&pic, first);
	for (unsigned int alp = 0; alp < map->links.alp_count; alp++)
		if (map->links.next[alp] < map->links.alp_count)
			draw_link(&pic, alp, map->links.next[alp]);
	fputs("</svg>\n", out);
}
