// SPDX-License-Identifier: GPL-2.0
/*
 * The state in sysfs and uevents. Neither sends a command, which could
 * take a unit attention away from a program on /dev/nstN.
 */
#include <linux/device.h>
#include <linux/sysfs.h>

#include "st_alp.h"

#define STATE_ATTR(field, name)								\
static ssize_t field##_show(struct device *node, struct device_attribute *attr,		\
			    char *buf)							\
{											\
	return sysfs_emit(buf, "%s\n", name(st_alp_now(dev_get_drvdata(node)).field));	\
}											\
static DEVICE_ATTR_RO(field)

STATE_ATTR(mask_state, st_alp_mask_state_name);
STATE_ATTR(mask_cause, st_alp_cause_name);
STATE_ATTR(position_state, st_alp_position_state_name);
STATE_ATTR(position_cause, st_alp_cause_name);

static ssize_t events_show(struct device *node, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%llu\n", st_alp_now(dev_get_drvdata(node)).events);
}
static DEVICE_ATTR_RO(events);

static ssize_t alp_capable_show(struct device *node, struct device_attribute *attr, char *buf)
{
	const struct st_alp_dev *dev = dev_get_drvdata(node);

	return sysfs_emit(buf, "%d\n", dev->alp_capable);
}
static DEVICE_ATTR_RO(alp_capable);

static struct attribute *st_alp_attrs[] = {
	&dev_attr_alp_capable.attr,
	&dev_attr_mask_state.attr,
	&dev_attr_mask_cause.attr,
	&dev_attr_position_state.attr,
	&dev_attr_position_cause.attr,
	&dev_attr_events.attr,
	NULL
};

static const struct attribute_group st_alp_group = {
	.attrs = st_alp_attrs,
};

const struct attribute_group *st_alp_groups[] = {
	&st_alp_group,
	NULL
};

/* Send a uevent with the current state. The caller keeps @dev->node alive. */
void st_alp_announce(struct st_alp_dev *dev)
{
	const struct mt_alp_state now = st_alp_now(dev);
	char vars[5][40];
	char *env[6] = { vars[0], vars[1], vars[2], vars[3], vars[4], NULL };

	snprintf(vars[0], sizeof(vars[0]), "ALP_MASK_STATE=%s",
		 st_alp_mask_state_name(now.mask_state));
	snprintf(vars[1], sizeof(vars[1]), "ALP_MASK_CAUSE=%s",
		 st_alp_cause_name(now.mask_cause));
	snprintf(vars[2], sizeof(vars[2]), "ALP_POSITION_STATE=%s",
		 st_alp_position_state_name(now.position_state));
	snprintf(vars[3], sizeof(vars[3]), "ALP_POSITION_CAUSE=%s",
		 st_alp_cause_name(now.position_cause));
	snprintf(vars[4], sizeof(vars[4]), "ALP_EVENTS=%llu", now.events);
	kobject_uevent_env(&dev->node->kobj, KOBJ_CHANGE, env);
}
