# SPDX-License-Identifier: GPL-2.0

mt_alp_libs := $(B)/lib/libcommon.a $(B)/lib/libmtalp.a

$(eval $(call program,mt-alp,$(wildcard tools/mt-alp/*.c) $(mt_alp_libs),-ljson-c -pthread))
$(eval $(call test-program,mt-alp-probe-facts,tools/mt-alp/tests/probe-facts.c \
	tools/mt-alp/probe-facts.c))
$(eval $(call test-helper,log-ioctl.so,tools/mt-alp/tests/log-ioctl.c,-shared))
