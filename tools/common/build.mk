# SPDX-License-Identifier: GPL-2.0
#
# A program lists $(B)/lib/libcommon.a before $(B)/lib/libmtalp.a, and links
# with -pthread. The archive is not installed.

$(B)/lib/libcommon.a: $(call objects,$(wildcard tools/common/*.c))
	@mkdir -p $(@D)
	$(RM) $@
	$(AR) rcsD $@ $^

$(eval $(call test-program,common-text,tools/common/tests/text.c $(B)/lib/libcommon.a,-pthread))
$(eval $(call test-program,common-alpmap,tools/common/tests/alpmap.c \
	$(B)/lib/libcommon.a $(B)/lib/libmtalp.a,-pthread))
$(eval $(call test-program,common-cli,tools/common/tests/cli.c $(B)/lib/libcommon.a,-pthread))
$(eval $(call test-program,common-advice,tools/common/tests/advice.c $(B)/lib/libcommon.a))
