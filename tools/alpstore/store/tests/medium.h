/* SPDX-License-Identifier: GPL-2.0 */
/* The mock's rules of tape, under its imitation of libmtalp. */
#ifndef ALPSTORE_TESTS_MEDIUM_H
#define ALPSTORE_TESTS_MEDIUM_H

#include "alpstore/store/tests/mock.h"

static inline struct mock_zone *zone_here(const struct mock_drive *drive)
{
	return &drive->cartridge->zone[drive->zone];
}

uint32_t zone_objects(const struct mock_zone *zone);
uint64_t zone_used(const struct mock_drive *drive, const struct mock_zone *zone, uint32_t index);

/* The ALP that links to this one, or -1 */
int previous_zone(const struct mock_cartridge *cartridge, unsigned int zone);
void break_links(struct mock_cartridge *cartridge, unsigned int zone);

/* Erases the cartridge, into ALPs or with sizes into so many partitions. */
void medium_format(struct mock_drive *drive, unsigned int partitions, const uint64_t *sizes);
unsigned int medium_max_partitions(const struct mock_drive *drive);
bool medium_has_alps(const struct mock_drive *drive);

/* These take their time. */
void medium_flush(struct mock_drive *drive);
void medium_move(struct mock_drive *drive, unsigned int zone, uint32_t index);
void medium_stream(struct mock_drive *drive, size_t length);

/* The next object, following links, or NULL at the end of the volume */
struct mock_extent *medium_peek(struct mock_drive *drive);

/* Gives false if the object does not fit. A filemark has no length. */
bool medium_write(struct mock_drive *drive, const void *block, size_t length);
bool medium_past_warning(const struct mock_drive *drive);
void medium_lose_buffer(struct mock_drive *drive);

#endif
