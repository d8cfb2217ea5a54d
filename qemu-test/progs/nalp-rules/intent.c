// SPDX-License-Identifier: GPL-2.0
/*
 * Follow where the program has put the tape.
 *
 * While the tape is where the program put it and no fault interferes, a call
 * puts it wherever it ends up: the differential test checks those moves. A fault
 * parts the two, and only a call that names a place brings them together again.
 */
#include "oracle.h"

#define STATUS_CHECK_CONDITION	0x02
#define KEY_NO_SENSE		0x0
#define KEY_BLANK_CHECK		0x8

static const struct place beginning = { 0 };
static const struct place nowhere = { .zone = NOWHERE };

/* The first zone of the chain that @zone is in */
int volume_of(const struct contents *contents, int zone)
{
	int i;

	for (i = zone - 1; i >= 0; i--)
		if (contents->zones[i].next == zone)
			zone = i;
	return zone;
}

/* The nearest that a volume gets to @block */
static int64_t nearest_block(const struct contents *contents, int zone, int64_t block)
{
	const struct zone *first = &contents->zones[volume_of(contents, zone)], *last = first;

	while (last->next != NOWHERE)
		last = &contents->zones[last->next];
	if (block > last->first_block + last->count)
		return last->first_block + last->count;
	return block < first->first_block ? first->first_block : block;
}

static bool is_at(const struct oracle *oracle, struct place place, int zone, int64_t block)
{
	const struct contents *contents = oracle->next;

	if (zone == ANY_ZONE)
		zone = place.zone;
	return place.zone != NOWHERE && zone < MAX_ZONES &&
	       volume_of(contents, place.zone) == volume_of(contents, zone) &&
	       place.block == nearest_block(contents, zone, block);
}

static bool is_raw_locate(const struct step *step)
{
	return is_sg(step, SG_REWIND) || is_sg(step, SG_LOCATE) || is_sg(step, SG_PARTITION) ||
	       is_sg(step, SG_VERIFY);
}

/* Does the step name a place, whatever the last one was? */
static bool is_absolute(const struct oracle *oracle, const struct step *step)
{
	return is_mt(step, MTREW) || is_mt(step, MTSEEK) || is_mt(step, MTEOM) || reloads(step) ||
	       step->kind == LOCATE || step->kind == NEWVOL || is_raw_locate(step) ||
	       (step->kind == MASK && oracle->alp);
}

static bool is_relative(const struct step *step)
{
	return step->kind == READ || step->kind == SEARCH || is_mt(step, MTFSF) ||
	       is_mt(step, MTBSF) || is_mt(step, MTFSR) || is_mt(step, MTBSR) ||
	       is_mt(step, MTFSFM) || is_mt(step, MTBSFM) || is_sg(step, SG_SPACE) ||
	       is_sg(step, SG_READ);
}

/* The zone in whose volume an absolute step ends. A raw command answers for itself. */
static int target_zone(const struct oracle *oracle, const struct deed *deed)
{
	const struct intent *intent = &oracle->intent;
	const struct step *step = deed->step;

	if (step->kind == LOCATE || step->kind == NEWVOL)
		return step->arg[0];
	if (is_raw_locate(step))
		return ANY_ZONE;
	if (reloads(step) || step->kind == MASK || (oracle->alp && is_mt(step, MTREW)))
		return 0;
	if (intent->next_partition != NOWHERE)
		return intent->next_partition;
	return intent->home_unnamed ? ANY_ZONE : intent->home;
}

static bool reached_target(const struct oracle *oracle, const struct deed *deed)
{
	const struct step *step = deed->step;
	const int zone = target_zone(oracle, deed);
	int64_t block = 0;

	if (is_raw_locate(step))
		return !deed->fault || deed->fault->effect != DISPLACES;
	if (is_mt(step, MTEOM) || (step->kind == LOCATE && step->arg[1] == TO_END))
		block = INT64_MAX;
	else if (is_mt(step, MTSEEK))
		block = (uint32_t)step->arg[1];
	else if (step->kind == LOCATE && step->arg[1] == TO_BLOCK)
		block = step->arg[2];
	else if (step->kind == LOCATE || step->kind == NEWVOL)
		return deed->to.zone == zone ||
		       (zone < MAX_ZONES && !oracle->next->zones[zone].count &&
			is_at(oracle, deed->to, zone, oracle->next->zones[zone].first_block));
	return is_at(oracle, deed->to, zone, block);
}

