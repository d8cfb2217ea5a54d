// SPDX-License-Identifier: GPL-2.0
/*
 * The released macros, enumerations and ioctl arguments, in a form that reaches
 * the debug information. No function of the library has them as a parameter.
 */
#include "mtalp.h"

enum macros {
	kept_MT_ALP_MAX = MT_ALP_MAX,
	kept_MT_ALP_MAP_BYTES = MT_ALP_MAP_BYTES,
	kept_MT_ALP_SENSE_BYTES = MT_ALP_SENSE_BYTES,
	kept_MT_SSA_MAX_PATTERN = MT_SSA_MAX_PATTERN,
	kept_MT_SSA_MAX_OFFSET = MT_SSA_MAX_OFFSET,
	kept_MTALPSTATUS = MTALPSTATUS,
	kept_MTALPMODE = MTALPMODE,
	kept_MTALPMASK = MTALPMASK,
	kept_MTALPLOCKS = MTALPLOCKS,
	kept_MTALPLOCATE = MTALPLOCATE,
	kept_MTALPNEWVOL = MTALPNEWVOL,
	kept_MTALPLINKS = MTALPLINKS,
	kept_MTSSASEARCH = MTSSASEARCH,
	kept_MTALP_MAX_BLOCK = MTALP_MAX_BLOCK,
	kept_MTALP_SET_TEXT = MTALP_SET_TEXT,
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
