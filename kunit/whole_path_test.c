// SPDX-License-Identifier: GPL-2.0
/*
 * The whole path: st_alp's file operations, st, the SCSI midlayer and tapesim.
 * It uses the drive that a plain "modprobe tapesim" makes, as /dev/nalp0.
 */
#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/kmod.h>
#include <linux/mman.h>
#include <linux/compat.h>
#include <linux/mtio.h>
#include <linux/mtio_alp.h>
#include <linux/uaccess.h>
#include <scsi/sg.h>

#define BLOCK	512

struct path_test {
	struct file *tape;
	void __user *user;
};

static long call(struct kunit *test, unsigned int cmd, void *arg, size_t size)
{
	const struct path_test *t = test->priv;
	long ret;

	KUNIT_ASSERT_EQ(test, copy_to_user(t->user, arg, size), 0);
	ret = t->tape->f_op->unlocked_ioctl(t->tape, cmd, (unsigned long)t->user);
	KUNIT_ASSERT_EQ(test, copy_from_user(arg, t->user, size), 0);
	return ret;
}

#define CALL(test, cmd, arg) call(test, cmd, &(arg), sizeof(arg))

static long mt(struct kunit *test, short op)
{
	struct mtop mtop = { .mt_op = op, .mt_count = 1 };

	return CALL(test, MTIOCTOP, mtop);
}

static long put(struct kunit *test, char letter)
{
	const struct path_test *t = test->priv;
	char block[BLOCK];

	memset(block, letter, BLOCK);
	KUNIT_ASSERT_EQ(test, copy_to_user(t->user, block, BLOCK), 0);
	return t->tape->f_op->write(t->tape, t->user, BLOCK, &t->tape->f_pos);
}

/* The next block's letter, 0 for a filemark, or an errno */
static long get(struct kunit *test)
{
	const struct path_test *t = test->priv;
	long ret = t->tape->f_op->read(t->tape, t->user, BLOCK, &t->tape->f_pos);
	char letter;

	if (ret <= 0)
		return ret;
	KUNIT_ASSERT_EQ(test, ret, BLOCK);
	KUNIT_ASSERT_EQ(test, copy_from_user(&letter, t->user + BLOCK - 1, 1), 0);
	return letter;
}

static long set_mask(struct kunit *test, u32 flags, u8 first_byte)
{
	struct mt_alp_mask mask = { .flags = flags, .map = { first_byte } };

	return CALL(test, MTALPMASK, mask);
}

static long new_volume(struct kunit *test, u32 alp)
{
	struct mt_alp_newvol newvol = { .alp = alp };

	return CALL(test, MTALPNEWVOL, newvol);
}

static long locate(struct kunit *test, u32 alp, u64 block)
{
	struct mt_alp_locate arg = { .flags = MT_ALP_LOCATE_BLOCK, .alp = alp, .block = block };

	return CALL(test, MTALPLOCATE, arg);
}

static void close_tape(void *tape)
{
	filp_close(tape, NULL);
}

/* A freshly converted cartridge, with "A" in ALP 0 and "BC" being written in ALP 2 */
static int set_up(struct kunit *test)
{
	struct mt_alp_mode mode = { .flags = MT_ALP_MODE_ERASE, .format = MT_ALP_FORMAT_ALP };
	struct path_test *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	unsigned long addr;
	int tries = 0;

	KUNIT_ASSERT_NOT_NULL(test, t);
	test->priv = t;
	addr = kunit_vm_mmap(test, NULL, 0, PAGE_SIZE, PROT_READ | PROT_WRITE,
			     MAP_PRIVATE | MAP_ANONYMOUS, 0);
	KUNIT_ASSERT_NE(test, addr, 0);
	t->user = (void __user *)addr;

	/* A kernel thread's last close is finished by a worker. */
	while (t->tape = filp_open("/dev/nalp0", O_RDWR, 0), IS_ERR(t->tape) && tries++ < 100)
		msleep(50);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, t->tape);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, close_tape, t->tape), 0);

	KUNIT_ASSERT_EQ(test, mt(test, MTREW), 0);
	KUNIT_ASSERT_EQ(test, CALL(test, MTALPMODE, mode), 0);
	KUNIT_ASSERT_EQ(test, set_mask(test, MT_ALP_MAP_SET, 0xe0), 0);
	KUNIT_ASSERT_EQ(test, put(test, 'A'), BLOCK);
	KUNIT_ASSERT_EQ(test, new_volume(test, 2), 0);
	KUNIT_ASSERT_EQ(test, put(test, 'B'), BLOCK);
	KUNIT_ASSERT_EQ(test, put(test, 'C'), BLOCK);
	return 0;
}

