// SPDX-License-Identifier: GPL-2.0
/*
 * The map as SVG. A row is a section and a column one pass along the tape, in
 * bands of 20 passes. A band in which nothing was written or marked is drawn
 * flat, so that the used part of a tape fills the picture. A partition is a bar.
 *
 * A named file has a letter and a colour, which its ALPs take in place of their
 * kind's. The legend has only what the picture shows.
 */
#include <stdlib.h>
#include <string.h>

#include "alpmap-cell.h"
#include "escape.h"
#include "util.h"

#define BAND_PASSES	20
#define CELL_W		32
#define CELL_H		22
#define PITCH_X		46
#define PITCH_Y		36
#define FLAT_PITCH	6
#define BAND_GAP	22
#define LEFT		92
#define MARGIN		14
#define LEGEND_TOP	42
#define LEGEND_PITCH	30
#define CHAR_W		7	/* enough for an average character */
#define BAR_W		380
#define NAME_BYTES	40
#define WIDTH		(LEFT + BAND_PASSES * PITCH_X + 6)
#define INK		"#1f2933"

struct picture {
	const struct alpmap *map;
	struct alpmap_cell cells[MT_ALP_MAX];
	struct {
		int x, y;
	} corner[MT_ALP_MAX];
	unsigned int named;		/* the files that have a letter */
	uint32_t files_in[MT_ALP_MAX];	/* a bit for each of those */
	unsigned int file_colour[ALPMAP_MAX_FILES];
	int key_x, key_y;		/* where the legend goes on */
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
	/* For files only */
	{ "#f5ee9e", "#7a6f00" },
	{ "#f9c6e3", "#a8216f" },
	{ "#d3e89c", "#55700b" },
	{ "#dcc3ac", "#6e4722" },
	{ "#bcc0f5", "#3538a8" },
};

static bool shows_kind(const struct picture *pic, const struct alpmap_kind *kind)
{
	for (unsigned int zone = 0; zone < alpmap_zones(pic->map); zone++)
		if (alpmap_kind_of(pic->map, zone) == kind && !pic->files_in[zone])
			return true;
	return false;
}

static bool colour_is_taken(const struct picture *pic, unsigned int colour)
{
	for (unsigned int i = 0; i < pic->map->kind_count; i++)
		if (pic->map->kinds[i].colour == colour && shows_kind(pic, &pic->map->kinds[i]))
			return true;
	return colour == ALPMAP_GREY;
}

static void place_files(struct picture *pic)
{
	const struct alpmap *map = pic->map;
	unsigned int colour = 0;

	pic->named = map->file_count < ALPMAP_MAX_FILES ? map->file_count : ALPMAP_MAX_FILES;
	for (unsigned int file = 0; file < pic->named; file++)
		for (unsigned int zone = 0; zone < alpmap_zones(map); zone++)
			if (mtalp_set_has(&map->files[file].zones, zone))
				pic->files_in[zone] |= 1U << file;
	for (unsigned int file = 0; file < pic->named; file++) {
		while (colour_is_taken(pic, colour))
			colour = (colour + 1) % ARRAY_SIZE(palette);
		pic->file_colour[file] = colour;
		colour = (colour + 1) % ARRAY_SIZE(palette);
	}
}

/* The colour of the first of these files, or else of the zone itself */
static unsigned int colour_of(const struct picture *pic, unsigned int zone, uint32_t files)
{
	const struct alpmap_kind *kind = alpmap_kind_of(pic->map, zone);

	if (files)
		return pic->file_colour[__builtin_ctz(files)];
	if (kind)
		return kind->colour;
	return pic->map->partition_count ? ALPMAP_BLUE : pic->cells[zone].colour;
}

static unsigned int band_alps(const struct alpmap *map)
{
	return BAND_PASSES * alpmap_width(map);
}

static unsigned int band_end(const struct alpmap *map, unsigned int first)
{
	unsigned int end = first + band_alps(map);

	return end < map->links.alp_count ? end : map->links.alp_count;
}

