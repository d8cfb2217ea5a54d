# SPDX-License-Identifier: GPL-2.0
#
# The cartridge parser is the module's own, built against userspace.h.

TAPESIM_PARSER := drivers/scsi/tapesim/format.c drivers/scsi/tapesim/image.c
TAPESIM_LIBS := -lxxhash -ljson-c -pthread

$(eval $(call program,tapesim,$(wildcard tools/tapesim/*.c) $(TAPESIM_PARSER) \
	$(B)/lib/libcommon.a,$(TAPESIM_LIBS)))
