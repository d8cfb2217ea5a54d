# SPDX-License-Identifier: GPL-2.0
#
# The model test: the whole program on the mock, with the test's clock and random numbers.

ALPSTORE_MODEL_WRAPS := $(addprefix -Xlinker --wrap=,main time getentropy) $(ALPSTORE_WRAPS)

$(eval $(call test-program,alpstore-model,$(wildcard tools/alpstore/tests/model/*.c) \
	tools/alpstore/store/tests/first.c \
	$(ALPSTORE_FRONT) $(ALPSTORE_ENGINE) $(ALPSTORE_MOCK) $(ALPSTORE_ARCHIVES), \
	$$(ALPSTORE_MODEL_WRAPS) $(ALPSTORE_FRONT_LIBS) $(ALPSTORE_LIBS)))
