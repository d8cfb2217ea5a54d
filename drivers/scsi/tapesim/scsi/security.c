// SPDX-License-Identifier: GPL-2.0
/*
 * SECURITY PROTOCOL IN and OUT: SSC's tape data encryption. The list of pages is
 * [D] for the T10000. Their layouts are SSC's, and what the drive offers in them is [P].
 */
#include <linux/bitfield.h>

#include "command.h"

#define PROTOCOL_INFORMATION	0x00
#define PROTOCOL_ENCRYPTION	0x20

#define PAGE_PROTOCOLS		0x0000
#define PAGE_CERTIFICATE	0x0001
#define PAGE_IN_SUPPORT		0x0000
#define PAGE_OUT_SUPPORT	0x0001
#define PAGE_CAPABILITIES	0x0010
#define PAGE_KEY_FORMATS	0x0011
#define PAGE_MANAGEMENT		0x0012
#define PAGE_STATUS		0x0020
#define PAGE_NEXT_BLOCK		0x0021
#define PAGE_SET_ENCRYPTION	0x0010
#define PAGE_HEADER		4

#define ALGORITHM_INDEX		1
#define ALGORITHM_AES_256_GCM	0x00010014

#define SCOPE_PUBLIC		0
#define SCOPE_ALL_HOSTS		2
#define MODE_ENCRYPT		2

/* Byte offsets in the Set Data Encryption page, and the bits of its byte 5 */
#define SET_SCOPE		4
#define SET_FLAGS		5
#define SET_ENCRYPTION		6
#define SET_DECRYPTION		7
#define SET_ALGORITHM		8
#define SET_KEY_FORMAT		9
#define SET_KEY_LENGTH		18
#define SET_KEY			20
#define SET_CEEM		0xc0
#define SET_RDMC		0x30
#define SET_CKOD		0x04

#define CEEM_EXTERNAL		3
#define RDMC_RESERVED		1
#define RDMC_ALLOW_RAW		2

/* Key-associated data: the host's notes on a key */
#define KAD_UNAUTHENTICATED	0
#define KAD_AUTHENTICATED	1
#define KAD_HEADER		4
#define KAD_CANNOT_BE_CHECKED	1
#define KAD_NOT_CHECKED		2

#define BLOCK_UNKNOWN		1
#define BLOCK_NOT_A_RECORD	2
#define BLOCK_PLAIN		3
#define BLOCK_DECRYPTABLE	5
#define BLOCK_LOCKED		6

/* Each of these fills in a zeroed page after its header, and returns the page's length. */
struct ts_security_page {
	u16 code;
	u32 (*fill)(struct ts_drive *drive, u8 *page);
};

static u32 ts_page_in_support(struct ts_drive *drive, u8 *page);

static u32 ts_page_out_support(struct ts_drive *drive, u8 *page)
{
	put_unaligned_be16(PAGE_SET_ENCRYPTION, page + PAGE_HEADER);
	return PAGE_HEADER + 2;
}

static u32 ts_page_capabilities(struct ts_drive *drive, u8 *page)
{
	const struct ts_disk_key_notes *notes = &drive->cipher.settings.notes;
	u8 *algorithm = page + 20;

	page[4] = 0x01;			/* the host may set the parameters */
	algorithm[0] = ALGORITHM_INDEX;
	put_unaligned_be16(20, algorithm + 2);
	algorithm[4] = 0x3a;		/* has a MAC, knows plain records, decrypts, encrypts */
	algorithm[5] = 0x10;		/* the drive makes the nonce */
	if (ts_ready(drive)) {
		algorithm[4] |= 0x80;	/* suits this cartridge */
		algorithm[5] |= 0x80;	/* and this position */
	}
	put_unaligned_be16(sizeof(notes->ukad), algorithm + 6);
	put_unaligned_be16(sizeof(notes->sure.akad), algorithm + 8);
	put_unaligned_be16(TS_KEY_SIZE, algorithm + 10);
	algorithm[12] = 0x08;		/* raw reads only if the writer allowed them */
	put_unaligned_be32(ALGORITHM_AES_256_GCM, algorithm + 20);
	return 20 + 24;
}

