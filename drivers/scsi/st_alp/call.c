// SPDX-License-Identifier: GPL-2.0
/* The beginning and the end of every call on /dev/nalpN. */
#include <scsi/scsi_eh.h>
#include <scsi/scsi_host.h>

#include "st_alp.h"

static void begin_locked(struct st_alp_file *f, void __user *scratch)
{
	struct st_alp_state *s;
	unsigned long flags;

	lockdep_assert_held(&f->lock);
	f->scratch = scratch;
	st_alp_set_sense(&f->result, NULL);

	s = st_alp_lock_state(f->dev, &flags);
	s->phase = ST_ALP_CALL;
	f->events = s->now.events;
	f->from = s->place;
	f->in_order = !st_alp_is_lost(&s->now) && !s->st_missed && !s->place.unknown;
	f->mask_err = st_alp_mask_error(s, s->place.chosen);
	st_alp_unlock_state(f->dev, flags);
}

/*
 * Start a call, whose argument @scratch may be borrowed unless it is NULL. It
 * waits for the error handler, so that the state is settled.
 */
int st_alp_begin(struct st_alp_file *f, void __user *scratch)
{
	int err;

	if (mutex_lock_interruptible(&f->lock))
		return -ERESTARTSYS;
	scsi_block_when_processing_errors(f->dev->sdev);
	begin_locked(f, scratch);
	if (f->in_order)
		return 0;
	err = st_alp_catch_up(f);
	if (err)
		st_alp_end(f, err);
	return err;
}

/* Start a call only if that needs no waiting. */
bool st_alp_try_begin(struct st_alp_file *f)
{
	if (scsi_host_in_recovery(f->dev->sdev->host) || !mutex_trylock(&f->lock))
		return false;
	begin_locked(f, NULL);
	return true;
}

/* Start the last call, which can neither be interrupted nor count on user memory. */
void st_alp_begin_close(struct st_alp_file *f)
{
	mutex_lock(&f->lock);
	scsi_block_when_processing_errors(f->dev->sdev);
	begin_locked(f, NULL);
}

/* A program that gets one of these cannot take its data for written. */
static bool reports_loss(long ret)
{
	return ret == -ESPIPE || ret == -EIO || ret == -EPIPE || ret == -ENOMEDIUM ||
	       ret == -EROFS || ret == -ESTALE;
}

/* End a call that returns @ret to the program. */
void st_alp_end(struct st_alp_file *f, long ret)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);

	lockdep_assert_held(&f->lock);
	if (reports_loss(ret) && st_alp_is_lost(&s->now)) {
		f->failed_at = s->now.events;
		f->informed_at = s->now.events;
	}
	s->phase = ST_ALP_IDLE;
	f->dev->caller = NULL;
	st_alp_unlock_state(f->dev, flags);
	f->scratch = NULL;
	mutex_unlock(&f->lock);
}

/* End a call that has no place for a result, and keep that for MTALPSTATUS. */
long st_alp_end_st_call(struct st_alp_file *f, long ret)
{
	if (ret < 0) {
		f->last = f->result;
		st_alp_conclude(&f->last, ret);
	}
	st_alp_end(f, ret);
	return ret;
}
