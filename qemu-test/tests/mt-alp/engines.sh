#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each search engine against a plain scan, on random tapes
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

every_ending='match [1-9].*filemark [1-9].*eod [1-9]'

loaded_drive ultrium960
expect_match "$(search-engines "$TAPE" 1 30)" "engines 1, $every_ending"
mt-alp rewind
mt-alp stsetoptions sili
expect_match "$(search-engines "$TAPE" 2 30)" "engines 1, $every_ending"

alp_drive t10000c 272K
mt-alp alp-mask section:0
expect_match "$(search-engines "$TAPE" 3 40)" "engines 2, $every_ending.*last ALP [1-9]"
loaded_drive t10000d
expect_match "$(search-engines "$TAPE" 4 30)" "engines 2, $every_ending"
