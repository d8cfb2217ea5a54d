/* SPDX-License-Identifier: GPL-2.0 */
/* Between the files of the text printer */
#ifndef MT_ALP_PRINT_TEXT_H
#define MT_ALP_PRINT_TEXT_H

#include "print.h"

/* text-status.c */
void print_position(const struct mt_alp_position *position);
void print_st_status(const struct mtget *st);
void print_st_position(const char *path, bool lost);
void print_driver_status(const char *path, const struct mt_alp_status *status);
void print_alp_status(const char *path, const struct identity *identity,
		      const struct mt_alp_status *status);
void print_mask_state(const char *path, const struct mt_alp_state *state, bool saved);
void print_partition_mask_state(const char *path, const struct mt_alp_state *state);
void print_identity(const struct identity *identity);

#endif
