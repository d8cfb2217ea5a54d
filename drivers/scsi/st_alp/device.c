// SPDX-License-Identifier: GPL-2.0
/*
 * st_alp, a companion to st for the ALP and SSA features of T10000 drives.
 *
 * This file follows the drives. Each SCSI tape device has a struct st_alp_dev
 * for as long as it exists, so its state outlives a reload of st, and has a
 * /dev/nalpN for as long as st gives it a /dev/nstN.
 */
#include <linux/device.h>
#include <linux/module.h>
#include <linux/rculist.h>
#include <linux/slab.h>
#include <scsi/scsi_driver.h>

#include "st_alp.h"

#define ST_ALP_MINORS	(1U << MINORBITS)

/* compat/ gives older kernels their second argument. */
#ifndef CLASS_INTERFACE_ARGS
#define CLASS_INTERFACE_ARGS(dev) dev
#endif

static int major;

static struct class st_alp_class = {
	.name		= "scsi_tape_alp",
	.dev_groups	= st_alp_groups,
};

static struct st_alp_dev *find_drive(const struct device *gendev)
{
	struct st_alp_dev *dev;

	lockdep_assert_held(&st_alp_drives_lock);
	list_for_each_entry(dev, &st_alp_drives, list)
		if (&dev->sdev->sdev_gendev == gendev)
			return dev;
	return NULL;
}

static void log_data_loss(struct st_alp_dev *dev)
{
	unsigned long flags;
	const u64 lost_at = st_alp_lock_state(dev, &flags)->data_lost_at;
	const bool is_new = lost_at != dev->logged_loss;

	dev->logged_loss = lost_at;
	st_alp_unlock_state(dev, flags);
	if (is_new)
		sdev_printk(KERN_WARNING, dev->sdev,
			    "st_alp: data in the drive's buffer may not have reached the tape\n");
}

static void notify(struct work_struct *work)
{
	struct st_alp_dev *dev = container_of(work, struct st_alp_dev, notify);

	log_data_loss(dev);
	mutex_lock(&st_alp_drives_lock);
	if (dev->node)
		st_alp_announce(dev);
	mutex_unlock(&st_alp_drives_lock);
}

static void set_st_module(struct st_alp_dev *dev, const struct module *st)
{
	spin_lock_irq(&dev->lock);
	dev->st_module = st;
	spin_unlock_irq(&dev->lock);
}

/* If @child is nstN, and not one of the other modes such as nstNa, make nalpN. */
static int add_node(struct device *child, void *data)
{
	struct st_alp_dev *dev = data;
	struct device *node;
	unsigned int n;

	if (!child->class || strcmp(child->class->name, "scsi_tape") ||
	    !str_has_prefix(dev_name(child), "nst") || kstrtouint(dev_name(child) + 3, 10, &n))
		return 0;

	set_st_module(dev, child->parent->driver->owner);
	node = device_create(&st_alp_class, child->parent, MKDEV(major, n), dev, "nalp%u", n);
	if (IS_ERR(node)) {
		sdev_printk(KERN_ERR, dev->sdev, "cannot create nalp%u: %pe\n", n, node);
		return 1;
	}
	dev->st_devt = child->devt;
	dev->node = node;
	sdev_printk(KERN_NOTICE, dev->sdev, "Attached nalp%u%s\n", n,
		    dev->alp_capable ? " with ALP" : "");
	return 1;
}

static void remove_node(struct st_alp_dev *dev)
{
	lockdep_assert_held(&st_alp_drives_lock);
	set_st_module(dev, NULL);
	if (!dev->node)
		return;
	WRITE_ONCE(dev->unbinds, dev->unbinds + 1);
	device_unregister(dev->node);
	dev->node = NULL;
}

/* Called with the SCSI device locked, so st's nodes neither come nor go. */
static void set_bound(struct device *gendev, bool bound)
{
	struct st_alp_dev *dev;

	mutex_lock(&st_alp_drives_lock);
	dev = find_drive(gendev);
	if (dev && !bound)
		remove_node(dev);
	else if (dev && !dev->node)
		device_for_each_child(gendev, dev, add_node);
	mutex_unlock(&st_alp_drives_lock);
}