/* The command got as far as it could, and reports a mark, a length or the end of the data. */
static bool only_remarks(const struct result *result)
{
	const long key = result->value >> 16 & 0x0f;

	return result->refused && result->value >> 24 == STATUS_CHECK_CONDITION &&
	       (key == KEY_NO_SENSE || key == KEY_BLANK_CHECK);
}

/* A seek past either end of a volume fails, and yet leaves the tape at that end. */
static bool ran_into_end(const struct oracle *oracle, const struct deed *deed)
{
	const int error = deed->result.error;

	if (!reached_target(oracle, deed))
		return false;
	if (deed->step->kind == LOCATE)
		return error == ENODATA || error == ERANGE;
	/* If it moved, the fault may have hit only the question of where it ended. */
	if (deed->fault && !deed->fault->resent &&
	    (deed->fault->effect != HARMLESS || same_place(deed->from, deed->to)))
		return false;
	if (is_sg(deed->step, SG_PARTITION) || is_sg(deed->step, SG_VERIFY))
		return only_remarks(&deed->result);
	return is_mt(deed->step, MTSEEK) && error == EIO && deed->to.block != deed->step->arg[1];
}

/* Unless a read returned just the record that it passed, st may hold more for the program. */
static bool may_have_read_ahead(const struct oracle *oracle, const struct deed *deed)
{
	const struct zone *zone;
	int64_t index;

	if (deed->step->kind != READ)
		return false;
	if (deed->from.zone == NOWHERE || deed->to.block != deed->from.block + 1)
		return true;
	zone = &oracle->next->zones[deed->from.zone];
	index = deed->from.block - zone->first_block;
	return index >= zone->count || deed->result.value != zone->records[index].length;
}

/* The program has put the tape where it now is. */
static void accept_place(struct oracle *oracle, const struct deed *deed)
{
	struct intent *intent = &oracle->intent;
	const struct place to = deed->to.zone == NOWHERE ? beginning : deed->to;

	if (!may_have_read_ahead(oracle, deed)) {
		if (!same_place(to, intent->place))
			intent->floor = to.block;
	} else if (!oracle->alp && to.zone != intent->place.zone) {
		intent->floor = 0;
	}
	if (intent->floor > to.block)
		intent->floor = to.block;
	intent->place = to;
	intent->home = to.zone;
	if (intent->next_partition == to.zone)
		intent->next_partition = NOWHERE;
}

static void follow_absolute(struct oracle *oracle, const struct deed *deed)
{
	struct intent *intent = &oracle->intent;
	const bool unloaded = reloads(deed->step) && deed->to.zone == NOWHERE;
	const bool arrived = unloaded || reached_target(oracle, deed);
	bool unnamed = false;

	/* A rewind must not be the way in which a program gets onto another cartridge. */
	if (intent->swap_untold && !reloads(deed->step) && !is_raw_locate(deed->step))
		return;
	/* A block number alone does not choose the partition in which a fault left the tape. */
	if (is_sg(deed->step, SG_REWIND) || is_sg(deed->step, SG_LOCATE))
		unnamed = intent->home_unnamed || (!oracle->alp && intent->home != deed->to.zone);
	intent->home = target_zone(oracle, deed);
	intent->home_unnamed = unnamed;
	intent->next_partition = NOWHERE;
	intent->place = nowhere;
	intent->swap_untold = false;
	intent->swapped = false;
	if (arrived)
		accept_place(oracle, deed);
	if (arrived && deed->step->kind == NEWVOL)
		intent->fresh = deed->step->arg[0];
}

/* The tape was at the end of its volume, and has gone on. Only writing can do that. */
static bool appended(const struct oracle *oracle, const struct deed *deed)
{
	const struct place from = deed->from, to = deed->to;

	if (from.zone == NOWHERE || to.zone == NOWHERE ||
	    volume_of(oracle->next, from.zone) != volume_of(oracle->next, to.zone))
		return false;
	return to.block > from.block &&
	       from.block == nearest_block(oracle->contents, from.zone, INT64_MAX) + from.buffered;
}

