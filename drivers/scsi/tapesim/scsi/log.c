// SPDX-License-Identifier: GPL-2.0
/* Log pages. The list of pages is [D p.64]. */
#include "command.h"

#define LOG_PCR			0x02
#define LOG_CODE		0x3f
#define LOG_CUMULATIVE		1	/* page control */
#define LOG_ALL_SUBPAGES	0xff
#define LOG_SPF			0x40
#define LOG_TAPE_ALERT		0x2e

#define LOG_COUNTER		0x60	/* parameter control: never saved */
#define LOG_ASCII		0x61
#define LOG_BINARY		0x63

#define LOG_MB			1000000
#define LOG_PARTITION_LEN	8

/* Parameters of page 17h, with a record for each partition */
#define LOG_PARTITION_SIZE	0x0202
#define LOG_PARTITION_USED	0x0203
#define LOG_PARTITION_LEFT	0x0204

/* A page under construction. */
struct ts_log_page {
	struct ts_drive *drive;
	const struct ts_log *log;
	u8 *buf;
	u32 len;
	u16 first;		/* the lowest parameter code that is wanted */
};

static u8 *ts_log_parameter(struct ts_log_page *p, u16 code, u8 control, u8 size)
{
	u8 *at = p->buf + p->len;

	if (code < p->first)
		return NULL;
	put_unaligned_be16(code, at);
	at[2] = control;
	at[3] = size;
	p->len += 4 + size;
	return at + 4;
}

static void ts_log_number(struct ts_log_page *p, u16 code, u8 size, u64 value)
{
	u8 *at = ts_log_parameter(p, code, LOG_COUNTER, size);

	value = min(value, U64_MAX >> (64 - 8 * size));
	for (; at && size; value >>= 8)
		at[--size] = value;
}

static void ts_alert(struct ts_drive *drive, u8 flag)
{
	drive->log.alerts |= BIT_ULL(flag - 1);
}

/* Counts a CHECK CONDITION, and sets the TapeAlert flags that go with it. */
void ts_log_outcome(struct ts_drive *drive, enum ts_sense sense)
{
	if (sense == TS_READ_ERROR || sense == TS_WRITE_ERROR) {
		bool write = sense == TS_WRITE_ERROR;

		drive->log.errors[write]++;
		ts_alert(drive, SSC_ALERT_HARD_ERROR);
		ts_alert(drive, write ? SSC_ALERT_WRITE_FAILURE : SSC_ALERT_READ_FAILURE);
	} else if (sense == TS_WORM_OVERWRITE) {
		ts_alert(drive, SSC_ALERT_WRITE_PROTECT);
		ts_alert(drive, SSC_ALERT_WORM);
	} else if (sense == TS_READ_ONLY_FORMAT) {
		ts_alert(drive, SSC_ALERT_READ_ONLY);
	} else if (sense == TS_WRITE_PROTECTED && ts_ready(drive) &&
		   ts_is_protected(&drive->medium)) {
		ts_alert(drive, SSC_ALERT_WRITE_PROTECT);
	} else if (ts_sense_key(sense) == HARDWARE_ERROR) {
		drive->log.other_errors++;
	}
}

/* No error is ever corrected: parameters 0 to 4 are always 0. */
static void ts_log_errors(struct ts_log_page *p, bool write)
{
	u16 code;

	for (code = 0; code < 5; code++)
		ts_log_number(p, code, 4, 0);
	ts_log_number(p, 5, 8, p->log->host_bytes[write]);
	ts_log_number(p, 6, 4, p->log->errors[write]);
}

static void ts_log_write_errors(struct ts_log_page *p)
{
	ts_log_errors(p, true);
}

static void ts_log_read_errors(struct ts_log_page *p)
{
	ts_log_errors(p, false);
}

static void ts_log_other_errors(struct ts_log_page *p)
{
	ts_log_number(p, 0, 4, p->log->other_errors);
}

