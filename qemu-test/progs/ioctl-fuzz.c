// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: ioctl-fuzz owner|reader DEVICE SEED CALLS
 *
 * Make random ioctls on the ALP cartridge of a T10000C, most of them spoilt in
 * one way. A spoilt call must fail with its own errno before any command goes
 * to the drive. A sound one may fail, but its reply must be well formed.
 * "reader" runs without root, on a read-only descriptor. This file is also
 * built as the 32-bit program ioctl-fuzz32.
 */
#include "checks.h"

#define ALPS		480
#define FIRST_FREE_NR	(_IOC_NR(MTALPSETTINGS) + 1)
#define MTWEOFI		35
#define MAX_COUNT	0x7fffff	/* of SPACE, a signed 24-bit field */

union arg {
	uint32_t flags;
	struct mt_alp_status status;
	struct mt_alp_mode mode;
	struct mt_alp_mask mask;
	struct mt_alp_locks locks;
	struct mt_alp_locate locate;
	struct mt_alp_newvol newvol;
	struct mt_alp_links links;
	struct mt_ssa_search search;
	struct mt_alp_layout layout;
	struct mt_alp_cartridge cartridge;
	struct mt_alp_space space;
	struct mt_alp_settings settings;
	uint8_t bytes[sizeof(struct mt_alp_links)];
};

