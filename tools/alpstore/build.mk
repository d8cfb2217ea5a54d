# SPDX-License-Identifier: GPL-2.0

# The engine keeps files on tape. The front has the commands and their printers.
# Below the front, and without the engine, input/ reads what people write and disk/ the disk.
ALPSTORE_ENGINE := $(wildcard $(addprefix tools/alpstore/,util.c store/*.c tape/*.c))
ALPSTORE_HOST := $(wildcard $(addprefix tools/alpstore/,input/*.c disk/*.c))
ALPSTORE_FRONT := $(wildcard $(addprefix tools/alpstore/,main.c print-*.c cmd/*.c)) $(ALPSTORE_HOST)
ALPSTORE_ARCHIVES := $(B)/lib/libcommon.a $(B)/lib/libmtalp.a
ALPSTORE_LIBS := -lsqlite3 -lxxhash -pthread
ALPSTORE_FRONT_LIBS := -larchive -lunistring

include tools/alpstore/store/build.mk

$(eval $(call program,alpstore,$(ALPSTORE_FRONT) $(ALPSTORE_ENGINE) $(ALPSTORE_ARCHIVES), \
	$(ALPSTORE_FRONT_LIBS) $(ALPSTORE_LIBS)))

$(foreach test,disk names when,$(eval $(call test-program,alpstore-$(test), \
	tools/alpstore/tests/$(test).c tools/alpstore/util.c $(ALPSTORE_HOST) $(ALPSTORE_ARCHIVES), \
	$(ALPSTORE_FRONT_LIBS) $(ALPSTORE_LIBS))))

ALPSTORE_OWN_MAIN := -Wl,--wrap=main
$(eval $(call test-program,alpstore-commands,tools/alpstore/tests/commands.c $(ALPSTORE_FRONT) \
	$(ALPSTORE_ENGINE) $(ALPSTORE_MOCK) $(ALPSTORE_ARCHIVES), \
	$$(ALPSTORE_OWN_MAIN) $$(ALPSTORE_WRAPS) $(ALPSTORE_FRONT_LIBS) $(ALPSTORE_LIBS)))

include tools/alpstore/tests/model/build.mk
