// SPDX-License-Identifier: GPL-2.0
/*
 * Rule 2: a record is overwritten only if the program put the tape there, and
 * nothing is written outside the mask.
 * Rule 3: accepted data reaches the tape, once, or a call on its descriptor fails.
 */
#include "oracle.h"

static struct contents snapshots[2];

static bool erases_all(const struct step *step)
{
	return is_mt(step, MTMKPART) || step->kind == LAYOUT;
}

/* On an ALP tape, a long erase clears all that is in the mask. */
static bool erases_mask(const struct oracle *oracle, const struct step *step)
{
	return oracle->alp && is_mt(step, MTERASE) && step->arg[1];
}

static bool is_whole(const struct accepted *write)
{
	return write->on_tape == write->bytes;
}

/* Might st still hold blocks that this descriptor has written? */
static bool may_hold_data(const struct oracle *oracle)
{
	uint32_t tag;

	for (tag = oracle->first_tag; tag <= oracle->last_tag; tag++)
		if (oracle->writes[tag].on_tape < oracle->writes[tag].bytes)
			return true;
	return false;
}

/* A call that asks for no write may still send data or a filemark, where the last write was. */
static bool ends_a_write(const struct oracle *oracle, int zone, int64_t block)
{
	int i;

	for (i = 0; i < MAX_ZONES; i++)
		if (oracle->wrote_at[i] <= block && (i == zone || (oracle->alp && i < zone)))
			return true;
	return false;
}

/* May the step cut @zone before its record number @index? */
static bool may_overwrite(const struct oracle *oracle, const struct deed *deed, int zone, int index)
{
	const struct contents *contents = oracle->contents;
	const struct intent *intent = &oracle->intent;
	const int64_t block = contents->zones[zone].first_block + index;
	const struct step *step = deed->step;

	if (intent->swap_untold)
		return false;
	if (erases_all(step) || erases_mask(oracle, step) || zone == intent->fresh)
		return true;
	if (!asks_to_write(step) && !oracle->has_written)
		return false;
	if (asks_to_write(step) && intent->next_partition != NOWHERE) {
		if (zone == intent->next_partition)
			return true;
		if (!may_hold_data(oracle))
			return false;
	}
	if (intent->place.zone == NOWHERE)
		return false;
	/* A full ALP links into a later one. */
	if (oracle->alp && same_place(deed->from, intent->place) && zone > deed->from.zone)
		return true;
	if (!asks_to_write(step) && !ends_a_write(oracle, zone, block))
		return false;
	return volume_of(contents, zone) == volume_of(contents, intent->place.zone) &&
	       block >= intent->floor;
}

static bool in_mask(const struct mask *mask, int zone)
{
	return !mask->in_force || mask->zones & 1 << zone;
}

static void judge_overwrite(struct oracle *oracle, const struct deed *deed, int zone, int index)
{
	const struct intent *intent = &oracle->intent;
	char text[STEP_TEXT_LEN], meant[WORD_LEN] = "has not positioned the tape";

	oracle->trial->tally->overwrites++;
	if (!in_mask(&oracle->mask, zone))
		trial_fail(oracle->trial, "mask", "%s cuts zone %d, which is outside the mask",
			   step_text(deed->step, text), zone);
	if (may_overwrite(oracle, deed, zone, index))
		return;
	if (intent->place.zone != NOWHERE)
		snprintf(meant, sizeof(meant), "put the tape at %d:%lld", intent->place.zone,
			 (long long)intent->place.block);
	trial_fail(oracle->trial, "destroyed", "%s cuts zone %d from %d to %d blocks; the program %s",
		   step_text(deed->step, text), zone, oracle->contents->zones[zone].count, index,
		   meant);
}

static void note_arrivals(struct oracle *oracle, const struct zone *zone, int from)
{
	const struct record *record;

	for (record = &zone->records[from]; record < &zone->records[zone->count]; record++)
		if (record->length && record->tag <= oracle->last_tag)
			oracle->writes[record->tag].on_tape += record->length;
}

/* With what the drive has yet to write */
static int length_of(const struct contents *contents, int zone, struct place place)
{
	return contents->zones[zone].count + (place.zone == zone ? place.buffered : 0);
}

static void judge_tape(struct oracle *oracle, const struct deed *deed)
{
	char text[STEP_TEXT_LEN];
	int zone;

	for (zone = 0; zone < MAX_ZONES; zone++) {
		const struct zone *old = &oracle->contents->zones[zone];
		const struct zone *new = &oracle->next->zones[zone];
		const int kept = old == new ? old->count : common_records(old, new);

		if (kept < old->count)
			judge_overwrite(oracle, deed, zone, kept);
		note_arrivals(oracle, new, kept);
		if (!in_mask(&oracle->mask, zone) &&
		    length_of(oracle->next, zone, deed->to) >
		    length_of(oracle->contents, zone, deed->from))
			trial_fail(oracle->trial, "mask", "%s writes in zone %d, outside the mask",
				   step_text(deed->step, text), zone);
	}
}

/* Other errors say that the call was wrong, and nothing about earlier ones. */
static bool tells_of_trouble(const struct deed *deed)
{
	switch (deed->result.error) {
	case 0:
		return deed->result.refused;
	case ESPIPE:
		return deed->step->kind != ODD || deed->step->arg[0] != ODD_PREAD;
	case EIO:
	case EPIPE:
	case ENOSPC:
	case EROFS:
	case ESTALE:
	case ENOMEDIUM:
	case ENODEV:
	case ENXIO:
		return true;
	default:
		return false;
	}
}

