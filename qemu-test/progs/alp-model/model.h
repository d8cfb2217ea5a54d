/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MODEL_H
#define MODEL_H

#include "drive.h"

/* Whether the next write is refused because of early warning */
enum warning {
	NO_WARNING,
	WARNING_DUE,
	WARNING_POSSIBLE,
	WARNING_GIVEN,	/* no, but the one after may be */
};

/**
 * struct host - what <linux/mtio_alp.h> and st promise a program
 * @name: the simulated drive's name
 * @node: its /dev/nalpN
 * @fd: the descriptor
 * @state: the state that must be reported, but for its counter
 * @event: that counter must have changed since it was last read
 * @unseen: the drive may not have reported the last event yet
 * @twice: the position was lost already, so a refused call need not have met that event
 * @told: the program has heard that the position is lost
 * @failed: it has heard so from a call that failed
 * @wrote: it has written on this descriptor, so data may be unflushed
 * @away: the last locate was to an ALP other than 0
 * @writing: a filemark is due
 * @warning: early warning
 * @saved: there is a mask to restore
 * @mask: that mask
 */
struct host {
	const char *name;
	char node[64];
	int fd;
	struct mt_alp_state state;
	bool event, unseen, twice, told, failed, wrote, away, writing;
	enum warning warning;
	bool saved;
	uint8_t mask[MT_ALP_MAP_BYTES];
};

extern struct host host;
extern struct cartridge cartridges[2];

static inline bool lost(void)
{
	return host.state.position_state == MT_ALP_POSITION_STATE_LOST;
}

static inline bool swapped(void)
{
	return host.state.position_cause == MT_ALP_CAUSE_LOAD;
}

/* report.c */
void report_start(unsigned long seed);
void begin(const char *operation, long a, long b);
void tally(const char *outcome);
void mismatch(const char *format, ...) __attribute__((format(printf, 1, 2), noreturn));
void expect(const char *what, uint64_t got, uint64_t want);
void expect_errno(int got, int want);
unsigned long operations_done(void);
bool report_counts(bool need_all);

/* choose.c */
void choose_start(unsigned long seed);
uint32_t below(uint32_t limit);
int choose_alp(void);
uint64_t choose_block(int alp);
void choose_map(uint8_t *map, unsigned int percent);
struct object choose_record(void);
void choose_search(struct mt_ssa_search *search);

/* compare.c */
void compare_position(const struct mt_alp_position *got);
void compare_state(const struct mt_alp_state *got);
void check_status(void);
void check_links(void);
void check_locks(void);
void check_mask(void);
void check_tell(void);

/* move.c */
bool refused_as_lost(int err);
void end_writing(bool filemark);
int leave(unsigned long cmd, void *arg, bool filemark);
void arrive(int alp);
void op_rewind(void);
void op_seek(uint64_t block);
void op_end_of_data(void);
void op_space(short op, int count);
void op_locate(int alp, const uint64_t *block);
void op_search(void);
bool op_read(void);

/* change.c */
void forget_mask(enum mt_alp_cause cause);
bool op_write(void);
void op_filemarks(unsigned int count);
void op_erase(bool whole);
void op_mask(const uint8_t *map);
void op_locks(const uint8_t *map);
void op_new_volume(int alp);
void op_convert(void);

/* event.c */
void insert_blank_cartridges(void);
void op_reopen(void);
void op_reset(bool power);
void op_load(bool eject);
void op_swap(bool closed);

#endif
