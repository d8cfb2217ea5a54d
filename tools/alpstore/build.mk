# SPDX-License-Identifier: GPL-2.0

ALPSTORE_CORE := $(filter-out %/main.c,$(wildcard tools/alpstore/*.c))
ALPSTORE_ARCHIVES := $(B)/lib/libcommon.a $(B)/lib/libmtalp.a
ALPSTORE_LIBS := -lsqlite3 -lxxhash -ljson-c -pthread

$(eval $(call program,alpstore,tools/alpstore/main.c $(ALPSTORE_CORE) $(ALPSTORE_ARCHIVES), \
	$(ALPSTORE_LIBS)))