/* The only format is 0, the key itself. */
static u32 ts_page_key_formats(struct ts_drive *drive, u8 *page)
{
	return PAGE_HEADER + 1;
}

static u32 ts_page_management(struct ts_drive *drive, u8 *page)
{
	page[5] = SET_CKOD;
	page[7] = BIT(SCOPE_ALL_HOSTS) | BIT(SCOPE_PUBLIC);
	return 16;
}

static u32 ts_put_kad(u8 *kad, u8 type, u8 checked, const u8 *text, u32 len)
{
	if (!len)
		return 0;
	kad[0] = type;
	kad[1] = checked;
	put_unaligned_be16(len, kad + 2);
	memcpy(kad + KAD_HEADER, text, len);
	return KAD_HEADER + len;
}

/* Notes that come from the file may have any lengths. */
static u32 ts_put_notes(u8 *at, const struct ts_disk_key_notes *notes, bool from_tape)
{
	u32 len = ts_put_kad(at, KAD_UNAUTHENTICATED, from_tape ? KAD_CANNOT_BE_CHECKED : 0,
			     notes->ukad, min_t(u32, notes->ukad_len, sizeof(notes->ukad)));

	return len + ts_put_kad(at + len, KAD_AUTHENTICATED, from_tape ? KAD_NOT_CHECKED : 0,
				notes->sure.akad,
				min_t(u32, notes->sure.akad_len, sizeof(notes->sure.akad)));
}

static u32 ts_page_status(struct ts_drive *drive, u8 *page)
{
	const struct ts_cipher_settings *settings = &drive->cipher.settings;

	if (settings->encrypt || settings->decryption) {
		page[4] = SCOPE_ALL_HOSTS << 5 | SCOPE_ALL_HOSTS;
		page[7] = ALGORITHM_INDEX;
	}
	page[5] = settings->encrypt ? MODE_ENCRYPT : 0;
	page[6] = settings->decryption;
	put_unaligned_be32(drive->cipher.instance, page + 8);
	page[12] = 0x10 | settings->mode_check << 1;	/* only hosts control the parameters */
	if (settings->encrypt && !settings->notes.sure.allow_raw)
		page[12] |= 0x01;
	return 24 + ts_put_notes(page + 24, &settings->notes, false);
}

/* Returns the status of the next object. @seal is filled in if it is encrypted. */
static u8 ts_next_block_status(struct ts_drive *drive, struct ts_disk_seal *seal)
{
	struct ts_record rec;
	enum ts_sense sense;

	/* SSC's answer at EOD is "unknown", on which stenc 1.0.7 frees its reply twice. */
	if (ts_medium_at_eod(&drive->medium))
		return drive->strict ? BLOCK_UNKNOWN : BLOCK_NOT_A_RECORD;
	sense = ts_medium_peek(&drive->medium, &rec);
	if (sense)
		return sense == TS_FILEMARK ? BLOCK_NOT_A_RECORD : BLOCK_UNKNOWN;
	if (!(rec.flags & TS_RECORD_SEALED))
		return BLOCK_PLAIN;
	if (ts_read_seal(drive, &rec, seal))
		return BLOCK_UNKNOWN;
	return ts_cipher_check_key(&drive->cipher, seal) ? BLOCK_LOCKED : BLOCK_DECRYPTABLE;
}

static u32 ts_page_next_block(struct ts_drive *drive, u8 *page)
{
	struct ts_disk_seal seal = { 0 };
	u8 status = ts_next_block_status(drive, &seal);

	put_unaligned_be64(ts_block(&drive->medium), page + 4);
	page[12] = status;
	if (status != BLOCK_DECRYPTABLE && status != BLOCK_LOCKED)
		return 16;
	page[13] = ALGORITHM_INDEX;
	page[14] = !seal.notes.sure.allow_raw;
	return 16 + ts_put_notes(page + 16, &seal.notes, true);
}

