# SPDX-License-Identifier: GPL-2.0
#
# A program lists $(B)/lib/libcommon.a before $(B)/lib/libmtalp.a, and links
# with -ljson-c -pthread. The archive is not installed.

$(B)/lib/libcommon.a: $(call objects,$(wildcard tools/common/*.c))
	@mkdir -p $(@D)
	$(RM) $@
	$(AR) rcsD $@ $^
