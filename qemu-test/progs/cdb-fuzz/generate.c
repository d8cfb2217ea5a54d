// SPDX-License-Identifier: GPL-2.0
/* Commands to fuzz with: sound ones from SSC, SPC and the T10000's manual, then damaged. */
#include "cdb-fuzz.h"

#define MODE_SELECT_6	0x15
#define MODE_SELECT_10	0x55
#define WRITE_FILEMARKS	0x10
#define PERSISTENT_OUT	0x5f
#define SECURITY_OUT	0xb5
#define ALP_LIST_LEN	(8 + 144)

/**
 * struct shape - a sound command
 * @kind: what it is for
 * @cdb_len: its length
 * @length_at: where its transfer or allocation length is
 * @length_bytes: the size of that field, 0 if it has none
 * @length: the usual length of its data
 * @cdb: its bytes, but for that field
 */
static const struct shape {
	enum kind kind;
	uint8_t cdb_len;
	uint8_t length_at;
	uint8_t length_bytes;
	uint16_t length;
	uint8_t cdb[16];
} shapes[] = {
	{ QUERY, 6, 0, 0, 0, { 0x00 } },			/* TEST UNIT READY */
	{ PLAIN, 6, 0, 0, 0, { 0x01 } },			/* REWIND */
	{ QUERY, 6, 4, 1, 26, { 0x03 } },			/* REQUEST SENSE */
	{ PLAIN, 6, 0, 0, 0, { 0x04, 0, 1 } },			/* FORMAT MEDIUM */
	{ PLAIN, 6, 0, 0, 0, { 0x04, 0, 2 } },
	{ PLAIN, 6, 0, 0, 0, { 0x04, 0, 8, 0, 0, 0x40 } },	/* new volume */
	{ QUERY, 6, 0, 0, 6, { 0x05 } },			/* READ BLOCK LIMITS */
	{ READS, 6, 2, 3, 3000, { 0x08 } },			/* READ */
	{ READS, 6, 2, 3, 3000, { 0x08, 2 } },
	{ READS, 6, 0, 0, 1024, { 0x08, 1, 0, 0, 2 } },
	{ SENDS, 6, 2, 3, 3000, { 0x0a } },			/* WRITE */
	{ SENDS, 6, 2, 3, 8000, { 0x0a } },
	{ SENDS, 6, 0, 0, 1024, { 0x0a, 1, 0, 0, 2 } },
	{ PLAIN, 6, 0, 0, 0, { 0x0b, 0, 0, 0xff, 0xff } },	/* SET CAPACITY */
	{ PLAIN, 6, 0, 0, 0, { WRITE_FILEMARKS, 0, 0, 0, 1 } },
	{ PLAIN, 6, 0, 0, 0, { 0x11, 0, 0, 0, 2 } },		/* SPACE */
	{ PLAIN, 6, 0, 0, 0, { 0x11, 1, 0xff, 0xff, 0xff } },
	{ PLAIN, 6, 0, 0, 0, { 0x11, 3 } },
	{ QUERY, 6, 3, 2, 74, { 0x12 } },			/* INQUIRY */
	{ QUERY, 6, 3, 2, 96, { 0x12, 1, 0x83 } },
	{ PLAIN, 6, 0, 0, 0, { 0x13, 0, 0, 2, 0 } },		/* VERIFY */
	{ PLAIN, 6, 0, 0, 0, { 0x13, 0x0c, 0, 0, 2 } },
	{ PLAIN, 6, 0, 0, 0, { 0x13, 0x20 } },
	{ SENDS, 6, 4, 1, 12, { MODE_SELECT_6, 0x10 } },
	{ PLAIN, 6, 0, 0, 0, { 0x16 } },			/* RESERVE */
	{ PLAIN, 6, 0, 0, 0, { 0x17 } },			/* RELEASE */
	{ PLAIN, 6, 0, 0, 0, { 0x19 } },			/* ERASE */
	{ QUERY, 6, 4, 1, 255, { 0x1a, 0, 0x3f } },		/* MODE SENSE */
	{ PLAIN, 6, 0, 0, 0, { 0x1b, 0, 0, 0, 1 } },		/* LOAD UNLOAD */
	{ PLAIN, 6, 0, 0, 0, { 0x1d, 4 } },			/* SEND DIAGNOSTIC */
	{ PLAIN, 6, 0, 0, 0, { 0x1e } },			/* PREVENT ALLOW */
	{ PLAIN, 10, 0, 0, 0, { 0x2b, 0, 0, 0, 0, 0, 3 } },	/* LOCATE */
	{ PLAIN, 10, 0, 0, 0, { 0x2b, 2, 0, 0, 0, 0, 0, 0, 1, 0x40 } },
	{ QUERY, 10, 0, 0, 20, { 0x34 } },			/* READ POSITION */
	{ QUERY, 10, 0, 0, 32, { 0x34, 6 } },
	{ QUERY, 10, 7, 2, 32, { 0x34, 8 } },
	{ QUERY, 10, 0, 0, 20, { 0x34, 0, 0, 0, 0, 0, 0, 0, 0, 0x40 } },
	{ QUERY, 10, 7, 2, 256, { 0x44 } },			/* REPORT DENSITY SUPPORT */
	{ PLAIN, 10, 0, 0, 0, { 0x4c, 2, 0x40 } },		/* LOG SELECT */
	{ QUERY, 10, 7, 2, 512, { 0x4d, 0, 0x71 } },		/* LOG SENSE */
	{ QUERY, 10, 7, 2, 512, { 0x4d, 0, 0x42 } },
	{ QUERY, 10, 7, 2, 512, { 0x4d, 0, 0x57 } },
	{ SENDS, 10, 7, 2, 0, { MODE_SELECT_10, 0x10 } },
	{ SENDS, 10, 7, 2, 0, { MODE_SELECT_10, 0x10 } },
	{ SENDS, 10, 7, 2, 0, { MODE_SELECT_10, 0x10 } },
	{ SENDS, 10, 7, 2, 0, { MODE_SELECT_10, 0x10 } },
	{ QUERY, 10, 7, 2, 4096, { 0x5a, 0, 0x3f, 0xff } },	/* MODE SENSE */
	{ QUERY, 10, 7, 2, 4096, { 0x5a, 0, 0x11, 0xe0 } },
	{ QUERY, 10, 7, 2, 256, { 0x5e, 3 } },			/* PERSISTENT RESERVE IN */
	{ SENDS, 10, 5, 4, 24, { PERSISTENT_OUT, 6 } },
	{ SENDS, 10, 5, 4, 24, { PERSISTENT_OUT, 1, 3 } },
	{ SENDS, 10, 5, 4, 24, { PERSISTENT_OUT, 4, 6 } },
	{ PLAIN, 16, 0, 0, 0, { 0x82, 0, 1 } },			/* ALLOW OVERWRITE */
	{ PLAIN, 16, 0, 0, 0, { 0x82, 0, 2 } },
	{ QUERY, 16, 10, 4, 1024, { 0x8c } },			/* READ ATTRIBUTE */
	{ SENDS, 16, 10, 4, 17, { 0x8d } },			/* WRITE ATTRIBUTE */
	{ SENDS, 16, 10, 4, 17, { 0x8d, [7] = 1 } },
	{ PLAIN, 16, 0, 0, 0, { 0x8f, [11] = 1, [13] = 2 } },	/* VERIFY */
	{ PLAIN, 16, 0, 0, 0, { 0x91, 1, [11] = 1 } },		/* SPACE */
	{ PLAIN, 16, 0, 0, 0, { 0x92, [11] = 2 } },		/* LOCATE */
	{ PLAIN, 16, 0, 0, 0, { 0x92, 2, 0, 1 } },
	{ QUERY, 12, 6, 4, 16, { 0xa0 } },			/* REPORT LUNS */
	{ QUERY, 12, 6, 4, 256, { 0xa2 } },			/* SECURITY PROTOCOL IN */
	{ QUERY, 12, 6, 4, 256, { 0xa2, 0x20, 0, 0x10 } },
	{ QUERY, 12, 6, 4, 256, { 0xa2, 0x20, 0, 0x21 } },
	{ QUERY, 12, 6, 4, 1024, { 0xa3, 0x0c, 0x80 } },	/* REPORT SUPPORTED OPCODES */
	{ QUERY, 12, 6, 4, 64, { 0xa3, 0x0c, 0x81, 0xc5 } },
	{ SENDS, 12, 6, 4, 52, { SECURITY_OUT, 0x20, 0, 0x10 } },
	{ SENDS, 12, 8, 2, 2, { 0xc5 } },			/* search */
	{ SENDS, 12, 8, 2, 1024, { 0xc5, 0, 0, 0, 9, 0x11 } },
};

