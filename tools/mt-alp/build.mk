# SPDX-License-Identifier: GPL-2.0

mt_alp_libs := $(B)/lib/libcommon.a $(B)/lib/libmtalp.a

$(eval $(call program,mt-alp,$(wildcard tools/mt-alp/*.c) $(mt_alp_libs),-ljson-c -pthread))
