# SPDX-License-Identifier: GPL-2.0
#
# The cartridge parser is the module's own, built against userspace.h.

TAPESIM_PARSER := $(wildcard drivers/scsi/tapesim/model/*.c) \
		  $(addprefix drivers/scsi/tapesim/cart/,layout.c parse.c)
TAPESIM_LIBS := -lxxhash -pthread

$(eval $(call program,tapesim,$(wildcard $(addprefix tools/tapesim/,*.c cmd/*.c salvage/*.c)) $(TAPESIM_PARSER) \
	$(B)/lib/libcommon.a,$(TAPESIM_LIBS)))

# The parser's fuzzer, with the compiler's checks of array bounds and arithmetic
TEST_PROGRAMS += $(B)/helpers/tapesim-fuzz
$(B)/helpers/tapesim-fuzz: tools/tapesim/tests/fuzz.c $(TAPESIM_PARSER) tools/tapesim/cartridge.c \
			   $(wildcard tools/tapesim/salvage/* tools/tapesim/*.h) \
			   $(wildcard drivers/scsi/tapesim/model/*.h) \
			   drivers/scsi/tapesim/cart/layout.h $(B)/lib/libcommon.a
	@mkdir -p $(@D)
	$(CC) $(TOOL_CPPFLAGS) $(TOOL_CFLAGS) $(CFLAGS) -fsanitize=undefined \
		-fsanitize=bounds-strict -fno-sanitize-recover=all -o $@ $(filter %.c %.a,$^) \
		$(TAPESIM_LIBS)

# The module's cart/ and medium/, over a disk that fails
TAPESIM_TAPE := $(filter-out %/backing.c,$(wildcard $(addprefix drivers/scsi/tapesim/, \
	model/*.c cart/*.c medium/*.c))) tools/tapesim/tests/disk.c
$(foreach test,commits rules,$(eval $(call test-program,tapesim-$(test), \
	tools/tapesim/tests/$(test).c $(TAPESIM_TAPE),-lxxhash)))
$(eval $(call test-helper,tapesim-sample,tools/tapesim/tests/sample.c $(TAPESIM_TAPE),-lxxhash))
