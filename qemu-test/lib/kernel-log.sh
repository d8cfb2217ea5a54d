# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The lines of a kernel log that fail a test.

KERNEL_TROUBLE='WARNING:|BUG:|Oops|Kernel panic|general protection fault|UBSAN:|Call Trace:'
KERNEL_TROUBLE+='|blocked for more than|detected stall|suspected memory leak'
KERNEL_TROUBLE+='|INFO: (trying|possible|suspicious|inconsistent)'

# While the kernel patches its own code, a CPU that QEMU 7.2 emulates on a thread of
# its own can keep a stale translation of the breakpoint that the kernel uses for that.
# Only a guest with parallel CPUs can meet it. Our modules have no int3.
# shellcheck disable=SC2034 # for run and batch
EMULATOR_TROUBLE='the emulator ran a stale breakpoint, which is a fault of QEMU'

# emulator_failed LOG: that is the first trouble in it, so no other would be forgotten.
emulator_failed() {
	[[ $(grep -E -m 1 "int3: 0000|$KERNEL_TROUBLE" "$1") = *'int3: 0000'* ]]
}
