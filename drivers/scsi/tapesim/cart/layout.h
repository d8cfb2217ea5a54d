/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The cartridge file, as Documentation/cartridge-format.rst describes it.
 *
 * This header, layout.c and parse.c are built into both the module and the
 * tapesim tool, so that there is one parser. They allocate nothing and do no
 * I/O of their own.
 */
#ifndef TAPESIM_LAYOUT_H
#define TAPESIM_LAYOUT_H

#ifdef __KERNEL__
#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/types.h>
#include <linux/xxhash.h>
#include <asm/byteorder.h>
#else
#include "tapesim/userspace.h"
#endif

#include "../model/model.h"

#define TS_MAGIC		"TAPESIM\032"
#define TS_VERSION		1

#define TS_PAGE			4096	/* label, state and index pages */
#define TS_UNIT			65536	/* extents are counted in these */
#define TS_MAX_SEGMENTS		1024
#define TS_MAX_RECORD		16777215	/* a medium may allow less */
#define TS_MIN_CAPACITY		1024
#define TS_MAX_CAPACITY		(1ULL << 45)
#define TS_MAX_ALP_SIZE		(1ULL << 40)
#define TS_MAX_BLOCK_NUMBER	(1ULL << 48)
#define TS_DATA_EXTENTS		30
#define TS_LOW_EXTENTS		28	/* those in a table entry's first array */
#define TS_INDEX_EXTENTS	20
#define TS_MAM_SIZE		3072
#define TS_MAM_HEADER		5	/* identifier, format and length */
#define TS_NO_SEGMENT		0xffff
#define TS_WHY_SIZE		200
#define TS_BARCODE_SIZE		16
#define TS_LABEL_HEAD		256	/* the part of the label that has fields */

#define TS_LABEL_WORM		0x01	/* append only: WORM or VolSafe */
#define TS_LABEL_CHECKSUMS	0x02	/* a checksum follows each record */
#define TS_LABEL_FLAGS		0x03

struct ts_disk_label {
	u8 magic[8];
	__le32 version;
	__le32 flags;
	__le32 media;
	__le32 nr_segments;
	__le64 capacity;
	__le64 early_warning;
	__le64 alp_size;
	__le64 alp_early_warning;
	u8 id[16];
	char barcode[TS_BARCODE_SIZE];	/* padded with zeros, and ended by one */
	u8 reserved[4000];
	__le64 checksum;
};

#define TS_STATE_ALP		0x01
#define TS_STATE_ALP0_WRITTEN	0x02
#define TS_STATE_INITIALISED	0x04	/* has been written at least once */
#define TS_STATE_IN_USE		0x08	/* loaded, and not yet unloaded */
#define TS_STATE_EXTENDED	0x10	/* has what release 0.1 would take for damage */
#define TS_STATE_FLAGS		0x1f

struct ts_disk_state {
	__le64 generation;
	__le64 table_sum;
	__le64 file_size;
	__le32 next_unit;
	__le32 flags;
	__le32 nr_partitions;
	__le32 load_count;
	__le64 bytes_written;
	__le64 bytes_read;
	__le32 mam_length;
	__le32 changes;
	u8 locks[TS_MAX_SEGMENTS / 8];
	u8 mam[TS_MAM_SIZE];
	u8 label[TS_LABEL_HEAD];	/* stands in for a damaged label */
	__le64 capacity;		/* 0 unless SET CAPACITY has shortened the tape */
	u8 reserved[560];
	__le64 checksum;
};

/* What follows a record's data, in this order. The cartridge's checksum is last. */
#define TS_RECORD_CRC		0x01	/* the CRC32C of the data */
#define TS_RECORD_SEALED	0x02	/* struct ts_disk_seal; all before it is encrypted */
#define TS_RECORD_LOST		0x04	/* stands for what salvage could not read */
#define TS_RECORD_FLAGS		0x07

