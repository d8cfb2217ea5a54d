# SPDX-License-Identifier: GPL-2.0
#
# Rules for user-space code. Each build.mk calls them with paths from the top
# of the tree. INPUTS are C sources and static libraries.
#
#   $(eval $(call program,NAME,INPUTS,LIBS))        build/bin/NAME, for users
#   $(eval $(call test-program,NAME,INPUTS,LIBS))   build/tests/NAME, a host test
#   $(eval $(call test-helper,NAME,INPUTS,LIBS))    build/helpers/NAME, on tests' PATH
#
# Other outputs add themselves to TOOLS or TEST_PROGRAMS.

CFLAGS ?= -O2 -g
TOOL_CPPFLAGS := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DST_ALP_VERSION='"$(VERSION)"' \
		 -Iinclude/uapi -Iinclude -Itools -Itools/libmtalp
TOOL_CFLAGS := -std=gnu11 -fPIC -Wall -Wextra -Wno-unused-parameter -Wshadow -Wformat=2 \
	       -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings $(if $(WERROR),-Werror)

TOOLS :=
TEST_PROGRAMS :=

.PHONY: print-tool-flags
print-tool-flags:
	@: $(info $(TOOL_CPPFLAGS) -std=gnu11)

objects = $(patsubst %.c,$(B)/obj/%.o,$(1))

$(B)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(TOOL_CPPFLAGS) $(CPPFLAGS) $(TOOL_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# $(1) list to join, $(2) output, $(3) inputs, $(4) libraries
define link
$(1) += $(2)
$(2): $(call objects,$(3))
	@mkdir -p $$(@D)
	$$(CC) $$(CFLAGS) $$(LDFLAGS) -o $$@ $$^ $(4)
endef

program = $(call link,TOOLS,$(B)/bin/$(1),$(2),$(3))
test-program = $(call link,TEST_PROGRAMS,$(B)/tests/$(1),$(2),$(3))
test-helper = $(call link,TEST_PROGRAMS,$(B)/helpers/$(1),$(2),$(3))

-include $(shell find $(B)/obj -name '*.d' 2>/dev/null)
