#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# quick: no
# The process is killed during an add or rm, on either kind of tape: all or nothing.
. "$ST_ALP_TOP/qemu-test/lib/alpstore-crash.sh"

crash_everywhere kill
