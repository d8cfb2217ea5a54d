# SPDX-License-Identifier: GPL-2.0
#
#   make soak    long runs of the reference model and of the differential and safety tests

.PHONY: soak
soak:
	@scripts/install-packages --all
	@qemu-test/soak/run

# The ioctl tests once more, as 32-bit programs
TEST_PROGRAMS += $(B)/helpers/ioctl-abi32 $(B)/helpers/ioctl-fuzz32

$(B)/helpers/ioctl-%32: qemu-test/progs/ioctl-%.c qemu-test/progs/checks.h \
			include/uapi/linux/mtio_alp.h
	@mkdir -p $(@D)
	$(CC) -m32 $(TOOL_CPPFLAGS) $(CPPFLAGS) $(TOOL_CFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $<