static const struct shape *shape_of(const struct command *c)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(shapes); i++)
		if (shapes[i].cdb[0] == c->cdb[0])
			return &shapes[i];
	return NULL;
}

bool is_query(const struct command *c)
{
	const struct shape *shape = shape_of(c);

	return shape && shape->kind == QUERY;
}

/* The most that the CDB lets the drive return, or -1 if it does not say. */
long allocation_length(const struct command *c)
{
	const struct shape *shape = shape_of(c);
	long length = 0;
	int i;

	if (!is_query(c) || !shape->length_bytes || c->cdb_len < shape->cdb_len)
		return -1;
	for (i = 0; i < shape->length_bytes; i++)
		length = length << 8 | c->cdb[shape->length_at + i];
	return length;
}

static void set_length(struct command *c, const struct shape *shape, uint32_t length)
{
	int i;

	c->len = length;
	for (i = shape->length_bytes - 1; i >= 0; i--, length >>= 8)
		c->cdb[shape->length_at + i] = length;
}

void make_alp_select(struct command *c, uint8_t action, uint8_t first_map_byte)
{
	static const uint8_t start[] = { 0, 0, 0, 0x10, 0, 0, 0, 0, 0x51, 0xe0, 0, 140 };

	*c = (struct command){
		.cdb = { MODE_SELECT_10, 0x10, [8] = ALP_LIST_LEN }, .cdb_len = 10,
		.out = true, .len = ALP_LIST_LEN,
	};
	memcpy(c->data, start, sizeof(start));
	memcpy(&c->data[12], "ALPp", 4);
	c->data[16] = action;
	c->data[24] = first_map_byte;
}