static const struct ts_security_page ts_security_pages[] = {
	{ PAGE_IN_SUPPORT, ts_page_in_support },
	{ PAGE_OUT_SUPPORT, ts_page_out_support },
	{ PAGE_CAPABILITIES, ts_page_capabilities },
	{ PAGE_KEY_FORMATS, ts_page_key_formats },
	{ PAGE_MANAGEMENT, ts_page_management },
	{ PAGE_STATUS, ts_page_status },
	{ PAGE_NEXT_BLOCK, ts_page_next_block },
};

static u32 ts_page_in_support(struct ts_drive *drive, u8 *page)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(ts_security_pages); i++)
		put_unaligned_be16(ts_security_pages[i].code, page + PAGE_HEADER + 2 * i);
	return PAGE_HEADER + 2 * i;
}

static enum ts_sense ts_security_information(struct ts_cmd *cmd, u16 code, u32 allocation)
{
	u8 *page = ts_reply_buffer(cmd);

	if (code == PAGE_CERTIFICATE)	/* there is none, so its length is 0 */
		return ts_reply(cmd, 4, allocation);
	if (code != PAGE_PROTOCOLS)
		return ts_bad_cdb(cmd, 2);
	put_unaligned_be16(2, page + 6);
	page[8] = PROTOCOL_INFORMATION;
	page[9] = PROTOCOL_ENCRYPTION;
	return ts_reply(cmd, 10, allocation);
}

enum ts_sense ts_security_in(struct ts_cmd *cmd)
{
	u32 allocation = get_unaligned_be32(cmd->cdb + 6), len;
	u16 code = get_unaligned_be16(cmd->cdb + 2);
	struct ts_drive *drive = cmd->drive;
	size_t i = 0;
	u8 *page;

	if (cmd->cdb[1] == PROTOCOL_INFORMATION)
		return ts_security_information(cmd, code, allocation);
	if (cmd->cdb[1] != PROTOCOL_ENCRYPTION)
		return ts_bad_cdb(cmd, 1);
	while (i < ARRAY_SIZE(ts_security_pages) && ts_security_pages[i].code != code)
		i++;
	if (i == ARRAY_SIZE(ts_security_pages))
		return ts_bad_cdb(cmd, 2);
	if (code == PAGE_NEXT_BLOCK && !ts_ready(drive))
		return ts_check_ready(drive);

	page = ts_reply_buffer(cmd);
	len = ts_security_pages[i].fill(drive, page);
	put_unaligned_be16(code, page);
	put_unaligned_be16(len - PAGE_HEADER, page + 2);
	return ts_reply(cmd, len, allocation);
}

/* Takes the descriptors in bytes @at to @end. Returns the offset of a bad one, or 0. */
static u32 ts_take_notes(const u8 *page, u32 at, u32 end, struct ts_disk_key_notes *notes)
{
	int last_type = -1;

	while (at < end) {
		u8 type = page[at];
		u32 len;

		if (at + KAD_HEADER > end || type <= last_type)
			return at;
		len = get_unaligned_be16(page + at + 2);
		if (at + KAD_HEADER + len > end)
			return at + 2;
		if (type == KAD_UNAUTHENTICATED && len <= sizeof(notes->ukad)) {
			memcpy(notes->ukad, page + at + KAD_HEADER, len);
			notes->ukad_len = len;
		} else if (type == KAD_AUTHENTICATED && len <= sizeof(notes->sure.akad)) {
			memcpy(notes->sure.akad, page + at + KAD_HEADER, len);
			notes->sure.akad_len = len;
		} else {
			return at;
		}
		last_type = type;
		at += KAD_HEADER + len;
	}
	return 0;
}

