// SPDX-License-Identifier: GPL-2.0
/* A descriptor's claim on its drive, which keeps that in memory after it has gone. */
#include <linux/slab.h>

#include "st_alp.h"

static void release_drive(struct kref *ref)
{
	struct st_alp_dev *dev = container_of(ref, struct st_alp_dev, ref);

	cancel_work_sync(&dev->notify);
	put_device(&dev->sdev->sdev_gendev);
	kfree(dev);
}

void st_alp_put_drive(struct st_alp_dev *dev)
{
	kref_put(&dev->ref, release_drive);
}

/* Make @f the one descriptor of the drive whose node is @devt. */
int st_alp_claim(struct st_alp_file *f, dev_t devt, dev_t *st_devt)
{
	struct st_alp_dev *dev;
	int err = -ENXIO;

	lockdep_assert_not_held(&f->lock);
	mutex_lock(&st_alp_drives_lock);
	list_for_each_entry(dev, &st_alp_drives, list) {
		if (!dev->node || dev->node->devt != devt)
			continue;
		err = dev->claimed ? -EBUSY : 0;
		if (!err) {
			dev->claimed = true;
			kref_get(&dev->ref);
			f->dev = dev;
			f->unbinds = dev->unbinds;
			*st_devt = dev->st_devt;
		}
		break;
	}
	mutex_unlock(&st_alp_drives_lock);
	return err;
}

void st_alp_unclaim(struct st_alp_file *f)
{
	lockdep_assert_not_held(&f->lock);
	st_alp_set_phase(f->dev, ST_ALP_CLOSED);
	mutex_lock(&st_alp_drives_lock);
	f->dev->claimed = false;
	mutex_unlock(&st_alp_drives_lock);
	st_alp_put_drive(f->dev);
}