/* Ask for what the page is there for: partitions, or append-only mode and a warning. */
static void vary_mode_page(uint8_t *page)
{
	if (page[0] == 0x11) {
		int i, last = below(page[2] + 1);

		page[3] = last;
		page[4] |= 0x20;
		for (i = 0; i <= last; i++) {
			page[8 + 2 * i] = i == last ? 0xff : below(2);
			page[9 + 2 * i] = i == last ? 0xff : 1;
		}
	} else if (page[0] == 0x50) {
		page[5] = below(4) ? 0 : 0x10;
		page[7] = below(5);
	}
}

/* Append one of the drive's own pages, so that a list can hold several. */
static uint32_t add_mode_page(uint8_t *list, uint32_t len)
{
	static const uint8_t pages[][2] = {
		{ 0x01 }, { 0x02 }, { 0x0a, 0xf0 }, { 0x0f }, { 0x10 }, { 0x10, 0x01 }, { 0x11 },
		{ 0x11 }, { 0x1c }, { 0x1d }, { 0x25 },
	};
	const uint8_t *page = pages[below(ARRAY_SIZE(pages))];
	struct command sense = {
		.cdb = { 0x5a, 0x08, page[0], page[1], [8] = 200 }, .cdb_len = 10, .len = 200,
	};
	int page_len;

	send_command(&sense);
	page_len = (int)sense.len - sense.resid - 8;
	if (sense.status || page_len <= 0)
		return len;
	memcpy(&list[len], &sense.data[8], page_len);
	if (below(2))
		vary_mode_page(&list[len]);
	return len + page_len;
}

