# SPDX-License-Identifier: GPL-2.0
#
# The engine's tests and benchmarks, on the mock. ../build.mk includes this.

ALPSTORE_TESTS := tools/alpstore/store/tests
ALPSTORE_MOCKED := $(shell sed -n '/^[a-z]/s/.*MOCK(\([a-z_]*\)).*/\1/p' $(ALPSTORE_TESTS)/mock.c)
ALPSTORE_WRAPS := $(ALPSTORE_MOCKED:%=-Wl,--wrap=%)
ALPSTORE_MOCK := $(addprefix $(ALPSTORE_TESTS)/,mock.c medium.c) \
	drivers/scsi/tapesim/model/model.c
ALPSTORE_RIG := $(ALPSTORE_MOCK) $(addprefix $(ALPSTORE_TESTS)/,harness.c first.c) \
	$(sort tools/alpstore/util.c $(ALPSTORE_ENGINE)) $(ALPSTORE_ARCHIVES)
ALPSTORE_RIG_LIBS := $(ALPSTORE_WRAPS) -lsqlite3 -lxxhash -pthread

$(foreach test,crash media repair retention space drive, \
	$(eval $(call test-program,alpstore-$(test), \
	$(ALPSTORE_TESTS)/$(test).c $(ALPSTORE_RIG),$$(ALPSTORE_RIG_LIBS))))

$(eval $(call test-program,alpstore-record,$(ALPSTORE_TESTS)/record.c \
	$(addprefix tools/alpstore/store/,record.c text.c) $(ALPSTORE_ARCHIVES),-lxxhash -pthread))

# Full-size tapes in seconds: the mock keeps no large block, and none is summed or spooled.
ALPSTORE_HOLLOW := $(addprefix -Xlinker --wrap=,checksum_add pread64 pwrite64)
$(eval $(call test-helper,alpstore-bench,$(wildcard tools/alpstore/bench/*.c) $(ALPSTORE_RIG), \
	$$(ALPSTORE_RIG_LIBS) $$(ALPSTORE_HOLLOW)))
