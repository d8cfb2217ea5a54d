# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Data, links, locks and attributes outlast the drive and the module.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

tapesim mkcart cart --alp-size 256K
[ "$(kib_used cart)" -lt 300 ] || fail "a blank cartridge takes $(kib_used cart) KiB"
add_drive d --model t10000c
sim_load cart
alp_convert
alp_mask '\xfe'
random_files 1500000 a
random_files 400000 b
put a
alp_mask '\x28'
alp_volume 2
put b
alp_action '\x04' '\x80'
set_barcode KEPT
expect_eq "$(chains cart)" '0>1 2>4 3 5'

expect_eq "$(tapesim add other)" /dev/nst1
ln cart alias
expect_fail 'in use in another drive' tapesim load other alias
tapesim remove other
tapesim remove d
rmmod tapesim

# The module's own drive saves its buffer at rmmod.
modprobe tapesim
tapesim load drive0 cart
: <"$TAPE"
alp_mask '\x01'
alp_volume 7
cdb -s 1000 -i a 0a 00 00 03 e8 00
rmmod tapesim

add_drive d --model t10000c
sim_load cart
expect_eq "$(chains cart)" '0>1 2>4 3 5 7'
expect_eq "$(tapesim inspect --json cart | jq -c '[.alps[].link]')" \
	'[1,"unlinked",4,"unlinked","unlinked","unlinked","unlinked"]'
alp_locate 2
holds b
alp_locate 7
dd if="$TAPE" bs=1000 count=1 status=none | cmp - <(head -c 1000 a)
expect_match "$(sg_read_attr "$SG")" 'Barcode: KEPT'
mt-st rewind
expect_fail 'Write protected' alp_action '\x03' '\x80'

# A long erase gives its ALPs' space back.
before=$(kib_used cart)
alp_mask '\x7f'
mt-st erase
[ "$(kib_used cart)" -le $((before - 1100)) ] || fail "$before KiB became $(kib_used cart)"