/* Takes the bytes before the key. Returns the offset of a bad one, or 0. */
static u32 ts_take_modes(const struct ts_drive *drive, const u8 *page,
			 struct ts_cipher_settings *settings)
{
	u8 flags = page[SET_FLAGS], raw = FIELD_GET(SET_RDMC, flags);
	u8 algorithm = page[SET_ALGORITHM];

	settings->encrypt = page[SET_ENCRYPTION] == MODE_ENCRYPT;
	settings->decryption = page[SET_DECRYPTION];
	settings->clear_on_unload = flags & SET_CKOD;
	settings->mode_check = FIELD_GET(SET_CEEM, flags);
	settings->notes.sure.allow_raw = raw == RDMC_ALLOW_RAW;

	if (page[SET_SCOPE] != SCOPE_ALL_HOSTS << 5)
		return SET_SCOPE;
	if ((flags & ~(SET_CEEM | SET_RDMC | SET_CKOD)) || raw == RDMC_RESERVED ||
	    settings->mode_check == CEEM_EXTERNAL || (settings->clear_on_unload && !drive->loaded))
		return SET_FLAGS;
	if (page[SET_ENCRYPTION] && !settings->encrypt)
		return SET_ENCRYPTION;
	if (page[SET_DECRYPTION] > TS_DECRYPT_MIXED)
		return SET_DECRYPTION;
	if (!settings->encrypt && !settings->decryption)
		return 0;
	/* stenc asks for algorithm 0 unless it is told another. */
	if (algorithm != ALGORITHM_INDEX && (algorithm || drive->strict))
		return SET_ALGORITHM;
	return page[SET_KEY_FORMAT] ? SET_KEY_FORMAT : 0;
}

static enum ts_sense ts_set_encryption(struct ts_cmd *cmd, const u8 *page, u32 len)
{
	u32 end = PAGE_HEADER + get_unaligned_be16(page + 2);
	u32 notes_at = SET_KEY + get_unaligned_be16(page + SET_KEY_LENGTH), bad;
	struct ts_cipher_settings settings = { 0 };
	bool needs_key;

	if (len < end)
		return TS_BAD_LIST_LENGTH;
	if (get_unaligned_be16(page) != PAGE_SET_ENCRYPTION)
		return ts_bad_parameter(cmd, 0);
	if (end < SET_KEY)
		return ts_bad_parameter(cmd, 2);
	/* The host asks to use what all hosts share, and there is nothing else. */
	if (page[SET_SCOPE] == SCOPE_PUBLIC << 5)
		return TS_GOOD;
	bad = ts_take_modes(cmd->drive, page, &settings);
	if (bad)
		return ts_bad_parameter(cmd, bad);

	needs_key = settings.encrypt || settings.decryption > TS_DECRYPT_RAW;
	if (notes_at > end || (needs_key && notes_at != SET_KEY + TS_KEY_SIZE))
		return ts_bad_parameter(cmd, SET_KEY_LENGTH);
	if (!settings.encrypt && notes_at < end)
		return ts_bad_parameter(cmd, notes_at);
	bad = ts_take_notes(page, notes_at, end, &settings.notes);
	if (bad)
		return ts_bad_parameter(cmd, bad);
	return ts_cipher_set(&cmd->drive->cipher, &settings, needs_key ? page + SET_KEY : NULL);
}

enum ts_sense ts_security_out(struct ts_cmd *cmd)
{
	u32 len = get_unaligned_be32(cmd->cdb + 6);
	struct ts_drive *drive = cmd->drive;
	enum ts_sense sense;

	if (cmd->cdb[1] != PROTOCOL_ENCRYPTION)
		return ts_bad_cdb(cmd, 1);
	if (get_unaligned_be16(cmd->cdb + 2) != PAGE_SET_ENCRYPTION)
		return ts_bad_cdb(cmd, 2);
	if (!len)
		return TS_GOOD;
	sense = ts_fetch(cmd, len);
	if (!sense)
		sense = ts_set_encryption(cmd, drive->buf, len);
	memzero_explicit(drive->buf, sizeof(drive->buf));
	return sense;
}
