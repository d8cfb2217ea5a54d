# SPDX-License-Identifier: GPL-2.0
#
# A failure names its real cause, and a layout that fails is not reported as made.
# kernels: 6.12 debug
. "$ST_ALP_TOP/qemu-test/lib/zones.sh"

modprobe st_alp

strict_drive ultrium960
expect_match "$(as_reader layout)" '^1 of 1:'
expect_fail unsupported/layout as_writer make share,share

for model in t10000d lto8; do
	strict_drive $model --worm
	as_writer write kept filemark
	expect_fail protected/worm as_writer make share,share
	expect_fail '/worm: .*WORM' as_writer rewind filemark
	expect_eq "$(as_reader rewind read)" kept
done

add_drive d --model t10000c --serial ALP
chmod 666 "$TAPE"
tapesim load d --memory --alp-size 256K
mt-alp alp-format --yes
expect_fail is-alp-tape as_writer make share,share

strict_drive lto8 --capacity 400M
before=$(as_writer make share,share)
as_writer write kept
tapesim inject d sense=5/24/00 op=format
expect_fail bad-argument as_writer make share,share,share
expect_match "$(as_reader layout)" '^2 of 4:' "after a refused format; before it, $before"
expect_eq "$(as_reader rewind read)" kept

tapesim inject d sense=7/74/01 op=read
expect_fail '/encryption: .*decrypt' as_reader rewind read
tapesim inject d sense=2/04/01 op=rewind
expect_fail '/loading: .*becoming ready' as_reader rewind
