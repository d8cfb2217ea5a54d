# SPDX-License-Identifier: GPL-2.0
#
# Without st_alp, st remembers the end of the data past a change of cartridge
# that another program noticed first. A read must not believe it.
. "$ST_ALP_TOP/qemu-test/lib/zones.sh"

add_drive d --model t10000c
chmod 666 "$TAPE"
tapesim mkcart full
tapesim mkcart blank
tapesim load d full
as_writer write needle
tapesim unload d --force

tapesim load d blank
mt-alp eod
tapesim unload d --force
tapesim load d full
wait_for sg_turs "$SG"
# From Linux 6.15 on, st learns of the change from the midlayer.
[ "$ST_ALP_KERNEL" = latest ] || expect_match "$(mt-alp status)" EOD "st's memory"
expect_eq "$(as_reader read read read)" 'needle filemark eod'
expect_eq "$(as_reader read)" eod