static void ts_log_sequential(struct ts_log_page *p)
{
	const struct ts_drive *drive = p->drive;
	u32 partition = ts_ready(drive) ? ts_current_partition(&drive->medium) : 0;

	ts_log_number(p, 0, 8, p->log->host_bytes[1]);
	ts_log_number(p, 1, 8, p->log->tape_bytes[1]);
	ts_log_number(p, 2, 8, p->log->tape_bytes[0]);
	ts_log_number(p, 3, 8, p->log->host_bytes[0]);
	ts_log_number(p, 0x100, 8, 0);	/* no cleaning is needed */
	if (ts_has(drive, TS_HAS_T10000_RULES))	/* [D] the space left, in 4 KiB */
		ts_log_number(p, 0x8000, 4, ts_partition_space(drive, partition).left >> 12);
}

/* What is used is rounded up, so that only an empty partition shows 0. */
static void ts_log_partitions(struct ts_log_page *p, u16 code)
{
	u32 nr = ts_partition_count(&p->drive->medium), i;
	u8 *record = ts_log_parameter(p, code, LOG_BINARY, nr * LOG_PARTITION_LEN);

	for (i = 0; record && i < nr; i++, record += LOG_PARTITION_LEN) {
		struct ts_space space = ts_partition_space(p->drive, i);
		u64 bytes = space.size;

		if (code == LOG_PARTITION_USED)
			bytes = space.used + LOG_MB - 1;
		else if (code == LOG_PARTITION_LEFT)
			bytes = space.left;
		record[0] = LOG_PARTITION_LEN - 1;
		put_unaligned_be16(i, record + 2);
		put_unaligned_be32(div_u64(bytes, LOG_MB), record + 4);
	}
}

static void ts_log_volume(struct ts_log_page *p)
{
	const struct ts_medium *m = &p->drive->medium;
	const struct ts_image *img;
	u8 *field;

	ts_log_number(p, 0x00, 1, ts_ready(p->drive));	/* the page is valid */
	if (!ts_ready(p->drive))
		return;
	img = &m->cart->img;
	ts_log_number(p, 0x01, 4, le32_to_cpu(img->state.load_count));
	ts_log_number(p, 0x10, 8, div_u64(le64_to_cpu(img->state.bytes_written), LOG_MB));
	ts_log_number(p, 0x11, 8, div_u64(le64_to_cpu(img->state.bytes_read), LOG_MB));
	ts_log_number(p, 0x16, 4, div_u64(ts_medium_capacity(m), LOG_MB));
	field = ts_log_parameter(p, 0x40, LOG_ASCII, TS_VOLUME_SERIAL_LEN);
	if (field)
		ts_put_volume_serial(p->drive, field);
	ts_log_number(p, 0x80, 1, ts_is_protected(m));
	ts_log_number(p, 0x81, 1, ts_is_worm(p->drive));
	if (ts_has(p->drive, TS_HAS_PARTITION_LOG))
		ts_log_partitions(p, LOG_PARTITION_SIZE);
	ts_log_partitions(p, LOG_PARTITION_USED);
	if (ts_has(p->drive, TS_HAS_PARTITION_LOG))
		ts_log_partitions(p, LOG_PARTITION_LEFT);
}

static void ts_log_alerts(struct ts_log_page *p)
{
	u16 flag;

	for (flag = 1; flag <= 64; flag++)
		ts_log_number(p, flag, 1, (p->log->alerts >> (flag - 1)) & 1);
}

/*
 * [D p.76] In MiB: 1 is what remains and 3 the maximum. 2 and 4, for partition 1,
 * are [P]. The D lists all of its ten partitions [D]; their codes are [P].
 */
