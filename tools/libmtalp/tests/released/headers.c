// SPDX-License-Identifier: GPL-2.0
/*
 * The released macros, enumerations and ioctl arguments, in a form that reaches
 * the debug information. No function of the library has them as a parameter.
 */
#include "mtalp.h"

#define KEEP(macro)	kept_##macro = macro

enum macros {
	KEEP(MT_ALP_MAX),
	KEEP(MT_ALP_MAP_BYTES),
	KEEP(MT_ALP_SENSE_BYTES),
	KEEP(MT_SSA_MAX_PATTERN),
	KEEP(MT_SSA_MAX_OFFSET),
	KEEP(MTALPSTATUS),
	KEEP(MTALPMODE),
	KEEP(MTALPMASK),
	KEEP(MTALPLOCKS),
	KEEP(MTALPLOCATE),
	KEEP(MTALPNEWVOL),
	KEEP(MTALPLINKS),
	KEEP(MTSSASEARCH),
	KEEP(MTALP_MAX_BLOCK),
	KEEP(MTALP_SET_TEXT),
};

struct released {
	enum macros macros;
	enum mt_alp_reason mt_alp_reason;
	enum mt_alp_position_flag mt_alp_position_flag;
	enum mt_alp_mask_state mt_alp_mask_state;
	enum mt_alp_position_state mt_alp_position_state;
	enum mt_alp_cause mt_alp_cause;
	enum mt_alp_info mt_alp_info;
	enum mt_alp_format mt_alp_format;
	enum mt_alp_mode_flag mt_alp_mode_flag;
	enum mt_alp_map_flag mt_alp_map_flag;
	enum mt_alp_locate_flag mt_alp_locate_flag;
	enum mt_alp_link mt_alp_link;
	enum mt_ssa_flag mt_ssa_flag;
	enum mt_ssa_outcome mt_ssa_outcome;
	enum mtalp_open_flag mtalp_open_flag;
	enum mtalp_object mtalp_object;
	enum mtalp_chain_flag mtalp_chain_flag;
	enum mtalp_engine mtalp_engine;
	enum mtalp_search_flag mtalp_search_flag;
	struct mt_alp_result mt_alp_result;
	struct mt_alp_position mt_alp_position;
	struct mt_alp_state mt_alp_state;
	struct mt_alp_status mt_alp_status;
	struct mt_alp_mode mt_alp_mode;
	struct mt_alp_mask mt_alp_mask;
	struct mt_alp_locks mt_alp_locks;
	struct mt_alp_locate mt_alp_locate;
	struct mt_alp_newvol mt_alp_newvol;
	struct mt_alp_links mt_alp_links;
	struct mt_ssa_search mt_ssa_search;
};

struct released released;
