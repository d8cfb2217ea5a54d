# SPDX-License-Identifier: GPL-2.0

mt_alp_sources := $(filter-out tools/mt-alp/tests/%,$(wildcard tools/mt-alp/*.c tools/mt-alp/*/*.c))

$(eval $(call program,mt-alp,$(mt_alp_sources) $(B)/lib/libcommon.a $(B)/lib/libmtalp.a,-pthread))
$(eval $(call test-program,mt-alp-probe-facts,tools/mt-alp/tests/probe-facts.c \
	tools/mt-alp/probe/facts.c))
$(eval $(call test-helper,log-ioctl.so,tools/mt-alp/tests/log-ioctl.c,-shared))