#define CALL(cmd, type, flags) \
	{ #cmd, cmd, flags, offsetof(struct type, result), offsetof(struct type, padding) }

static const struct call {
	const char *name;
	unsigned int cmd;
	uint32_t flags;
	size_t result;
	size_t padding;
} calls[] = {
	CALL(MTALPSTATUS, mt_alp_status, MT_ALP_STATUS_PARTITION),
	CALL(MTALPMODE, mt_alp_mode, MT_ALP_MODE_ERASE),
	CALL(MTALPMASK, mt_alp_mask, MT_ALP_MAP_SET | MT_ALP_MAP_RESTORE | MT_ALP_MAP_UNTIL_CLOSE |
	     MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_CLEAR),
	CALL(MTALPLOCKS, mt_alp_locks, MT_ALP_MAP_SET),
	CALL(MTALPLOCATE, mt_alp_locate, MT_ALP_LOCATE_BLOCK | MT_ALP_LOCATE_PARTITION |
	     MT_ALP_LOCATE_OVERWRITE | MT_ALP_LOCATE_END),
	CALL(MTALPNEWVOL, mt_alp_newvol, 0),
	CALL(MTALPLINKS, mt_alp_links, 0),
	CALL(MTSSASEARCH, mt_ssa_search, MT_SSA_AT_OFFSET | MT_SSA_STOP_AT_FILEMARK |
	     MT_SSA_INTERRUPTIBLE | MT_SSA_PARTITION),
	CALL(MTALPLAYOUT, mt_alp_layout, MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE),
	CALL(MTALPCARTRIDGE, mt_alp_cartridge, 0),
	CALL(MTALPSPACE, mt_alp_space, 0),
	CALL(MTALPSETTINGS, mt_alp_settings, 0),
};

static uint64_t rng;
static unsigned long seed, step;
static int fd, counter_fd;
static uint8_t *arena_end, *read_only;
static unsigned long succeeded[ARRAY_SIZE(calls)];

static uint32_t below(uint32_t limit)
{
	return next_random(&rng) % limit;
}

static void check(bool ok, const char *name, const char *what, int err)
{
	if (!ok)
		errx(1, "seed %lu, call %lu, %s: %s (%s)", seed, step, name, what, errno_name(err));
}

/* The midlayer's count of commands sent to the drive */
static unsigned long commands_sent(void)
{
	char text[32] = "";

	if (pread(counter_fd, text, sizeof(text) - 1, 0) < 1)
		err(1, "iorequest_cnt");
	return strtoul(text, NULL, 0);
}

/* Make a call that must fail with @want, and send nothing. */
static void refused(const char *name, unsigned int cmd, void *arg, int want)
{
	const unsigned long before = commands_sent();
	const int err = try_ioctl(fd, cmd, arg);

	check(err == want, name, "wrong answer to a spoilt call", err);
	check(commands_sent() == before, name, "a spoilt call reached the drive", err);
}

static void random_map(uint8_t *map, unsigned int bits)
{
	memset(map, 0, MT_ALP_MAP_BYTES);
	while (bits--)
		map_add(map, below(4) ? below(6) : below(ALPS));
}

static uint32_t random_mask_flags(void)
{
	static const uint32_t actions[] = { 0, MT_ALP_MAP_SET, MT_ALP_MAP_RESTORE };
	uint32_t flags = actions[below(ARRAY_SIZE(actions))];

	if (!below(8))
		return MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_CLEAR;
	if (flags && !below(4))
		flags |= MT_ALP_MAP_UNTIL_CLOSE;
	return below(4) ? flags : flags | MT_ALP_MAP_PARTITIONS;
}

static void random_layout(struct mt_alp_layout *layout)
{
	layout->flags = below(2) ? MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE : 0;
	if (!layout->flags)
		return;
	layout->count = 1 + below(below(4) ? 2 : MT_ALP_MAX_PARTITIONS);
	for (uint32_t i = 0; i < MT_ALP_MAX_PARTITIONS; i++)
		layout->size[i] = i < layout->count ? 1ULL << below(below(4) ? 27 : 64) : 0;
	layout->size[below(layout->count)] = MT_ALP_SIZE_REST;
}

/* DIV stays off, since it would change what a block is. */
static void random_settings(struct mt_alp_settings *settings)
{
	settings->change = below(MT_ALP_SETTING_BIT(MT_ALP_SETTING_ENCRYPTION));
	settings->value[MT_ALP_SETTING_DIV] = 0;
	settings->value[MT_ALP_SETTING_APPEND_ONLY] = !below(8);
	settings->value[MT_ALP_SETTING_EARLY_WARNING] = below(8) ? 0 : below(65536);
	settings->value[MT_ALP_SETTING_BUFFERED] = below(8) ? 1 : below(8);
	settings->value[MT_ALP_SETTING_COMPRESSION] = below(2);
}

/* Everything that is not an input field is junk. */
static void make_sound(const struct call *c, union arg *a)
{
	memset(a, 1 + below(255), c->padding);
	memset(&a->bytes[c->padding], 0, sizeof(*a) - c->padding);
	a->flags = next_random(&rng) & c->flags;

	switch (c->cmd) {
	case MTALPMODE:
		a->flags = MT_ALP_MODE_ERASE;
		a->mode.format = below(8) ? MT_ALP_FORMAT_ALP : MT_ALP_FORMAT_STANDARD;
		break;
	case MTALPMASK:
		a->flags = random_mask_flags();
		random_map(a->mask.map, below(16));
		break;
	case MTALPLOCKS:
		random_map(a->locks.map, below(2));
		break;
	case MTALPLOCATE:
		a->locate.alp = below(4) ? below(3) : below(MT_ALP_MAX);
		if (below(2))
			a->flags &= MT_ALP_LOCATE_BLOCK;
		a->locate.block = 0;
		if (a->flags & MT_ALP_LOCATE_BLOCK)
			a->locate.block = (uint64_t)below(4) << (below(4) ? 0 : below(63));
		break;
	case MTALPNEWVOL:
		a->newvol.alp = below(4) ? below(3) : below(MT_ALP_MAX);
		break;
	case MTSSASEARCH:
		a->search.length = 1 + below(below(2) ? 4 : MT_SSA_MAX_PATTERN);
		a->search.offset = a->flags & MT_SSA_AT_OFFSET ? MT_SSA_MAX_OFFSET >> below(25) : 0;
		break;
	case MTALPLAYOUT:
		random_layout(&a->layout);
		break;
	case MTALPSPACE:
		a->space.partition = below(4) ? below(2) : next_random(&rng);
		break;
	case MTALPSETTINGS:
		random_settings(&a->settings);
		break;
	}
}

/* A number above @limit, often just above or at the very top */
static uint32_t above(uint32_t limit)
{
	return below(2) ? limit + 1 + below(2) : UINT32_MAX - (below(UINT32_MAX - limit) >> below(32));
}

static void spoil_layout(struct mt_alp_layout *layout)
{
	*layout = (struct mt_alp_layout){
		.flags = MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE,
		.count = 2, .size = { 1 << 20, MT_ALP_SIZE_REST },
	};
	switch (below(5)) {
	case 0:
		layout->flags = below(2) ? MT_ALP_LAYOUT_SET : MT_ALP_LAYOUT_ERASE;
		break;
	case 1:
		layout->count = below(4) ? above(MT_ALP_MAX_PARTITIONS) : 0;
		break;
	case 2:
		layout->size[0] = below(2) ? 0 : MT_ALP_SIZE_REST;
		break;
	case 3:
		layout->size[2 + below(MT_ALP_MAX_PARTITIONS - 2)] = 1;
		break;
	default:
		layout->count = 1;
		layout->size[1] = 0;
	}
}

static void spoil_settings(struct mt_alp_settings *settings)
{
	const uint32_t setting = below(below(2) ? MT_ALP_SETTING_ENCRYPTION : MT_ALP_MAX_SETTINGS);

	settings->change |= MT_ALP_SETTING_BIT(setting);
	settings->value[setting] = setting < MT_ALP_SETTING_ENCRYPTION ? above(0xffffff) : 0;
}

/* Returns false if the call has no such field. */
static bool spoil_field(const struct call *c, union arg *a)
{
	switch (c->cmd) {
	case MTALPMODE:
		if (below(2))
			a->flags = 0;
		else
			a->mode.format = below(4) ? above(MT_ALP_FORMAT_STANDARD) : 0;
		return true;
	case MTALPMASK:
		if (below(2))
			a->flags |= MT_ALP_MAP_SET | MT_ALP_MAP_RESTORE;
		else
			a->flags = below(2) ? MT_ALP_MAP_CLEAR : MT_ALP_MAP_UNTIL_CLOSE;
		return true;
	case MTALPLOCATE:
		a->flags &= MT_ALP_LOCATE_BLOCK;
		if (a->flags)
			a->locate.alp = above(MT_ALP_MAX - 1);
		else
			a->locate.block = 1ULL << below(64);
		return true;
	case MTALPNEWVOL:
		a->newvol.alp = above(MT_ALP_MAX - 1);
		return geteuid() == 0;	/* for a reader, EBADF is as right */
	case MTSSASEARCH:
		if (below(2))
			a->search.length = below(4) ? above(MT_SSA_MAX_PATTERN) : 0;
		else
			a->search.offset = above(a->flags & MT_SSA_AT_OFFSET ? MT_SSA_MAX_OFFSET : 0);
		return true;
	case MTALPLAYOUT:
		spoil_layout(&a->layout);
		return true;
	case MTALPSETTINGS:
		spoil_settings(&a->settings);
		return true;
	}
	return false;
}

static void check_result(const char *name, const struct mt_alp_result *r, int err)
{
	check(errno_of_reason(r->reason) >= 0, name, "no such reason", err);
	check(r->sense_len == 0 || (r->sense_len == 26 && (r->sense[0] & 0x7e) == 0x70), name,
	      "malformed sense data", err);
	check(all_zero(&r->sense[r->sense_len], sizeof(r->sense) - r->sense_len), name,
	      "bytes after the sense data", err);
}

static bool state_is_sane(const struct mt_alp_state *s)
{
	return s->events < 1000000 && s->mask_state <= MT_ALP_MASK_STATE_LOST &&
	       s->position_state <= MT_ALP_POSITION_STATE_LOST &&
	       s->mask_cause <= MT_ALP_CAUSE_CLOSE && s->position_cause <= MT_ALP_CAUSE_CLOSE;
}

static bool position_is_sane(const struct mt_alp_position *p)
{
	if (!p->flags)
		return !p->alp && !p->block;
	if (p->flags & MT_ALP_POS_PARTITION && (p->flags & MT_ALP_POS_ALP || p->alp > 1))
		return false;
	return p->flags < 2 * MT_ALP_POS_PARTITION && p->alp < ALPS && p->block < 1ULL << 32;
}

static bool links_are_sane(const struct mt_alp_links *l)
{
	uint32_t alp;

	for (alp = 0; alp < MT_ALP_MAX; alp++)
		if (l->next[alp] < MT_ALP_LINK_BLANK && (l->next[alp] <= alp || l->next[alp] >= ALPS))
			return false;
	return l->alp_count == 0 || l->alp_count == ALPS;
}

static bool layout_is_sane(const struct mt_alp_layout *l)
{
	return l->count && l->count <= 2 && l->max_count == 2 && !l->reserved && l->size[0] &&
	       all_zero(&l->size[l->count], sizeof(l->size) - l->count * sizeof(l->size[0]));
}

static bool settings_are_sane(const struct mt_alp_settings *in, const struct mt_alp_settings *out)
{
	for (uint32_t i = 0; i < MT_ALP_MAX_SETTINGS; i++) {
		if (in->change & MT_ALP_SETTING_BIT(i) && out->value[i] != in->value[i])
			return false;
		if (!(out->known & MT_ALP_SETTING_BIT(i)) && out->value[i])
			return false;
	}
	return !out->failed && out->known < MT_ALP_SETTING_BIT(MT_ALP_SETTING_ENCRYPTION + 1);
}

/* Input fields are as they were sent, and output fields hold no junk. */
static bool reply_is_sane(const struct call *c, const union arg *in, const union arg *out, int err)
{
	switch (c->cmd) {
	case MTALPSTATUS:
		check_result(c->name, &out->status.last, err);
		return !err && out->status.info < 2 * MT_ALP_INFO_MASK_UNTIL_CLOSE &&
		       !(out->status.info & MT_ALP_INFO_BUSY) && out->status.alp_count == ALPS &&
		       position_is_sane(&out->status.position) && state_is_sane(&out->status.state);
	case MTALPMASK:
		return out->mask.saved <= 1 && state_is_sane(&out->mask.state) &&
		       all_zero(&out->mask.map[ALPS / 8], MT_ALP_MAP_BYTES - ALPS / 8);
	case MTALPLOCKS:
		return (out->locks.alp_count == ALPS || (err && !out->locks.alp_count)) &&
		       all_zero(&out->locks.map[ALPS / 8], MT_ALP_MAP_BYTES - ALPS / 8);
	case MTALPLOCATE:
		return !memcmp(in, out, offsetof(struct mt_alp_locate, position)) &&
		       position_is_sane(&out->locate.position);
	case MTALPLINKS:
		return links_are_sane(&out->links);
	case MTSSASEARCH:
		return !memcmp(in->search.pattern, out->search.pattern, MT_SSA_MAX_PATTERN) &&
		       out->search.outcome <= MT_SSA_EOD && !out->search.outcome == !!err &&
		       position_is_sane(&out->search.position);
	case MTALPLAYOUT:
		return err || (layout_is_sane(&out->layout) &&
			       (!in->flags || out->layout.count == in->layout.count));
	case MTALPCARTRIDGE:
		return out->cartridge.info < 2 * MT_ALP_CARTRIDGE_CHANGES &&
		       (err || out->cartridge.density == 0x4c) &&
		       !out->cartridge.serial[MT_ALP_SERIAL_BYTES - 1];
	case MTALPSPACE:
		return out->space.partition == in->space.partition &&
		       out->space.info < 2 * MT_ALP_SPACE_LEFT && out->space.left < 1ULL << 43;
	case MTALPSETTINGS:
		return err ? !(out->settings.failed & ~in->settings.change) :
			     settings_are_sane(&in->settings, &out->settings);
	}
	return !memcmp(in, out, c->result);
}

static void sound_call(const struct call *c, const union arg *in)
{
	const size_t size = _IOC_SIZE(c->cmd);
	uint8_t *user = memcpy(arena_end - size - below(2) * below(8), in, size);
	const int err = try_ioctl(fd, c->cmd, user);
	struct mt_alp_result result;
	union arg out;

	memcpy(&out, user, size);
	memcpy(&result, &out.bytes[c->result], sizeof(result));
	check_result(c->name, &result, err);
	check(c->cmd == MTALPSTATUS || errno_of_reason(result.reason) == err, c->name,
	      "the reason is not the errno's", err);
	check(err != EPROTO && err != ENODEV && err != ENOMEM, c->name, "not plausible", err);
	check(out.flags == in->flags && all_zero(&out.bytes[c->padding], size - c->padding) &&
	      reply_is_sane(c, in, &out, err), c->name, "malformed reply", err);
	succeeded[c - calls] += !err;
}

static void invalid_call(const struct call *c, const union arg *in)
{
	const size_t size = _IOC_SIZE(c->cmd);
	const struct mt_alp_result want = { .reason = MT_ALP_BAD_ARGUMENT };
	uint8_t *user = memcpy(arena_end - size, in, size);

	refused(c->name, c->cmd, user, EINVAL);
	check(!memcmp(user + c->result, &want, sizeof(want)), c->name, "wrong result", EINVAL);
}

/* A pointer to @size bytes of @in, of which at least one cannot be read, or written. */
static void *bad_pointer(const void *in, size_t size, bool written)
{
	const size_t part = below(size);

	switch (below(written ? 5 : 4)) {
	case 0:
		return NULL;
	case 1:
		return (void *)(UINTPTR_MAX - below(2 * size));
	case 2:
		return arena_end + below(PAGE - size);
	case 3:
		return memcpy(arena_end - part, in, part);
	}
	mprotect(read_only, PAGE, PROT_READ | PROT_WRITE);
	memcpy(read_only - part, in, size);
	mprotect(read_only, PAGE, PROT_READ);
	return read_only - part;
}

static void fuzz_alp(void)
{
	const struct call *c = &calls[below(ARRAY_SIZE(calls))];
	const size_t size = _IOC_SIZE(c->cmd);
	union arg a;

	make_sound(c, &a);
	switch (below(7)) {
	case 0:
		refused(c->name, c->cmd, bad_pointer(&a, size, true), EFAULT);
		break;
	case 1:
		a.flags |= (c->flags + 1) << below(32 - __builtin_popcount(c->flags));
		invalid_call(c, &a);
		break;
	case 2:
		a.bytes[c->padding + below(size - c->padding)] = 1 << below(8);
		invalid_call(c, &a);
		break;
	case 3:
		if (spoil_field(c, &a))
			invalid_call(c, &a);
		break;
	case 4:
		/* Another size or direction makes it another ioctl. */
		refused(c->name, c->cmd ^ 1U << (_IOC_SIZESHIFT + below(16)), &a, ENOTTY);
		break;
	default:
		sound_call(c, &a);
	}
}

static void fuzz_mtop(void)
{
	static const short counted[] = {
		MTFSF, MTBSF, MTFSR, MTBSR, MTFSFM, MTBSFM, MTWEOF, MTWEOFI, MTSETBLK,
	};
	struct mtop op = { below(8) ? below(40) : next_random(&rng), (int)below(6) - 1 };
	int err;

	switch (below(6)) {
	case 0:
		refused("MTIOCTOP", MTIOCTOP, bad_pointer(&op, sizeof(op), false), EFAULT);
		return;
	case 1:
		refused("MTIOCTOP", MTIOCTOP ^ 1U << (_IOC_SIZESHIFT + below(14)), &op, EINVAL);
		return;
	case 2:
		/* The command has 24 bits for it, and must not act on those alone. */
		op.mt_op = counted[below(geteuid() ? 6 : ARRAY_SIZE(counted))];
		op.mt_count = (1 + below(127)) << 24 | below(4);
		refused("MTIOCTOP with a large count", MTIOCTOP, &op, EINVAL);
		return;
	}

	/* Its other values are st's options, which would change the rules. */
	if (op.mt_op == MTSETDRVBUFFER)
		op.mt_count = below(2);
	err = try_ioctl(fd, MTIOCTOP, &op);
	check(err != ENODEV && err != EFAULT && err != ENOMEM, "MTIOCTOP", "not plausible", err);
	if (op.mt_op == MTOFFL || op.mt_op == MTUNLOAD)
		try_op(fd, MTLOAD, 1);
	if (op.mt_op == MTSETBLK)
		try_op(fd, MTSETBLK, 0);
}

static void fuzz_report(void)
{
	const unsigned int cmd = below(2) ? MTIOCGET : MTIOCPOS;
	const struct mtget junk = {};
	const int err = try_ioctl(fd, cmd, bad_pointer(&junk, _IOC_SIZE(cmd), true));

	check(err == EFAULT || (err && cmd == MTIOCPOS), "a report", "bad pointer taken", err);
	refused("an unknown number", _IOC(below(4), 'm', FIRST_FREE_NR + below(256 - FIRST_FREE_NR),
					  below(4096)), arena_end - PAGE, ENOTTY);
}

/* Give the calls something to work on. Any of this may fail. */
static void stir(void)
{
	static const char block[700] = "data";
	struct mt_alp_mode mode = { .flags = MT_ALP_MODE_ERASE, .format = MT_ALP_FORMAT_ALP };
	struct mt_alp_mask mask = { .flags = MT_ALP_MAP_SET, .map = { 0xf0 } };
	struct mt_alp_mask clear = { .flags = MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_CLEAR };

	if (!below(3)) {
		try_op(fd, MTREW, 1);
		try_ioctl(fd, MTALPMASK, &clear);
		if (try_ioctl(fd, MTALPMASK, &mask) && !try_ioctl(fd, MTALPMODE, &mode))
			try_ioctl(fd, MTALPMASK, &mask);
	}
	if (below(4) && write(fd, block, sizeof(block)) < 0)
		check(errno != EFAULT && errno != ENODEV, "write", "not plausible", errno);
}

int main(int argc, char **argv)
{
	char path[PATH_MAX];
	unsigned long count;
	bool owner;
	size_t i;

	if (argc != 5)
		errx(2, "usage: ioctl-fuzz owner|reader DEVICE SEED CALLS");
	owner = !strcmp(argv[1], "owner");
	seed = parse_number(argv[3]);
	count = parse_number(argv[4]);
	rng = seed;
	arena_end = guarded_end(1);
	read_only = guarded_end(2) - PAGE;

	if (!owner)
		become_nobody();
	fd = must_open(argv[2], (owner ? O_RDWR : O_RDONLY) | O_NONBLOCK);
	snprintf(path, sizeof(path), "/sys/class/scsi_tape_alp/%s/device/iorequest_cnt",
		 basename(argv[2]));
	counter_fd = must_open(path, O_RDONLY);

	for (step = 0; step < count; step++) {
		static void (*const kinds[])(void) = {
			fuzz_alp, fuzz_alp, fuzz_alp, fuzz_alp, fuzz_alp, fuzz_alp,
			fuzz_mtop, fuzz_mtop, fuzz_report, stir,
		};
		void (*kind)(void) = kinds[below(ARRAY_SIZE(kinds))];
		struct mt_alp_mask settle = {};

		kind();
		/* A write may still be on its way, and would be counted for the next call. */
		if (kind == stir)
			try_ioctl(fd, MTALPMASK, &settle);
	}

	printf("seed %lu: %lu calls; succeeded:", seed, count);
	for (i = 0; i < ARRAY_SIZE(calls); i++) {
		printf(" %s %lu", calls[i].name, succeeded[i]);
		check(!owner || succeeded[i], calls[i].name, "never succeeded", 0);
	}
	printf("\n");
	return 0;
}
