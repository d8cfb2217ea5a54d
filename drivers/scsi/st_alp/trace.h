/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM st_alp

#if !defined(_ST_ALP_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _ST_ALP_TRACE_H

#include <linux/tracepoint.h>

#include "st_alp.h"

#define ST_ALP_TRACE_NAME_LEN	32
#define ST_ALP_TRACE_WORD_LEN	16

TRACE_EVENT(st_alp_command,
	TP_PROTO(const struct st_alp_dev *dev, const struct st_alp_cdb *cdb, int result,
		 const struct scsi_sense_hdr *sense),
	TP_ARGS(dev, cdb, result, sense),
	TP_STRUCT__entry(__array(char, drive, ST_ALP_TRACE_NAME_LEN)
			 __array(u8, cdb, 16)
			 __field(u8, len)
			 __field(int, result)
			 __field(u8, key)
			 __field(u8, asc)
			 __field(u8, ascq)),
	TP_fast_assign(strscpy_pad(__entry->drive, dev_name(&dev->sdev->sdev_gendev),
				   ST_ALP_TRACE_NAME_LEN);
		       memcpy(__entry->cdb, cdb->bytes, 16);
		       __entry->len = cdb->len;
		       __entry->result = result;
		       __entry->key = sense->sense_key;
		       __entry->asc = sense->asc;
		       __entry->ascq = sense->ascq;),
	TP_printk("%s cdb=%s result=%#x sense=%x/%02x/%02x", __entry->drive,
		  __print_hex(__entry->cdb, __entry->len), __entry->result,
		  __entry->key, __entry->asc, __entry->ascq)
);

TRACE_EVENT(st_alp_state,
	TP_PROTO(const struct st_alp_dev *dev, const struct mt_alp_state *now),
	TP_ARGS(dev, now),
	TP_STRUCT__entry(__array(char, drive, ST_ALP_TRACE_NAME_LEN)
			 __array(char, mask, ST_ALP_TRACE_WORD_LEN)
			 __array(char, mask_cause, ST_ALP_TRACE_WORD_LEN)
			 __array(char, position, ST_ALP_TRACE_WORD_LEN)
			 __array(char, position_cause, ST_ALP_TRACE_WORD_LEN)
			 __field(u64, events)),
	TP_fast_assign(strscpy_pad(__entry->drive, dev_name(&dev->sdev->sdev_gendev),
				   ST_ALP_TRACE_NAME_LEN);
		       strscpy_pad(__entry->mask, st_alp_mask_state_name(now->mask_state),
				   ST_ALP_TRACE_WORD_LEN);
		       strscpy_pad(__entry->mask_cause, st_alp_cause_name(now->mask_cause),
				   ST_ALP_TRACE_WORD_LEN);
		       strscpy_pad(__entry->position,
				   st_alp_position_state_name(now->position_state),
				   ST_ALP_TRACE_WORD_LEN);
		       strscpy_pad(__entry->position_cause, st_alp_cause_name(now->position_cause),
				   ST_ALP_TRACE_WORD_LEN);
		       __entry->events = now->events;),
	TP_printk("%s mask=%s (%s) position=%s (%s) events=%llu", __entry->drive,
		  __entry->mask, __entry->mask_cause, __entry->position,
		  __entry->position_cause, __entry->events)
);

#endif /* _ST_ALP_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
