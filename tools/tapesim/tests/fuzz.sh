#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The cartridge parser and salvage against damaged and forged files.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

sample good
tapesim-fuzz good 1 15000
tapesim-sample >new
tapesim-fuzz new 2 15000
