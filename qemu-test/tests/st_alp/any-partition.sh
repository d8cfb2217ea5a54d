# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Locating to any ordinary partition, and the mask over them that the driver enforces.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

partitioned_tape t10000d 10
letters=(A B C D E F G H I J)
fill=() check=()
for n in {0..9}; do
	fill+=("partition:$n" "write:${letters[n]}" "write:${letters[n]}")
	check+=("partition:$n" "where:partition==p$n,0" "rest==${letters[n]}${letters[n]}|")
done
steps open "${fill[@]}"
steps open "${check[@]}" partition:7,1 where==-,1 read==H partition:8,end where:partition==p8,3 \
	partition:9,50==ENODATA where:partition==p9,3 partition:10==EINVAL partition:256==EINVAL \
	'state==* valid/none' partition:6 search:GG==match,0

# After a reset, a rewind or seek means the partition that was chosen, past st's four too.
steps open partition:7 close 'sh:tapesim reset d' open mt:seek,1 where:partition==p7,1
steps open 'sh:tapesim inject d sense=3/15/02 op=locate after' partition:8==EIO mt:rewind read==H

# st believes in partition 0 meanwhile. Choosing that must not leave the tape in 7.
steps open mt:setpart,0 write:N==ESPIPE mt:rewind read==A

# A choice that fails is no choice.
steps open partition:2,end write:C 'sh:tapesim reset d' mt:setpart,3==ESPIPE mt:rewind \
	where:partition==p2,0 read==C read==C 'read==|' mt:bsf mt:weof

# The mask stops every kind of write, and never a read.
steps open partition-mask:5,9 partition-mask:get==5,9 mask:get==unsaved 'info==*,partition-mask' \
	partition:4 write:N==EROFS why:last==not-writable mt:weof==EROFS mt:weofi==EROFS \
	mt:erase==EROFS mt:mkpart,0==EROFS layout:2==EROFS convert==EROFS \
	sg:10,0,0,0,1,0==7/27/00 overwrite:4,0==EROFS read==E partition:9,end write:K
steps open partition:4
expect_fail 'Input/output error' dd if=/dev/zero of=/dev/nst0 count=1

# st's closing filemark would follow the program's own LOCATE into a protected partition.
steps open partition:5,end write:L sg:2b,2,0,0,0,0,0,0,4,0 close==EROFS

# A reset loses the mask, as it does one of ALPs; an unload ends it.
steps open 'sh:tapesim reset d' partition:9,end write:N==ESTALE partition-mask:restore write:M
steps open "${check[@]:0:15}" partition:5 'rest==FF|L' partition:9 'rest==JJ|K|M|'
steps open mt:offline mt:load partition-mask:get==unsaved partition:4 write:N
expect_faults_fired

# An ALP tape has no such partitions.
new_alp_tape 0
steps open partition:0==EXDEV why==is-alp-tape partition-mask:0==EXDEV where:partition==0,0 \
	locate:0,end where==0,2

# A drive that refuses st's form of LOCATE can still be positioned.
partitioned_tape lto8 4
mt-st stclearoptions can-partitions
steps open partition:3 write:A write:B \
	'sh:tapesim inject d sense=5/24/00 op=locate cdb=1:04' partition:3,1 read==B
expect_faults_fired

# In append-only mode, only the place that was asked for can be written afresh.
printf '\0\0\0\020\0\0\0\0\120\001\0\034\0\020' >page
truncate -s 40 page
steps open partition:0
sg_raw -s 40 -i page /dev/sg0 55 10 00 00 00 00 00 00 28 00 2>/dev/null
steps open partition:3,1 write:N==EIO 'why:last==protected 7/5a/02' overwrite:3,1 write:C \
	partition:3 'rest==AC|'