static uint32_t make_mode_list(struct command *c)
{
	uint32_t len = 8, pages = 1 + below(3);

	if (below(3) == 0) {
		const uint8_t action = below(8) ? 3 + below(2) : 1 + below(2);

		make_alp_select(c, action, action < 3 ? 0 : action == 3 ? 0xff : below(2));
		return below(4) ? c->len : add_mode_page(c->data, c->len);
	}
	c->data[3] = 0x10;
	if (below(2)) {
		/* A block descriptor: variable, or 512 bytes */
		c->data[7] = 8;
		c->data[14] = 2 * below(2);
		len += 8;
	}
	while (pages--)
		len = add_mode_page(c->data, len);
	return len;
}

static uint32_t make_data(struct command *c, uint32_t len)
{
	static const uint8_t mode_list[] = { 0, 0, 0x10, 8, 0, 0, 0, 0, 0, 0, 0, 0 };
	static const uint8_t attribute[] = { 0, 0, 0, 13, 0x08, 0, 1, 0, 8 };
	static const uint8_t set_key[] = { 0, 0x10, 0, 0x30, 0x40, [8] = 1, [19] = 32 };
	uint32_t i;

	switch (c->cdb[0]) {
	case MODE_SELECT_10:
		return make_mode_list(c);
	case MODE_SELECT_6:
		memcpy(c->data, mode_list, sizeof(mode_list));
		return len;
	case PERSISTENT_OUT:
		c->data[7] = below(2);	/* the two keys */
		c->data[15] = below(2);
		return len;
	case SECURITY_OUT:
		memcpy(c->data, set_key, sizeof(set_key));
		memset(&c->data[sizeof(set_key)], below(2), len - sizeof(set_key));
		c->data[6] = 2 * below(2);	/* encrypt or not */
		c->data[7] = below(2) ? 3 : c->data[6];	/* decrypt, or read both kinds */
		return len;
	case 0x8d:
		memset(c->data, 'A', len);
		memcpy(c->data, attribute, sizeof(attribute));
		return len;
	}
	memset(c->data, below(4), len);
	for (i = 0; i < len; i += 97)
		c->data[i] = below(4);
	return len;
}

static void damage_byte(uint8_t *byte)
{
	static const uint8_t edges[] = { 0, 1, 2, 0x7f, 0x80, 0xfe, 0xff };

	if (below(2))
		*byte ^= 1 << below(8);
	else
		*byte = below(2) ? edges[below(ARRAY_SIZE(edges))] : below(256);
}

static void damage(struct command *c, const struct shape *shape)
{
	switch (below(c->out ? 16 : 10)) {
	case 0:
		c->cdb[0] = below(256);
		break;
	case 1:
		c->cdb_len = 6 + below(11);
		break;
	case 2:
		/* The buffer is not what the CDB says. */
		c->len = below(2) ? below(c->len + 1) : below(MAX_DATA);
		break;
	case 3:
		set_length(c, shape, below(c->len + 8 < MAX_DATA ? c->len + 8 : MAX_DATA));
		break;
	case 4:
		if (!below(4))
			c->out = !c->out;
		break;
	case 5 ... 9:
		damage_byte(&c->cdb[1 + below(c->cdb_len - 1)]);
		break;
	default:
		damage_byte(&c->data[below(below(2) ? 28 : c->len ?: 1)]);
	}
}

void generate(struct command *c)
{
	const struct shape *shape = &shapes[below(ARRAY_SIZE(shapes))];
	unsigned int damages = below(4);

	*c = (struct command){ .cdb_len = shape->cdb_len, .out = shape->kind == SENDS };
	memcpy(c->cdb, shape->cdb, sizeof(c->cdb));
	set_length(c, shape, c->out ? make_data(c, shape->length) : shape->length);
	while (damages--)
		damage(c, shape);

	/* Millions of filemarks are a sound request, which would take minutes. */
	if (c->cdb[0] == WRITE_FILEMARKS) {
		c->cdb[2] = 0;
		c->cdb[3] &= 1;
	}
}