/* What the host said with its key. The tag covers @sure. */
struct ts_disk_key_notes {
	u8 ukad_len;
	u8 ukad[32];
	struct {
		u8 allow_raw;
		u8 akad_len;
		u8 akad[12];
		u8 reserved[5];
	} sure;
};

struct ts_disk_seal {
	u8 tag[16];
	u8 nonce[12];
	u8 key_check[16];
	struct ts_disk_key_notes notes;
};

#define TS_CRC_SIZE		4
#define TS_MAX_EXTRA		(TS_CRC_SIZE + sizeof(struct ts_disk_seal) + sizeof(__le64))

/* The top two bits of @data_high and of @used_high are the record's flags. */
struct ts_disk_entry {
	__le32 data_low;
	__le32 used_low;
	__le16 data_high;
	__le16 used_high;
	__le32 marks;
};

#define TS_PAGE_ENTRIES		((u32)(TS_PAGE / sizeof(struct ts_disk_entry)))

#define TS_SEG_WRITTEN		0x01	/* not blank */
#define TS_SEG_OPEN		0x02	/* written since the load */
#define TS_SEG_UNKNOWN		0x04	/* was open when the power failed */
#define TS_SEG_CUT		0x08	/* lost its successor: has no EOD */
#define TS_SEG_FLAGS		0x0f

struct ts_disk_segment {
	__le32 count;
	__le16 flags;
	__le16 next;
	__le64 first_block;
	__le64 first_mark;
	__le64 size;
	__le64 index_sum;
	struct ts_disk_entry end;
	__le32 high_data[TS_DATA_EXTENTS - TS_LOW_EXTENTS];
	__le32 data[TS_LOW_EXTENTS];
	__le32 index[TS_INDEX_EXTENTS];
};

#define TS_PAGE_SEGMENTS	((u32)(TS_PAGE / sizeof(struct ts_disk_segment)))

static_assert(sizeof(struct ts_disk_label) == TS_PAGE, "label");
static_assert(sizeof(struct ts_disk_state) == TS_PAGE, "state");
static_assert(sizeof(struct ts_disk_seal) == 96, "seal");
static_assert(sizeof(struct ts_disk_entry) == 16, "entry");
static_assert(sizeof(struct ts_disk_segment) == 256, "segment");

/* What a new cartridge should be. Sizes of zero ask for the default. */
struct ts_blank {
	u32 media;
	u32 flags;
	u64 capacity;
	u64 alp_size;
	u64 early_warning;
	u8 id[16];
	char barcode[TS_BARCODE_SIZE];
};

/* Running totals of a segment, up to and including one record or filemark. */
struct ts_entry {
	u64 data;		/* bytes of the data stream */
	u64 used;		/* bytes of capacity */
	u32 marks;
	u32 flags;		/* of that record alone */
};

/* An ALP or an ordinary partition. */
struct ts_segment {
	u32 count;		/* records and filemarks */
	u16 flags;
	u16 next;
	u16 prev;		/* not stored: derived from @next */
	bool damaged;		/* not stored: its index failed the check */
	u64 first_block;
	u64 first_mark;
	u64 size;
	u64 index_sum;
	u64 checksum;		/* its share of the state's table_sum */
	struct ts_entry end;
	u32 data[TS_DATA_EXTENTS];
	u32 index[TS_INDEX_EXTENTS];
};

/* A parsed cartridge. The caller sets @read and clears the rest. */
struct ts_image {
	int (*read)(struct ts_image *img, void *buf, size_t len, u64 offset);

	const struct ts_media *media;
	u32 nr_segments;
	int stale_copy;		/* the copy that is old or damaged, or -1 */
	bool label_damaged;	/* @label was taken from the state */
	char why[TS_WHY_SIZE];	/* the cause of the last refusal */
	struct ts_disk_label label;
	struct ts_disk_state state;
	union {
		struct ts_disk_state state;
		struct ts_disk_segment segments[TS_PAGE_SEGMENTS];
		struct ts_disk_entry entries[TS_PAGE_ENTRIES];
	} scratch;
	struct ts_segment seg[TS_MAX_SEGMENTS];
};

