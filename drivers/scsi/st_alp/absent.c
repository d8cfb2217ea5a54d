// SPDX-License-Identifier: GPL-2.0
/*
 * The drives whose SCSI device was deleted. Fibre Channel deletes that of a drive
 * which is away for a minute, so this is how a power cycle usually looks, and
 * the drive must not come back as a new one with a valid position.
 */
#include <linux/list.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "st_alp.h"

/* Beyond this many, about 512 KiB, the drive that has been away longest is forgotten. */
#define MAX_ABSENT	1024

#define VPD_HEADER_LEN	4

struct absent_drive {
	struct list_head list;
	char identity[ST_ALP_IDENTITY_LEN];
	struct st_alp_state state;
};

/* Guards the absent drives, st_alp_drives against other writers, and each drive's node. */
DEFINE_MUTEX(st_alp_drives_lock);

static LIST_HEAD(absent_drives);
static unsigned int absent_count;

/* Uses the midlayer's copy of the serial number. A drive without one goes by its address. */
void st_alp_read_identity(struct st_alp_dev *dev)
{
	const struct scsi_device *sdev = dev->sdev;
	const struct scsi_vpd *vpd;

	rcu_read_lock();
	vpd = rcu_dereference(sdev->vpd_pg80);
	if (vpd && vpd->len > VPD_HEADER_LEN)
		scnprintf(dev->identity, sizeof(dev->identity), "%.8s %.16s %.*s", sdev->vendor,
			  sdev->model, vpd->len - VPD_HEADER_LEN, &vpd->data[VPD_HEADER_LEN]);
	else
		scnprintf(dev->identity, sizeof(dev->identity), "%.8s %.16s at %s", sdev->vendor,
			  sdev->model, dev_name(&sdev->sdev_gendev));
	rcu_read_unlock();
}

static void forget(struct absent_drive *absent)
{
	list_del(&absent->list);
	absent_count--;
	kfree(absent);
}

void st_alp_remember(struct st_alp_dev *dev)
{
	struct absent_drive *absent = kzalloc(sizeof(*absent), GFP_KERNEL | __GFP_NOFAIL);
	unsigned long flags;

	lockdep_assert_held(&st_alp_drives_lock);
	memcpy(absent->identity, dev->identity, sizeof(absent->identity));
	absent->state = *st_alp_lock_state(dev, &flags);
	st_alp_unlock_state(dev, flags);

	/* A descriptor that is still open will never reach the drive again. */
	absent->state.phase = ST_ALP_CLOSED;
	if (absent->state.mask_tied)
		st_alp_on_mask_revoked(&absent->state);
	list_add(&absent->list, &absent_drives);

	if (++absent_count > MAX_ABSENT) {
		absent = list_last_entry(&absent_drives, struct absent_drive, list);
		pr_notice_ratelimited("st_alp: over %d drives are absent; forgetting %*pE\n",
				      MAX_ABSENT, (int)strlen(absent->identity), absent->identity);
		forget(absent);
	}
}

/* Give @dev, which is not yet watched, the state that it had when it left, if it did. */
bool st_alp_recall(struct st_alp_dev *dev)
{
	struct st_alp_state *s = &dev->state;
	struct absent_drive *absent;

	lockdep_assert_held(&st_alp_drives_lock);
	list_for_each_entry(absent, &absent_drives, list) {
		if (strcmp(absent->identity, dev->identity))
			continue;
		*s = absent->state;
		forget(absent);
		dev->logged_loss = s->data_lost_at;
		if (s->started)
			st_alp_on_reset(s, MT_ALP_CAUSE_REATTACH);
		return true;
	}
	return false;
}

void st_alp_forget_all(void)
{
	struct absent_drive *absent, *next;

	list_for_each_entry_safe(absent, next, &absent_drives, list)
		forget(absent);
}