static bool band_is_flat(const struct picture *pic, unsigned int first)
{
	const struct alpmap *map = pic->map;

	for (unsigned int alp = first; alp < band_end(map, first); alp++)
		if (map->links.next[alp] != MT_ALP_LINK_BLANK || map->current == (int)alp ||
		    mtalp_set_has(&map->locked, alp) || mtalp_set_has(&map->writable, alp) ||
		    pic->files_in[alp])
			return false;
	return true;
}

/* Places every cell below top, and returns the picture's height. */
static int lay_out(struct picture *pic, int top)
{
	const struct alpmap *map = pic->map;
	unsigned int width = alpmap_width(map);

	for (unsigned int first = 0; first < map->links.alp_count; first += band_alps(map)) {
		int pitch = band_is_flat(pic, first) ? FLAT_PITCH : PITCH_Y;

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

static void draw_box(FILE *out, int x, int y, int width, unsigned int colour)
{
	fprintf(out, "<rect x='%d' y='%d' width='%d' height='%d' rx='3' fill='%s'/>\n",
		x, y, width, CELL_H, palette[colour].fill);
}

static void draw_writable(FILE *out, int x, int y, int width)
{
	fprintf(out, "<rect x='%d' y='%d' width='%d' height='%d' rx='3' fill='none' stroke='" INK "' stroke-width='1.4' stroke-dasharray='3 2'/>\n",
		x, y, width, CELL_H);
}

/* A zone's files share its box equally, since the map does not know their sizes. */
static void draw_zone(const struct picture *pic, unsigned int zone, int x, int y, int width)
{
	uint32_t files = pic->files_in[zone];
	int count = __builtin_popcount(files);

	if (!count)
		draw_box(pic->out, x, y, width, colour_of(pic, zone, 0));
	for (int i = 0; i < count; files &= files - 1, i++) {
		int left = width * i / count, right = width * (i + 1) / count;

		draw_box(pic->out, x + left, y, right - left, colour_of(pic, zone, files));
	}
}

static void put_letters(FILE *out, uint32_t files, int most, const char *gap)
{
	int shown = __builtin_popcount(files) > most ? most - 1 : most;

	for (; files && shown; files &= files - 1, shown--)
		fprintf(out, "%c%s", 'A' + __builtin_ctz(files), gap);
	if (files)
		fputc('+', out);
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

	draw_zone(pic, alp, x, y, CELL_W);
	if (pic->files_in[alp]) {
		fprintf(pic->out, "<text x='%d' y='%d' font-weight='bold'>", x + 3, y + 12);
		put_letters(pic->out, pic->files_in[alp], 3, "");
		fprintf(pic->out, "</text><text x='%d' y='%d' font-size='7' text-anchor='end'>%u</text>\n",
			x + CELL_W - 2, y + CELL_H - 2, alp);
	} else {
		fprintf(pic->out, "<text x='%d' y='%d' text-anchor='middle' fill='%s'>%u</text>\n",
			x + CELL_W / 2, y + 15,
			cell->colour == ALPMAP_GREY ? palette[ALPMAP_GREY].line : INK, alp);
	}
	if (mtalp_set_has(&map->writable, alp))
		draw_writable(pic->out, x, y, CELL_W);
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

	if (band_is_flat(pic, first)) {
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
	unsigned int colour = colour_of(pic, from, pic->files_in[from] & pic->files_in[to]);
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
			gutter - 3 + (int)colour % 7, y2 - alley - 3 + (int)colour % 3, x2 + 7, y2);
	fprintf(pic->out, "' class='link' stroke='%s' marker-end='url(#arrow%u)'/>\n",
		palette[colour].line, colour);
}

static void draw_partition(const struct picture *pic, unsigned int index, int y)
{
	const struct alpmap *map = pic->map;
	const struct alpmap_kind *kind = alpmap_kind_of(map, index);
	char usage[ALPMAP_USAGE_TEXT];

	fprintf(pic->out, "<text x='%d' y='%d'>partition %u</text>\n", MARGIN, y + 15, index);
	draw_box(pic->out, LEFT, y, BAR_W, ALPMAP_GREY);
	draw_zone(pic, index, LEFT, y, (int)alpmap_filled(&map->partition[index], BAR_W));
	if (mtalp_set_has(&map->writable, index))
		draw_writable(pic->out, LEFT, y, BAR_W);
	if (map->current == (int)index)
		fprintf(pic->out, "<rect x='%d' y='%d' width='%d' height='%d' rx='5' fill='none' stroke='" INK "' stroke-width='2.2'/>\n",
			LEFT - 3, y - 3, BAR_W + 6, CELL_H + 6);
	fprintf(pic->out, "<text x='%d' y='%d'>%s", LEFT + BAR_W + MARGIN, y + 15,
		alpmap_usage_text(&map->partition[index], usage));
	if (kind) {
		fputs(", ", pic->out);
		escape_xml(pic->out, kind->label, strlen(kind->label));
	}
	if (pic->files_in[index]) {
		fputs(": <tspan font-weight='bold'>", pic->out);
		put_letters(pic->out, pic->files_in[index], ALPMAP_MAX_FILES, " ");
		fputs("</tspan>", pic->out);
	}
	fputs("</text>\n", pic->out);
}

/* These two draw below top, and return the picture's height. */
static int draw_partitions(const struct picture *pic, int top)
{
	for (unsigned int index = 0; index < pic->map->partition_count; index++, top += PITCH_Y)
		draw_partition(pic, index, top);
	return top;
}

static int draw_alps(struct picture *pic, int top)
{
	const struct alpmap *map = pic->map;
	int height = lay_out(pic, top);

	for (unsigned int first = 0; first < map->links.alp_count; first += band_alps(map))
		draw_band(pic, first);
	for (unsigned int alp = 0; alp < map->links.alp_count; alp++)
		if (map->links.next[alp] < map->links.alp_count)
			draw_link(pic, alp, map->links.next[alp]);
	return height;
}

static void end_legend_line(struct picture *pic)
{
	if (pic->key_x > MARGIN)
		pic->key_y += LEGEND_PITCH;
	pic->key_x = MARGIN;
}

/* Draws one entry of the legend, at pic->key_y. Returns the x of its box. */
static int draw_key(struct picture *pic, unsigned int colour, const char *label)
{
	char *text = xcheck(escape_dup(label, strlen(label)));
	int width = CELL_W + 22 + CHAR_W * (int)strlen(text), x;

	free(text);
	if (pic->key_x + width > WIDTH)
		end_legend_line(pic);
	x = pic->key_x;
	pic->key_x += width;
	draw_box(pic->out, x, pic->key_y, CELL_W, colour);
	fprintf(pic->out, "<text class='key' x='%d' y='%d'>", x + CELL_W + 9, pic->key_y + 15);
	escape_xml(pic->out, label, strlen(label));
	fputs("</text>\n", pic->out);
	return x;
}

static void draw_mark_key(struct picture *pic, const char *mark, const char *label)
{
	int x = draw_key(pic, ALPMAP_GREY, label);

	draw_mark(pic->out, mark, x, pic->key_y);
}

/* A long name keeps its end, which says the most, from a whole character on. */
static void draw_file_key(struct picture *pic, unsigned int file)
{
	const char *name = pic->map->files[file].name, *shown = name;
	char label[NAME_BYTES + sizeof("...")];
	int x;

	if (strlen(name) > NAME_BYTES)
		shown += strlen(name) - NAME_BYTES;
	while (shown > name && (*shown & 0xc0) == 0x80)
		shown++;
	snprintf(label, sizeof(label), "%s%s", shown > name ? "..." : "", shown);
	x = draw_key(pic, pic->file_colour[file], label);
	fprintf(pic->out, "<text x='%d' y='%d' font-weight='bold' text-anchor='middle'>%c</text>\n",
		x + CELL_W / 2, pic->key_y + 15, 'A' + file);
}

static unsigned int count_links(const struct alpmap *map, unsigned int link)
{
	unsigned int count = 0;

	for (unsigned int alp = 0; !map->partition_count && alp < map->links.alp_count; alp++)
		count += map->links.next[alp] == link;
	return count;
}

static void draw_legend(struct picture *pic)
{
	const struct alpmap *map = pic->map;
	unsigned int blank = count_links(map, MT_ALP_LINK_BLANK);

	for (unsigned int file = 0; file < pic->named; file++)
		draw_file_key(pic, file);
	end_legend_line(pic);
	if (map->file_count > pic->named) {
		fprintf(pic->out, "<text x='%d' y='%d'>and %zu more files</text>\n", MARGIN,
			pic->key_y + 15, map->file_count - pic->named);
		pic->key_y += LEGEND_PITCH;
	}
	for (unsigned int i = 0; i < map->kind_count; i++)
		if (shows_kind(pic, &map->kinds[i]))
			draw_key(pic, map->kinds[i].colour, map->kinds[i].label);
	if (!map->kind_count && !map->partition_count && blank < map->links.alp_count)
		draw_key(pic, ALPMAP_BLUE, "a volume; arrows are its links");
	if (!map->kind_count && blank)
		draw_key(pic, ALPMAP_GREY, "blank");
	if (mtalp_set_count(&map->writable)) {
		int x = draw_key(pic, ALPMAP_GREY, "writable");

		draw_writable(pic->out, x, pic->key_y, CELL_W);
	}
	if (mtalp_set_count(&map->locked))
		draw_mark_key(pic, "locked", "locked");
	if (count_links(map, MT_ALP_LINK_UNKNOWN))
		draw_mark_key(pic, "unknown", "link unknown");
	if (map->current >= 0)
		draw_mark_key(pic, "current", "current");
	end_legend_line(pic);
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
	for (unsigned int colour = 0; colour < ARRAY_SIZE(palette); colour++)
		fprintf(out, "<marker id='arrow%u' viewBox='0 0 6 6' refX='5.5' refY='3' markerWidth='4.5' markerHeight='4.5' orient='auto'><path d='M0 0L6 3L0 6z' fill='%s'/></marker>\n",
			colour, palette[colour].line);
	fputs("</defs>\n", out);
}

/* Returns the height, which the SVG must state before all this. */
static int draw_body(const struct alpmap *map, FILE *out)
{
	struct picture pic = { .map = map, .out = out, .key_x = MARGIN, .key_y = LEGEND_TOP };
	int top;

	alpmap_cells(map, pic.cells);
	place_files(&pic);
	draw_legend(&pic);
	top = pic.key_y + 16;
	return map->partition_count ? draw_partitions(&pic, top) : draw_alps(&pic, top);
}

void alpmap_print_svg(const struct alpmap *map, FILE *out)
{
	const char *title = map->title ? map->title : "Tape map";
	char *body = NULL;
	size_t size;
	FILE *buffer = xcheck(open_memstream(&body, &size));
	int height = draw_body(map, buffer);

	xcheck(fclose(buffer) ? NULL : body);
	fprintf(out, "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='%d' height='%d' viewBox='0 0 %d %d' font-family='sans-serif' font-size='11' fill='" INK "' role='img'>\n<title>",
		WIDTH, height, WIDTH, height);
	escape_xml(out, title, strlen(title));
	fputs("</title>\n", out);
	draw_definitions(out);
	fputs("<rect width='100%' height='100%' fill='#fff'/>\n"
	      "<text x='14' y='26' font-size='15' font-weight='bold'>", out);
	escape_xml(out, title, strlen(title));
	fputs("</text>\n", out);
	fputs(body, out);
	fputs("</svg>\n", out);
	free(body);
}
