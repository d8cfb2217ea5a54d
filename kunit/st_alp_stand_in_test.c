// SPDX-License-Identifier: GPL-2.0
/* What no guest can bring about: an st that answers strangely, and a thousand drives. */
#include <kunit/test.h>

#include "../drivers/scsi/st_alp/absent.c"
#include "../drivers/scsi/st_alp/result.c"
#include "../drivers/scsi/st_alp/state.c"
#include "../drivers/scsi/st_alp/stfile.c"

/* events.c, without the midlayer */
struct st_alp_state *st_alp_lock_state(struct st_alp_dev *dev, unsigned long *flags)
	__acquires(&dev->lock)
{
	spin_lock_irqsave(&dev->lock, *flags);
	return &dev->state;
}

void st_alp_unlock_state(struct st_alp_dev *dev, unsigned long flags)
	__releases(&dev->lock)
{
	spin_unlock_irqrestore(&dev->lock, flags);
}

struct st_alp_place st_alp_place(struct st_alp_dev *dev)
{
	return dev->state.place;
}

bool st_alp_position_is_lost(struct st_alp_dev *dev)
{
	return st_alp_is_lost(&dev->state.now);
}

void st_alp_lose_position(struct st_alp_dev *dev, enum mt_alp_cause cause)
{
	st_alp_on_moved(&dev->state, cause);
}

struct rig {
	struct scsi_device sdev;
	struct st_alp_dev dev;
	struct file st, outer;
	struct st_alp_file f;
	long answer;
};

static long stand_in_ioctl(struct file *st, unsigned int cmd, unsigned long arg)
{
	return container_of(st, struct rig, st)->answer;
}

static const struct file_operations stand_in = { .unlocked_ioctl = stand_in_ioctl };

static int set_up(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rig);
	test->priv = rig;
	rig->sdev.sdev_gendev.init_name = "stand-in";
	rig->dev.sdev = &rig->sdev;
	spin_lock_init(&rig->dev.lock);
	rig->st.f_op = &stand_in;
	rig->f.dev = &rig->dev;
	rig->f.st = &rig->st;
	rig->f.file = &rig->outer;
	mutex_init(&rig->f.lock);
	rig->f.scratch = (void __user *)kunit_vm_mmap(test, NULL, 0, PAGE_SIZE,
						      PROT_READ | PROT_WRITE,
						      MAP_PRIVATE | MAP_ANONYMOUS, 0);
	KUNIT_ASSERT_NOT_NULL(test, (void __force *)rig->f.scratch);
	return 0;
}

/* The reason with which @call ends if st says @answer to everything */
static u32 reason_for(struct rig *rig, int (*call)(struct st_alp_file *f), long answer)
{
	int err;

	rig->answer = answer;
	mutex_lock(&rig->f.lock);
	err = call(&rig->f);
	st_alp_st_collect_failure(&rig->f);
	mutex_unlock(&rig->f.lock);
	st_alp_conclude(&rig->f.result, err);
	return rig->f.result.reason;
}

static int unblock(struct st_alp_file *f)
{
	return st_alp_st_unblock(f, 0);
}

static void strange_answers_refuse_the_call(struct kunit *test)
{
	static const long strange[] = { 0, -EINVAL, -ENOTTY };
	struct rig *rig = test->priv;
	size_t i;

	KUNIT_EXPECT_EQ(test, reason_for(rig, st_alp_st_drain, -EFAULT), MT_ALP_OK);
	KUNIT_EXPECT_EQ(test, reason_for(rig, st_alp_st_idle, -ENOSYS), MT_ALP_OK);
	KUNIT_EXPECT_EQ(test, reason_for(rig, st_alp_st_idle, -EIO), MT_ALP_IO_ERROR);
	for (i = 0; i < ARRAY_SIZE(strange); i++) {
		KUNIT_EXPECT_EQ(test, reason_for(rig, st_alp_st_drain, strange[i]),
				MT_ALP_ST_MISMATCH);
		KUNIT_EXPECT_EQ(test, reason_for(rig, st_alp_st_idle, strange[i]),
				MT_ALP_ST_MISMATCH);
	}
	KUNIT_EXPECT_EQ(test, reason_for(rig, unblock, -EIO), MT_ALP_ST_MISMATCH);

	rig->dev.seen.unsent = 512;
	KUNIT_EXPECT_EQ(test, reason_for(rig, st_alp_st_drain, -EFAULT), MT_ALP_ST_MISMATCH);
}

static struct st_alp_dev *as_drive(struct rig *rig, unsigned int serial)
{
	scnprintf(rig->dev.identity, sizeof(rig->dev.identity), "%u", serial);
	rig->dev.state = (struct st_alp_state){ .started = true };
	return &rig->dev;
}

static void only_the_longest_absent_drive_is_forgotten(struct kunit *test)
{
	struct rig *rig = test->priv;
	unsigned int serial;

	mutex_lock(&st_alp_drives_lock);
	for (serial = 0; serial <= MAX_ABSENT; serial++) {
		as_drive(rig, serial)->state.block_size = serial;
		st_alp_remember(&rig->dev);
	}
	KUNIT_EXPECT_FALSE(test, st_alp_recall(as_drive(rig, 0)));
	KUNIT_EXPECT_TRUE(test, st_alp_recall(as_drive(rig, 1)));
	KUNIT_EXPECT_EQ(test, rig->dev.state.block_size, 1);
	KUNIT_EXPECT_EQ(test, rig->dev.state.now.position_cause, MT_ALP_CAUSE_REATTACH);
	KUNIT_EXPECT_FALSE(test, st_alp_recall(as_drive(rig, 1)));
	mutex_unlock(&st_alp_drives_lock);
	st_alp_forget_all();
}

static struct kunit_case cases[] = {
	KUNIT_CASE(strange_answers_refuse_the_call),
	KUNIT_CASE(only_the_longest_absent_drive_is_forgotten),
	{}
};

static struct kunit_suite suite = {
	.name = "st_alp_stand_in",
	.init = set_up,
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit tests of st_alp against a stand-in for st");
MODULE_LICENSE("GPL");
