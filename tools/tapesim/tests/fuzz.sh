#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The cartridge parser against damaged and forged files.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

sample good
tapesim-fuzz good 1 30000