static void ts_log_capacity(struct ts_log_page *p)
{
	const struct ts_drive *drive = p->drive;
	u32 nr = ts_own_media(drive)->partitions, i;

	for (i = 0; i < 2; i++)
		ts_log_number(p, 1 + i, 4, ts_partition_space(drive, i).left >> 20);
	for (i = 0; i < 2; i++)
		ts_log_number(p, 3 + i, 4, ts_partition_space(drive, i).size >> 20);
	if (!ts_has(drive, TS_HAS_T10000_RULES) || nr <= 2)
		return;
	for (i = 0; i < nr; i++)
		ts_log_number(p, 0x100 + i, 4, ts_partition_space(drive, i).left >> 20);
	for (i = 0; i < nr; i++)
		ts_log_number(p, 0x200 + i, 4, ts_partition_space(drive, i).size >> 20);
}

static const struct {
	u8 code;
	void (*fill)(struct ts_log_page *p);
} ts_log_pages[] = {
	{ 0x02, ts_log_write_errors },
	{ 0x03, ts_log_read_errors },
	{ 0x06, ts_log_other_errors },
	{ 0x0c, ts_log_sequential },
	{ 0x17, ts_log_volume },
	{ LOG_TAPE_ALERT, ts_log_alerts },
	{ 0x31, ts_log_capacity },
};

/* The list of pages: codes alone, or each with its subpage. */
static void ts_log_list(struct ts_log_page *p, bool subpages)
{
	u32 i;

	p->len += subpages ? 4 : 1;
	if (subpages) {
		p->buf[0] |= LOG_SPF;
		p->buf[1] = LOG_ALL_SUBPAGES;
		p->buf[7] = LOG_ALL_SUBPAGES;
	}
	for (i = 0; i < ARRAY_SIZE(ts_log_pages); i++) {
		p->buf[p->len] = ts_log_pages[i].code;
		p->len += 1 + subpages;
	}
}

static enum ts_sense ts_log_build(struct ts_cmd *cmd, struct ts_log_page *p)
{
	u8 code = cmd->cdb[2] & LOG_CODE, subpage = cmd->cdb[3];
	u32 i;

	if (subpage && (code || subpage != LOG_ALL_SUBPAGES))
		return ts_bad_cdb(cmd, 3);
	p->buf[0] = code;
	if (!code) {
		ts_log_list(p, subpage);
		return TS_GOOD;
	}
	for (i = 0; i < ARRAY_SIZE(ts_log_pages); i++) {
		if (ts_log_pages[i].code == code) {
			ts_log_pages[i].fill(p);
			return p->len > 4 ? TS_GOOD : ts_bad_cdb(cmd, 5);
		}
	}
	return ts_bad_cdb_bits(cmd, 2, LOG_CODE);
}

/*
 * There are no thresholds and all defaults are 0. TapeAlert ignores the page
 * control, and reading a flag clears it.
 */
enum ts_sense ts_log_sense(struct ts_cmd *cmd)
{
	static const struct ts_log zeros;
	struct ts_drive *drive = cmd->drive;
	bool alerts = (cmd->cdb[2] & LOG_CODE) == LOG_TAPE_ALERT;
	struct ts_log_page p = {
		.drive = drive,
		.log = alerts || cmd->cdb[2] >> 6 == LOG_CUMULATIVE ? &drive->log : &zeros,
		.buf = ts_reply_buffer(cmd),
		.len = 4,
		.first = get_unaligned_be16(cmd->cdb + 5),
	};
	enum ts_sense sense = ts_log_build(cmd, &p);
	u32 at;

	if (sense)
		return sense;
	put_unaligned_be16(p.len - 4, p.buf + 2);
	sense = ts_reply(cmd, p.len, get_unaligned_be16(cmd->cdb + 7));
	for (at = 4; alerts && at + 5 <= cmd->transferred; at += 5)
		drive->log.alerts &= ~BIT_ULL(get_unaligned_be16(p.buf + at) - 1);
	return sense;
}

/* No parameter can be set. PCR, or asking for default values, clears them. */
enum ts_sense ts_log_select(struct ts_cmd *cmd)
{
	if ((cmd->cdb[1] & LOG_PCR) || cmd->cdb[2] >> 6 == 3)
		memset(&cmd->drive->log, 0, sizeof(cmd->drive->log));
	return TS_GOOD;
}
