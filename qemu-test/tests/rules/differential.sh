# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# quick: no
# With no fault, /dev/nalpN gives the results and the tape that /dev/nstN gives.
. "$ST_ALP_TOP/qemu-test/lib/rules.sh"

run_rules differential 10000
expect_some writes 'comparisons of the tapes'