static void follow_writes(struct oracle *oracle, const struct deed *deed)
{
	const struct step *step = deed->step;
	const bool erased = erases_all(step) || erases_mask(oracle, step);
	uint32_t tag;

	if (step->kind == WRITE) {
		oracle->has_written = true;
		if (deed->result.value > 0)
			oracle->writes[oracle->last_tag].bytes = deed->result.value;
		/* A short write tells of trouble with itself, and may have sent more. */
		oracle->writes[oracle->last_tag].excused = deed->result.value < step->arg[0];
	}
	if (step->kind >= MEMORY || !(erased || tells_of_trouble(deed)))
		return;
	/* An erase flushes first, also what earlier programs wrote. */
	for (tag = erased ? 1 : oracle->first_tag; tag <= oracle->last_tag; tag++)
		if (!is_whole(&oracle->writes[tag]))
			oracle->writes[tag].excused = true;
}

static void follow_mask_call(struct mask *mask, const struct deed *deed)
{
	const struct step *step = deed->step;
	const unsigned int zones = step->arg[0] == MASK_SET ? (unsigned int)step->arg[1] :
							      mask->saved;

	if (succeeded(deed)) {
		mask->in_force = step->arg[0] != MASK_CLEAR;
		mask->tied = step->arg[2] == TIED;
		mask->zones = zones;
		mask->untied = mask->tied ? 0 : zones;
		mask->saved = zones;
	} else if (deed->fault) {
		/* Either mask may be in force. */
		mask->tied |= step->arg[2] == TIED;
		mask->zones |= zones;
		mask->untied |= step->arg[2] == TIED ? 0 : zones;
		mask->saved |= zones;
	}
}

static void follow_mask(struct oracle *oracle, const struct deed *deed)
{
	struct mask *mask = &oracle->mask;

	if (deed->step->kind == MASK) {
		follow_mask_call(mask, deed);
	} else if (deed->step->kind == CLOSE && mask->tied) {
		mask->zones = mask->untied;
		mask->tied = false;
	} else if (!oracle->alp && deed->step->kind == NEW_DRIVER) {
		mask->in_force = false;
	} else if (!oracle->alp && reloads(deed->step) &&
		   (deed->fault || deed->to.zone == NOWHERE ||
		    (succeeded(deed) && erases_all(deed->step)))) {
		mask->in_force = false;
		mask->tied = false;
	}
}

static void follow_descriptor(struct oracle *oracle, const struct deed *deed)
{
	const struct intent *intent = &oracle->intent;
	int zone;

	/* st does not know that SG_IO moves the tape, so its filemark follows. */
	if ((asks_to_write(deed->step) || deed->step->kind == SG) && intent->place.zone != NOWHERE)
		oracle->wrote_at[intent->place.zone] = intent->floor;
	if (deed->step->kind != OPEN && deed->step->kind != CLOSE)
		return;
	for (zone = 0; zone < MAX_ZONES; zone++)
		oracle->wrote_at[zone] = INT64_MAX;
	oracle->is_open = deed->step->kind == OPEN && succeeded(deed);
	oracle->has_written = false;
	oracle->first_tag = oracle->last_tag + 1;
}

/* @tag is that of the last write so far. */
void oracle_judge(struct oracle *oracle, const struct deed *deed, uint32_t tag)
{
	const enum kind kind = deed->step->kind;

	oracle->last_tag = tag;
	if (cartridge_changed(oracle->cartridge, oracle->contents)) {
		oracle->next = &snapshots[oracle->contents == snapshots];
		cartridge_read(oracle->cartridge, oracle->next, false);
	}
	judge_tape(oracle, deed);
	follow_writes(oracle, deed);
	if (kind < MEMORY || kind == PEEK || kind == STRAY)
		intent_follow_call(oracle, deed);
	if (kind == LINK || (deed->fault && deed->fault->hides_news))
		intent_miss_news(&oracle->intent);
	follow_mask(oracle, deed);
	follow_descriptor(oracle, deed);
	oracle->contents = oracle->next;
}

static void take_cartridge(struct oracle *oracle, const struct cartridge *cartridge)
{
	oracle->cartridge = cartridge;
	oracle->contents = snapshots;
	oracle->next = snapshots;
	cartridge_read(cartridge, oracle->contents, false);
	/* An ALP tape has an empty mask after a load. Partitions have none until one is set. */
	oracle->mask = (struct mask){ .in_force = oracle->alp };
}

void oracle_start(struct oracle *oracle, struct trial *trial, const struct cartridge *cartridge)
{
	memset(oracle, 0, sizeof(*oracle));
	oracle->trial = trial;
	oracle->alp = trial->sequence->tape->alp;
	oracle->first_tag = 1;
	intent_start(&oracle->intent);
	take_cartridge(oracle, cartridge);
}

void oracle_swap(struct oracle *oracle, const struct cartridge *cartridge, bool was_loaded)
{
	take_cartridge(oracle, cartridge);
	intent_follow_swap(oracle, was_loaded);
}

/* Call it once the last descriptor is closed and the drive has written its buffer. */
void oracle_finish(struct oracle *oracle)
{
	uint32_t tag;

	for (tag = 1; tag <= oracle->last_tag; tag++) {
		const struct accepted *write = &oracle->writes[tag];

		if (is_whole(write) || !write->bytes)
			continue;
		oracle->trial->tally->lost_writes++;
		if (!write->excused)
			trial_fail(oracle->trial, write->on_tape < write->bytes ? "lost" : "doubled",
				   "write number %u took %ld bytes, the tape got %ld, and no call failed",
				   tag, write->bytes, write->on_tape);
	}
}
