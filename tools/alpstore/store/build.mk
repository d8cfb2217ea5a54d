# SPDX-License-Identifier: GPL-2.0
#
# The engine's tests and benchmarks. ../build.mk includes this.

ALPSTORE_MOCKED := $(shell sed -n '/^[a-z]/s/.*MOCK(\([a-z_]*\)).*/\1/p' \
	tools/alpstore/store/tests/mock.c)
ALPSTORE_WRAPS := $(ALPSTORE_MOCKED:%=-Wl,--wrap=%)

alpstore-test = $(call test-program,alpstore-$(1),tools/alpstore/store/tests/$(1).c $(2) \
	$(ALPSTORE_CORE) $(ALPSTORE_ARCHIVES),$(3) $(ALPSTORE_LIBS))

$(foreach test,plan record,$(eval $(call alpstore-test,$(test))))
$(foreach test,crash damage limit soak,$(eval $(call alpstore-test,$(test), \
	$(addprefix tools/alpstore/store/tests/,mock.c harness.c),$$(ALPSTORE_WRAPS))))

$(foreach name,crowd reclaim,$(eval $(call test-helper,alpstore-$(name), \
	tools/alpstore/bench/$(name).c $(ALPSTORE_CORE) $(ALPSTORE_ARCHIVES),$(ALPSTORE_LIBS))))
