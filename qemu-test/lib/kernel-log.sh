# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The lines of a kernel log that fail a test.

KERNEL_TROUBLE='WARNING:|BUG:|Oops|Kernel panic|general protection fault|UBSAN:|Call Trace:'
KERNEL_TROUBLE+='|blocked for more than|detected stall|suspected memory leak'
KERNEL_TROUBLE+='|INFO: (trying|possible|suspicious|inconsistent)'