static int bus_event(struct notifier_block *nb, unsigned long action, void *gendev)
{
	if (action == BUS_NOTIFY_BOUND_DRIVER || action == BUS_NOTIFY_UNBIND_DRIVER)
		set_bound(gendev, action == BUS_NOTIFY_BOUND_DRIVER);
	return NOTIFY_OK;
}

static struct notifier_block bus_notifier = {
	.notifier_call = bus_event,
};

/* The SCSI bus is not exported, so the first drive shows it to us. */
static typeof_member(struct device, bus) scsi_bus;

/* The drives that are there at load may have been used. The later ones are new. */
static bool initialised;

static void init_state(struct st_alp_dev *dev)
{
	struct st_alp_state *s = &dev->state;

	st_alp_init_noted(dev);
	if (st_alp_recall(dev))
		return;

	/* A failed command may have been the one that took the first unit attention. */
	s->started = !READ_ONCE(initialised) && atomic_read(&dev->sdev->ioerr_cnt);
	/* A drive that is new to this host keeps its tape where the last host left it. */
	s->place.unknown = true;
	s->now.mask_state = dev->alp_capable ? MT_ALP_MASK_STATE_UNKNOWN : MT_ALP_MASK_STATE_NONE;
	dev->announced = s->now;
}

/* The driver core runs these two under the SCSI device class's mutex. */
static int add_drive(CLASS_INTERFACE_ARGS(struct device *classdev))
{
	struct device *gendev = classdev->parent;
	struct st_alp_dev *dev;
	int err;

	if (to_scsi_device(gendev)->type != TYPE_TAPE)
		return 0;
	if (!scsi_bus) {
		err = bus_register_notifier(gendev->bus, &bus_notifier);
		if (err)
			return err;
		scsi_bus = gendev->bus;
	}

	dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return -ENOMEM;
	kref_init(&dev->ref);
	spin_lock_init(&dev->lock);
	init_waitqueue_head(&dev->write_done);
	INIT_WORK(&dev->notify, notify);
	dev->sdev = to_scsi_device(get_device(gendev));
	st_alp_identify(dev);
	st_alp_read_identity(dev);

	mutex_lock(&st_alp_drives_lock);
	init_state(dev);
	list_add_tail_rcu(&dev->list, &st_alp_drives);
	mutex_unlock(&st_alp_drives_lock);

	device_lock(gendev);
	set_bound(gendev, true);
	device_unlock(gendev);
	return 0;
}

static void remove_drive(CLASS_INTERFACE_ARGS(struct device *classdev))
{
	struct st_alp_dev *dev;

	mutex_lock(&st_alp_drives_lock);
	dev = find_drive(classdev->parent);
	if (dev) {
		remove_node(dev);
		list_del_rcu(&dev->list);
		st_alp_remember(dev);
	}
	mutex_unlock(&st_alp_drives_lock);

	if (dev) {
		synchronize_rcu();
		st_alp_put_drive(dev);
	}
}

static struct class_interface st_alp_interface = {
	.add_dev	= add_drive,
	.remove_dev	= remove_drive,
};

static int __init st_alp_init(void)
{
	int err = class_register(&st_alp_class);

	if (err)
		return err;
	major = __register_chrdev(0, 0, ST_ALP_MINORS, KBUILD_MODNAME, &st_alp_fops);
	if (major < 0) {
		err = major;
		goto unregister_class;
	}
	err = st_alp_probes_init();
	if (err)
		goto unregister_chrdev;
	err = scsi_register_interface(&st_alp_interface);
	if (err)
		goto unwatch;
	WRITE_ONCE(initialised, true);
	return 0;

unwatch:
	st_alp_probes_exit();
unregister_chrdev:
	__unregister_chrdev(major, 0, ST_ALP_MINORS, KBUILD_MODNAME);
unregister_class:
	class_unregister(&st_alp_class);
	return err;
}
module_init(st_alp_init);

static void __exit st_alp_exit(void)
{
	scsi_unregister_interface(&st_alp_interface);
	if (scsi_bus)
		bus_unregister_notifier(scsi_bus, &bus_notifier);
	st_alp_probes_exit();
	st_alp_forget_all();
	__unregister_chrdev(major, 0, ST_ALP_MINORS, KBUILD_MODNAME);
	class_unregister(&st_alp_class);
}
module_exit(st_alp_exit);

MODULE_DESCRIPTION("ALP and SSA support for SCSI tapes");
MODULE_SOFTDEP("pre: st");
MODULE_LICENSE("GPL");
