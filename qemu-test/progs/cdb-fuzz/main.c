// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: cdb-fuzz SG-DEVICE SEED COMMANDS
 *
 * Send damaged commands and parameter lists to a simulated drive, whose
 * cartridge they overwrite. Every answer must be well formed, and neither a
 * rejected command nor a question may change anything.
 */
#include <scsi/sg.h>

#include "cdb-fuzz.h"

#define GOOD			0x00
#define CHECK_CONDITION		0x02
#define RESERVATION_CONFLICT	0x18
#define NOT_READY		2
#define ILLEGAL_REQUEST		5
#define UNIT_ATTENTION		6
#define DATA_PROTECT		7
#define SECURITY_ERROR		0x74
#define BEFORE_VOLUME		0x3b0c

static uint64_t rng;
static unsigned long seed, step;
static int fd;
static struct command fuzzed;

static struct {
	unsigned long good, rejected, bad_list, other, replayed;
} count;

uint32_t below(uint32_t limit)
{
	return next_random(&rng) % limit;
}

static void dump(const char *label, const uint8_t *bytes, size_t len)
{
	size_t i;

	fprintf(stderr, "%s:", label);
	for (i = 0; i < len && i < 64; i++)
		fprintf(stderr, " %02x", bytes[i]);
	fprintf(stderr, "\n");
}

static void check(bool ok, const struct command *c, const char *what)
{
	if (ok)
		return;
	dump("CDB", c->cdb, c->cdb_len);
	dump(c->out ? "data out" : "data in", c->data, c->len);
	dump("sense", c->sense, c->sense_len);
	errx(1, "seed %lu, command %lu: %s (status %02x, buffer %u, residual %d)", seed, step,
	     what, c->status, c->len, c->resid);
}

static int key(const struct command *c)
{
	return c->status == CHECK_CONDITION ? c->sense[2] & 0x0f : -1;
}

