// SPDX-License-Identifier: GPL-2.0
/*
 * The lock around a drive's state. Taking it adds the events that only the
 * midlayer saw, and releasing it announces any change.
 */
#include <linux/sched.h>

#include "st_alp.h"
#include "trace.h"

/* The midlayer counts unit attentions since Linux 6.15, the error handler's too. */
#ifdef HAVE_ATTENTION_COUNTERS
static unsigned int midlayer_resets(const struct st_alp_dev *dev)
{
	return scsi_get_ua_por_ctr(dev->sdev);
}

static unsigned int midlayer_loads(const struct st_alp_dev *dev)
{
	return scsi_get_ua_new_media_ctr(dev->sdev);
}
#else
static unsigned int midlayer_resets(const struct st_alp_dev *dev)
{
	return 0;
}

static unsigned int midlayer_loads(const struct st_alp_dev *dev)
{
	return 0;
}
#endif

void st_alp_init_noted(struct st_alp_dev *dev)
{
	dev->noted.resets = midlayer_resets(dev);
	dev->noted.loads = midlayer_loads(dev);
}

/* The watcher sees a unit attention before the midlayer counts it, so @noted may be ahead. */
static bool catch_up_with(unsigned int *noted, unsigned int counted)
{
	if ((int)(counted - *noted) <= 0)
		return false;
	*noted = counted;
	return true;
}

static void add_midlayer_events(struct st_alp_dev *dev)
{
	const bool was_reset = dev->sdev->was_reset;

	if (was_reset && !dev->noted.was_reset) {
		dev->state.started = true;
		st_alp_on_reset(&dev->state, MT_ALP_CAUSE_RESET);
	}
	dev->noted.was_reset = was_reset;

	if (catch_up_with(&dev->noted.resets, midlayer_resets(dev)))
		st_alp_on_reset(&dev->state, MT_ALP_CAUSE_RESET);
	if (catch_up_with(&dev->noted.loads, midlayer_loads(dev)))
		st_alp_on_load(&dev->state);
}

struct st_alp_state *st_alp_lock_state(struct st_alp_dev *dev, unsigned long *flags)
	__acquires(&dev->lock)
{
	spin_lock_irqsave(&dev->lock, *flags);
	add_midlayer_events(dev);
	return &dev->state;
}

void st_alp_unlock_state(struct st_alp_dev *dev, unsigned long flags)
	__releases(&dev->lock)
{
	lockdep_assert_held(&dev->lock);
	if (memcmp(&dev->announced, &dev->state.now, sizeof(dev->announced))) {
		dev->announced = dev->state.now;
		trace_st_alp_state(dev, &dev->announced);
		schedule_work(&dev->notify);
	}
	spin_unlock_irqrestore(&dev->lock, flags);
}

struct mt_alp_state st_alp_now(struct st_alp_dev *dev)
{
	struct mt_alp_state now;
	unsigned long flags;

	now = st_alp_lock_state(dev, &flags)->now;
	st_alp_unlock_state(dev, flags);
	return now;
}

struct st_alp_place st_alp_place(struct st_alp_dev *dev)
{
	struct st_alp_place place;
	unsigned long flags;

	place = st_alp_lock_state(dev, &flags)->place;
	st_alp_unlock_state(dev, flags);
	return place;
}

bool st_alp_position_is_lost(struct st_alp_dev *dev)
{
	const struct mt_alp_state now = st_alp_now(dev);

	return st_alp_is_lost(&now);
}

void st_alp_set_phase(struct st_alp_dev *dev, enum st_alp_phase phase)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(dev, &flags);

	s->phase = phase;
	dev->caller = phase == ST_ALP_PASSTHROUGH ? current : NULL;

	/* Nobody else is sure to clear the flag, and while it is set it shows no new reset. */
	if (dev->noted.was_reset && phase == ST_ALP_RECOVERING) {
		dev->sdev->was_reset = 0;
		dev->noted.was_reset = false;
	}
	st_alp_unlock_state(dev, flags);
}

/* A position that is lost already keeps its cause. */
void st_alp_lose_position(struct st_alp_dev *dev, enum mt_alp_cause cause)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(dev, &flags);

	if (!st_alp_is_lost(&s->now))
		st_alp_on_moved(s, cause);
	st_alp_unlock_state(dev, flags);
}
