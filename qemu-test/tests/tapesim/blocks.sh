# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Every size of block passes through st, wherever its buffer lies.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

add_drive d --model t10000c
sim_load --memory
tapesim-blocks "$TAPE"

# With DIV on, the longest block has four bytes more.
printf '\0\0\x10\0\x4a\xf0\0\x1c\xf1\x04\xc0%025d' 0 | tr 0 '\0' >div
cdb -s 36 -i div 15 10 00 00 24 00
tapesim-blocks "$TAPE" div
