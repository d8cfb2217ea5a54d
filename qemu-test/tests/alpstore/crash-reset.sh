#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# The drive is reset during a put or rm: all or nothing, and no space is lost.
. "$ST_ALP_TOP/qemu-test/lib/alpstore-crash.sh"

crash_everywhere reset
