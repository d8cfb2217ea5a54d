# SPDX-License-Identifier: GPL-2.0

# The engine keeps files on tape. The front reads the command line and the disk, and prints.
ALPSTORE_ENGINE := $(wildcard tools/alpstore/store/*.c tools/alpstore/tape/*.c)
ALPSTORE_FRONT := $(filter-out %/main.c,\
	$(wildcard $(addprefix tools/alpstore/,*.c cmd/*.c input/*.c disk/*.c)))
ALPSTORE_CORE := $(ALPSTORE_FRONT) $(ALPSTORE_ENGINE)
ALPSTORE_ARCHIVES := $(B)/lib/libcommon.a $(B)/lib/libmtalp.a
ALPSTORE_LIBS := -larchive -lunistring -lsqlite3 -lxxhash -ljson-c -pthread

include tools/alpstore/store/build.mk

$(eval $(call program,alpstore,tools/alpstore/main.c $(ALPSTORE_CORE) $(ALPSTORE_ARCHIVES), \
	$(ALPSTORE_LIBS)))

$(foreach test,$(wildcard tools/alpstore/tests/*.c),$(eval $(call test-program,$\
	alpstore-$(basename $(notdir $(test))),$(test) $(ALPSTORE_CORE) $(ALPSTORE_ARCHIVES), \
	$(ALPSTORE_LIBS))))