static unsigned int be16(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static void check_sense(const struct command *c)
{
	const uint8_t *s = c->sense;

	check(c->sense_len >= 18 && (s[0] & 0x7e) == 0x70 && c->sense_len == 8 + s[7], c,
	      "not fixed-format sense data");
	check(key(c) != 3 && key(c) != 0xb && (key(c) != 4 || be16(&s[12]) == 0x1001), c,
	      "a fault that nobody injected");
	check(be16(&s[12]) || s[2] & 0xe0, c, "sense data that says nothing");
	if (key(c) == ILLEGAL_REQUEST && s[15] & 0x80)
		check(be16(&s[16]) < (s[15] & 0x40 ? sizeof(c->cdb) : c->len), c,
		      "the field pointer points outside");
}

/* With one host, only these can meet a conflict. */
static bool is_about_reservations(const struct command *c)
{
	static const uint8_t opcodes[] = { 0x16, 0x17, 0x56, 0x57, 0x5e, 0x5f };

	return memchr(opcodes, c->cdb[0], sizeof(opcodes));
}

/* Every command is checked, also those that the checks themselves send. */
void send_command(struct command *c)
{
	struct sg_io_hdr io = {
		.interface_id = 'S', .cmdp = c->cdb, .cmd_len = c->cdb_len,
		.dxfer_direction = !c->len ? SG_DXFER_NONE :
				   c->out ? SG_DXFER_TO_DEV : SG_DXFER_FROM_DEV,
		.dxferp = c->data, .dxfer_len = c->len,
		.sbp = c->sense, .mx_sb_len = sizeof(c->sense), .timeout = 60000,
	};
	const long allowed = allocation_length(c);

	check(!try_ioctl(fd, SG_IO, &io), c, "SG_IO failed");
	c->status = io.status;
	c->resid = io.resid;
	c->sense_len = io.sb_len_wr;

	check(!io.host_status, c, "a transport error");
	check(c->status == GOOD || c->status == CHECK_CONDITION ||
	      (c->status == RESERVATION_CONFLICT && is_about_reservations(c)), c,
	      "an unexpected status");
	check(c->resid >= 0 && c->resid <= (int)c->len, c, "the residual is out of range");
	check(c->out || allowed < 0 || c->len - c->resid <= allowed, c,
	      "more data than the allocation length");
	if (c->status == CHECK_CONDITION)
		check_sense(c);
}

static bool is_rejected(const struct command *c)
{
	/* A READ or VERIFY may have passed some records before one that needs a key. */
	if (key(c) == DATA_PROTECT)
		return c->sense[12] != SECURITY_ERROR;
	return c->status == RESERVATION_CONFLICT || key(c) == NOT_READY ||
	       (key(c) == ILLEGAL_REQUEST && be16(&c->sense[12]) != BEFORE_VOLUME);
}

static uint64_t mix(uint64_t hash, const uint8_t *bytes, size_t len)
{
	while (len--)
		hash = (hash ^ *bytes++) * 0x100000001b3ULL;
	return hash;
}

/* Ask, and add the answer or the refusal to @hash. */
static uint64_t ask(uint64_t hash, struct command *c)
{
	send_command(c);
	hash = mix(hash, c->sense, c->status ? 14 : 0);
	return mix(hash, c->data, c->len - c->resid);
}

/* The position, the reservations, and every mode page, which includes format, locks and links */
static uint64_t snapshot(void)
{
	struct command position = { .cdb = { 0x34, 6 }, .cdb_len = 10, .len = 32 };
	struct command pages = { .cdb = { 0x5a, 0, 0x3f, 0xff, [7] = 0x10 }, .cdb_len = 10,
				 .len = 4096 };
	struct command alp = { .cdb = { 0x34, [9] = 0x40 }, .cdb_len = 10, .len = 8 };
	struct command reservations = { .cdb = { 0x5e, 3, [8] = 128 }, .cdb_len = 10, .len = 128 };

	return ask(ask(ask(ask(1, &position), &pages), &alp), &reservations);
}

/* What the next blocks hold. A write or an erase would have cut them off. */
static uint64_t data_ahead(void)
{
	struct command position = { .cdb = { 0x34 }, .cdb_len = 10, .len = 20 };
	struct command locate = { .cdb = { 0x2b }, .cdb_len = 10 };
	uint64_t hash = 1;
	int i;

	send_command(&position);
	for (i = 0; i < 3; i++) {
		struct command read = { .cdb = { 0x08, 0, 0, MAX_DATA >> 8 }, .cdb_len = 6,
					.len = MAX_DATA };

		hash = ask(hash, &read);
	}
	memcpy(&locate.cdb[3], &position.data[4], 4);
	send_command(&locate);
	return hash;
}

static void replay_rejected(void)
{
	const uint64_t before = data_ahead();

	send_command(&fuzzed);
	if (!is_rejected(&fuzzed))
		return;
	check(data_ahead() == before, &fuzzed, "a rejected command changed the data");
	count.replayed++;
}

static void plain(uint8_t opcode, uint8_t byte4)
{
	struct command c = { .cdb = { opcode, [4] = byte4 }, .cdb_len = 6 };

	do
		send_command(&c);
	while (key(&c) == UNIT_ATTENTION);
}

/* Come back to a loaded and writable tape. A drive without ALP refuses the rest. */
static void refresh(void)
{
	struct command c;

	plain(0x1b, 1);
	plain(0x01, 0);
	if (below(2)) {
		make_alp_select(&c, 1, 0);
		send_command(&c);
	}
	make_alp_select(&c, 3, 0xfe);
	send_command(&c);
}

/* Returns true if the command was entitled to change something. */
static bool fuzz_one(uint64_t before)
{
	generate(&fuzzed);
	send_command(&fuzzed);

	if (fuzzed.status == GOOD)
		count.good++;
	else if (is_rejected(&fuzzed))
		count.rejected++;
	else
		count.other++;
	count.bad_list += key(&fuzzed) == ILLEGAL_REQUEST && fuzzed.sense[12] == 0x26;

	if (!is_rejected(&fuzzed) && !is_query(&fuzzed))
		return true;
	check(snapshot() == before, &fuzzed, "a question or a rejected command changed something");
	if (is_query(&fuzzed) || below(4))
		return false;
	replay_rejected();
	return true;
}

int main(int argc, char **argv)
{
	unsigned long commands;
	uint64_t state = 0;
	bool changed = true;

	if (argc != 4)
		errx(2, "usage: cdb-fuzz SG-DEVICE SEED COMMANDS");
	fd = must_open(argv[1], O_RDWR);
	seed = parse_number(argv[2]);
	commands = parse_number(argv[3]);
	rng = seed;

	for (step = 0; step < commands; step++) {
		if (step % 100 == 0) {
			refresh();
			changed = true;
		}
		if (changed) {
			plain(0x00, 0);
			state = snapshot();
		}
		changed = fuzz_one(state);
	}

	printf("seed %lu: %lu good, %lu rejected (%lu for their list, %lu replayed), %lu other\n",
	       seed, count.good, count.rejected, count.bad_list, count.replayed, count.other);
	if (!count.good || !count.bad_list || !count.replayed || !count.other)
		errx(1, "some kind of answer never came");
	return 0;
}
