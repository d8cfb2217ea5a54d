/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _ST_ALP_SETTINGS_H
#define _ST_ALP_SETTINGS_H

#include "ssc.h"
#include "st_alp.h"

int st_alp_query_optional(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len);
int st_alp_sense_mode(struct st_alp_file *f, u8 code, u8 subpage, struct st_alp_mode_page *page);
int st_alp_select_mode(struct st_alp_file *f, const struct st_alp_mode_page *page);
int st_alp_is_append_only(struct st_alp_file *f);
int st_alp_do_settings(struct st_alp_file *f, void *arg);

#endif /* _ST_ALP_SETTINGS_H */