static void volumes_keep_their_data(struct kunit *test)
{
	struct mt_alp_links *links = kunit_kzalloc(test, sizeof(*links), GFP_KERNEL);

	KUNIT_EXPECT_EQ(test, locate(test, 0, 0), 0);
	KUNIT_EXPECT_EQ(test, get(test), 'A');
	KUNIT_EXPECT_EQ(test, get(test), 0);
	KUNIT_EXPECT_EQ(test, locate(test, 2, 1), 0);
	KUNIT_EXPECT_EQ(test, get(test), 'C');
	KUNIT_EXPECT_EQ(test, get(test), 0);
	KUNIT_EXPECT_EQ(test, locate(test, 2, 4), -ENODATA);

	KUNIT_ASSERT_NOT_NULL(test, links);
	KUNIT_EXPECT_EQ(test, CALL(test, MTALPLINKS, *links), 0);
	KUNIT_EXPECT_EQ(test, links->alp_count, 480);
	KUNIT_EXPECT_EQ(test, links->next[0], 0xffff);
	KUNIT_EXPECT_EQ(test, links->next[1], 0xfffc);
	KUNIT_EXPECT_EQ(test, links->next[2], 0xffff);
	KUNIT_EXPECT_EQ(test, links->next[480], 0xfffe);
}

static void mask_and_locks_guard(struct kunit *test)
{
	struct mt_alp_locks locks = { .flags = MT_ALP_MAP_SET, .map = { 0x20 } };

	KUNIT_EXPECT_EQ(test, new_volume(test, 3), -EROFS);
	KUNIT_EXPECT_EQ(test, set_mask(test, MT_ALP_MAP_SET, 0x10), -EBADFD);
	KUNIT_EXPECT_EQ(test, CALL(test, MTALPLOCKS, locks), 0);
	KUNIT_EXPECT_EQ(test, mt(test, MTREW), 0);
	KUNIT_EXPECT_EQ(test, set_mask(test, MT_ALP_MAP_SET, 0x30), -EPERM);
	KUNIT_EXPECT_EQ(test, set_mask(test, MT_ALP_MAP_SET, 0x10), 0);
	KUNIT_EXPECT_EQ(test, put(test, 'X'), -EROFS);
	KUNIT_EXPECT_EQ(test, get(test), 'A');
}

static void search_stops_before_the_match(struct kunit *test)
{
	struct mt_ssa_search *search = kunit_kzalloc(test, sizeof(*search), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, search);
	search->length = 2;
	memcpy(search->pattern, "CC", 2);
	KUNIT_EXPECT_EQ(test, locate(test, 2, 0), 0);
	KUNIT_EXPECT_EQ(test, CALL(test, MTSSASEARCH, *search), 0);
	KUNIT_EXPECT_EQ(test, search->outcome, MT_SSA_MATCH);
	KUNIT_EXPECT_EQ(test, get(test), 'C');

	/* No match spans two blocks. */
	memcpy(search->pattern, "BC", 2);
	KUNIT_EXPECT_EQ(test, locate(test, 2, 0), 0);
	KUNIT_EXPECT_EQ(test, CALL(test, MTSSASEARCH, *search), 0);
	KUNIT_EXPECT_EQ(test, search->outcome, MT_SSA_EOD);
	KUNIT_EXPECT_EQ(test, search->position.block, 3);
}

static void reset_stops_the_writer(struct kunit *test)
{
	int reset = SG_SCSI_RESET_DEVICE;

	KUNIT_EXPECT_EQ(test, CALL(test, SG_SCSI_RESET, reset), 0);
	KUNIT_EXPECT_EQ(test, put(test, 'X'), -ESPIPE);
	KUNIT_EXPECT_EQ(test, mt(test, MTREW), 0);
	KUNIT_EXPECT_EQ(test, put(test, 'X'), -ESTALE);
	KUNIT_EXPECT_EQ(test, set_mask(test, MT_ALP_MAP_RESTORE, 0), 0);
	KUNIT_EXPECT_EQ(test, get(test), 'A');
	KUNIT_EXPECT_EQ(test, new_volume(test, 1), 0);
	KUNIT_EXPECT_EQ(test, put(test, 'D'), BLOCK);
}

static int load_modules(struct kunit_suite *suite)
{
	return request_module("st_alp") ?: request_module("tapesim");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(volumes_keep_their_data),
	KUNIT_CASE(mask_and_locks_guard),
	KUNIT_CASE(search_stops_before_the_match),
	KUNIT_CASE(reset_stops_the_writer),
	{}
};

static struct kunit_suite suite = {
	.name = "st_alp_whole_path",
	.suite_init = load_modules,
	.init = set_up,
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit tests from st_alp through the midlayer to tapesim");
MODULE_LICENSE("GPL");