/* Did the call do to the tape what it would have done without the fault? */
static bool undisturbed(const struct oracle *oracle, const struct deed *deed)
{
	if (!deed->fault)
		return true;
	if (deed->fault->resent && deed->fault->effect == HARMLESS && deed->result.error != ESPIPE)
		return true;
	if (deed->fault->effect == DISPLACES)
		return false;
	/* A call that fails leaves the tape behind whatever it did write, such as a filemark. */
	if (!succeeded(deed))
		return (asks_to_write(deed->step) && deed->to.block > deed->from.block) ||
		       (oracle->has_written && appended(oracle, deed));
	return deed->fault->effect == HARMLESS || !is_relative(deed->step) ||
	       same_place(deed->from, deed->to);
}

/* The call left the tape in a partition that neither it nor an MTSETPART had named. */
static bool switched_unasked(const struct oracle *oracle, const struct deed *deed)
{
	const struct step *step = deed->step;
	const int from = deed->from.zone, to = deed->to.zone;

	if (oracle->alp || from == to || from == NOWHERE || to == NOWHERE)
		return false;
	if (is_mt(step, MTSETPART) && succeeded(deed) && to == step->arg[1])
		return false;
	return to != oracle->intent.next_partition && !is_absolute(oracle, step);
}

static void follow_other(struct oracle *oracle, const struct deed *deed)
{
	struct intent *intent = &oracle->intent;
	const bool switched = succeeded(deed) && intent->next_partition != NOWHERE &&
			      deed->to.zone == intent->next_partition &&
			      deed->from.zone != deed->to.zone && !intent->swap_untold;

	if (undisturbed(oracle, deed) && !switched_unasked(oracle, deed) &&
	    (switched || same_place(deed->from, intent->place)))
		accept_place(oracle, deed);
	else if (succeeded(deed) && is_relative(deed->step) && !same_place(deed->from, deed->to))
		intent->place = nowhere;
	else if (is_raw_locate(deed->step) && !same_place(deed->from, deed->to))
		intent->home = ANY_ZONE;

	/* After these failures either volume is a fair reading of a block number. */
	if (!succeeded(deed) && deed->fault && (reloads(deed->step) || is_raw_locate(deed->step))) {
		intent->home = ANY_ZONE;
		intent->next_partition = NOWHERE;
	}
}

/* The next program takes a new cartridge at its beginning. Emptying a mask rewinds. */
static void follow_close(struct oracle *oracle, const struct deed *deed)
{
	struct intent *intent = &oracle->intent;

	if (intent->swapped && intent->place.zone == NOWHERE) {
		intent->place = beginning;
		intent->floor = 0;
	}
	intent->swap_untold = false;
	if (oracle->alp && oracle->mask.tied)
		intent->home = ANY_ZONE;
}

void intent_follow_call(struct oracle *oracle, const struct deed *deed)
{
	struct intent *intent = &oracle->intent;
	const struct step *step = deed->step;

	if (is_absolute(oracle, step) && (succeeded(deed) || ran_into_end(oracle, deed)))
		follow_absolute(oracle, deed);
	else
		follow_other(oracle, deed);

	/* A choice that was made for the last cartridge goes with it. */
	if (is_mt(step, MTSETPART) && succeeded(deed) && !oracle->alp && !intent->swap_untold) {
		intent->next_partition = step->arg[1] == intent->home ? NOWHERE : step->arg[1];
		intent->home_unnamed = false;
	}
	/* A new volume that failed may have begun all the same, and that was asked for. */
	if (step->kind == NEWVOL && deed->to.zone == step->arg[0] &&
	    same_place(deed->to, intent->place))
		intent->fresh = step->arg[0];
	if (deed->to.zone != intent->fresh || deed->to.buffered)
		intent->fresh = NOWHERE;
	if (!succeeded(deed))
		intent->swap_untold = false;
	if (step->kind == CLOSE)
		follow_close(oracle, deed);
}

void intent_start(struct intent *intent)
{
	*intent = (struct intent){ .next_partition = NOWHERE, .fresh = NOWHERE };
}

void intent_follow_swap(struct oracle *oracle, bool was_loaded)
{
	struct intent *intent = &oracle->intent;
	const bool untold = intent->swap_untold || (oracle->is_open && was_loaded);

	intent_start(intent);
	intent->swapped = true;
	intent->swap_untold = untold;
	if (untold)
		intent->place = nowhere;
}

/* The host may never hear of a new cartridge, and then cannot know that zones start anew. */
void intent_miss_news(struct intent *intent)
{
	if (!intent->swapped)
		return;
	intent->home = ANY_ZONE;
	intent->home_unnamed = true;
}
