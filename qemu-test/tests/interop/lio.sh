#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# timeout: 300
# st_alp on a drive behind LIO's pass-through target and iSCSI: the papers' example
# of saving space, a search, and what Documentation/interop.rst says that LIO changes.
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
. "$ST_ALP_TOP/qemu-test/lib/lio.sh"
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"
need iscsid

# put NAME BLOCKS: an ALP holds 16 of these blocks.
put() {
	seq -f "$1%014.0f" $(($2 * 1024)) >"$1"
	dd if="$1" of="$NALP" bs=16k status=none
}

# expect_file NAME ALP BLOCK
expect_file() {
	mt-alp alp-locate "$2" "$3" >/dev/null
	dd if="$NALP" bs=64k status=none | cmp - "$1" || fail "file $1 is not whole"
}

ready_drive t10000c --alp-size 256K
local_sg=$SG
lio_export "$ADDRESS"
trap 'iscsi_logout || true; lio_unexport' EXIT
iscsi_login $LIO_TARGET 0
[ "$SG" != "$local_sg" ] || fail 'the drive is not the remote one'
export TAPE=$NALP

mt-alp alp-format --yes
mt-alp alp-mask 0-19
for file in A:24 B:40 C:24 D:44 E:28 F:24 G:36 H:44 I:48; do
	put "${file%:*}" "${file#*:}"
done
mt-alp alp-mask --rewind 2,3,4,9,10
mt-alp alp-newvol 2
put J 72
mt-alp alp-mask --rewind 6,7,14,15
mt-alp alp-newvol 6
put K 56
expect_eq "$(mt-alp alp-links | grep -o '^[0-9>]*' | xargs)" \
	'0>1 2>3>4>9>10 5 6>7>14>15 8 11>12>13 16>17>18>19'
expect_file A 0 0
expect_file G 11 190
expect_file I 16 272
expect_file J 2 0
expect_file K 6 0
# Of B the head is left. st reports an EOD that follows no filemark as an error.
mt-alp alp-locate 1 25 >/dev/null
expect_fail 'Input/output error' dd if="$NALP" of=back bs=64k
head -c 128K B | cmp - back
mt-alp rewind
expect_fail 'not in the writable mask' mt-alp weof

# The drive searches, across links, although LIO cuts the 12-byte CDB to 10.
mt-alp alp-locate 2 >/dev/null
expect_eq "$(drive_stat short_cdbs)" 0
expect_eq "$(json '[.engine, .position.alp, .block, .offset]' search J00000000071682)" \
	'["drive",10,70,16]'
expect_eq "$(drive_stat short_cdbs)" 1
expect_eq "$(json .stopped_at search --stop-at-filemark absent)" '"filemark"'
expect_eq "$(json .stopped_at search absent)" '"eod"'

# A reset at the drive reaches the initiator as a unit attention.
tapesim reset d --power
expect_eq "$(json '[.mask_state, .mask_cause]' alp-status)" '["lost","power-on"]'

# One from the initiator ends in LIO. st_alp takes the mask for lost, which is safe.
mt-alp rewind
mt-alp alp-mask restore
resets=$(drive_stat resets)
sg_reset --no-esc --device "$SG"
expect_eq "$(json .mask_state alp-status)" '"lost"'
expect_eq "$(drive_stat resets)" "$resets"

# The longest block, the shortest, and early warning
tapesim unload d
tapesim load d --memory --capacity 4M --early-warning 1M
mt-alp rewind
head -c 2M /dev/urandom >block
dd if=block of="$NALP" bs=2M status=none
printf x >"$NALP"
expect_fail $'No space left.*\n4\+0 records out' dd if=/dev/zero of="$NALP" bs=256k
mt-alp rewind
dd if="$NALP" bs=2M status=none | cmp - block
expect_eq "$(dd if="$NALP" bs=2M status=none)" x
