# SPDX-License-Identifier: GPL-2.0
#
# Each NAME.c or NAME/*.c here is a program on the guest tests' PATH.

progs := qemu-test/progs
progs_lib := $(if $(wildcard tools/libmtalp/build.mk),$(B)/lib/libmtalp.a)

$(foreach src,$(wildcard $(progs)/*.c), \
	$(eval $(call test-helper,$(basename $(notdir $(src))),$(src) $(progs_lib),-pthread)))
$(foreach dir,$(sort $(dir $(wildcard $(progs)/*/*.c))), \
	$(eval $(call test-helper,$(notdir $(dir:/=)),$(wildcard $(dir)*.c) $(progs_lib),-pthread)))