static inline bool ts_label_has(const struct ts_image *img, u32 flag)
{
	return le32_to_cpu(img->label.flags) & flag;
}

static inline bool ts_state_has(const struct ts_image *img, u32 flag)
{
	return le32_to_cpu(img->state.flags) & flag;
}

/* Lock maps and masks put ALP 0 in the top bit of byte 0. */
static inline bool ts_map_test(const u8 *map, u32 alp)
{
	return map[alp / 8] & (0x80 >> (alp % 8));
}

/* The bytes of the cartridge's own checksum, which ends each record. */
static inline u32 ts_trailer_size(const struct ts_image *img)
{
	return ts_label_has(img, TS_LABEL_CHECKSUMS) ? sizeof(__le64) : 0;
}

/* All the bytes that follow the data of a record with these flags. */
static inline u32 ts_record_extra(const struct ts_image *img, u32 flags)
{
	return (flags & TS_RECORD_CRC ? TS_CRC_SIZE : 0) +
	       (flags & TS_RECORD_SEALED ? sizeof(struct ts_disk_seal) : 0) +
	       ts_trailer_size(img);
}

/* What the partitions of a standard tape share. */
static inline u64 ts_image_capacity(const struct ts_image *img)
{
	return le64_to_cpu(img->state.capacity ? img->state.capacity : img->label.capacity);
}

static inline const char *ts_segment_noun(const struct ts_image *img)
{
	return ts_state_has(img, TS_STATE_ALP) ? "ALP" : "partition";
}

/* layout.c */
u32 ts_media_segments(const struct ts_media *media);
u64 ts_page_checksum(const void *page);
u64 ts_copy_size(u32 nr_segments);
u64 ts_copy_offset(const struct ts_image *img, int copy);
u32 ts_first_unit(const struct ts_image *img);
u32 ts_extent_of(u64 offset);
u64 ts_extent_start(u32 extent);
u64 ts_extent_size(u32 extent);
u64 ts_stream_map(const u32 *extents, u32 nr, u64 offset, u64 *room);
u64 ts_stream_place(struct ts_image *img, u32 *extents, u32 nr, u64 offset, u64 *room);
u64 ts_segment_file_end(const struct ts_segment *seg);
u64 ts_segment_limit(const struct ts_segment *seg);
void ts_segment_add(struct ts_image *img, u32 nr, const struct ts_entry *step,
		    struct ts_disk_entry *d);
void ts_entry_decode(struct ts_entry *e, const struct ts_disk_entry *d);
void ts_entry_encode(struct ts_disk_entry *d, const struct ts_entry *e);
u64 ts_entry_checksum(const struct ts_disk_entry *d, u32 index);
bool ts_entry_follows(const struct ts_image *img, const struct ts_entry *prev,
		      const struct ts_entry *e);
void ts_segment_decode(struct ts_image *img, u32 nr,
		       const struct ts_disk_segment *d);
void ts_segment_encode(struct ts_image *img, u32 nr, struct ts_disk_segment *d);
void ts_state_seal(struct ts_image *img);
void ts_image_format(struct ts_image *img, const u64 *sizes, u32 nr);
int ts_image_blank(struct ts_image *img, const struct ts_blank *blank);
void ts_image_encode(struct ts_image *img, void *buf);
__printf(3, 4) int ts_refuse(char *why, int err, const char *fmt, ...);

/* parse.c */
int ts_parse_label(struct ts_image *img, u64 file_size);
bool ts_label_usable(struct ts_image *img);
int ts_check_state(struct ts_image *img);
bool ts_segment_plausible(const struct ts_image *img, u32 nr);
int ts_check_index(struct ts_image *img, u32 nr);
int ts_image_parse(struct ts_image *img, u64 file_size);
int ts_image_read_index(struct ts_image *img, u32 nr, u32 page,
			struct ts_disk_entry *entries);

#endif
