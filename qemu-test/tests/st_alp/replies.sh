# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The driver believes no reply, and checks where a move ended.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

new_alp_tape 0-3
steps open newvol:1 write:A write:B write:C

# Offsets count from the mode header, which is 8 bytes long.
for fault in patch=18:0401 patch=10:ffff patch=0:ffff patch=6:fff0 short=100 short=4; do
	tapesim inject d $fault op=5a count=all
	steps open mt:rewind links==EPROTO why==bad-reply mask:0==EPROTO convert==EPROTO \
		'state==valid/none valid/none' why==bad-reply
	tapesim inject d clear
done
expect_eq "$(drive_stat alp_selects)" 2

# Out of range, to itself, a cycle, and two links to one ALP
for links in 01e0 0000 00010000 00020002; do
	tapesim inject d patch=152:$links op=5a
	steps open links==EPROTO links:0==unlinked
done

# misplaced INJECTION STEP...: afterwards nothing is written until a locate works.
misplaced() {
	steps open locate:1 "sh:tapesim inject d $1" "${@:2}" 'state==valid/none lost/misplaced' \
		write:X==ESPIPE mt:weof==ESPIPE locate:1,1 read==B
}
misplaced 'patch=1:0002 op=position' locate:1==ESPIPE why==position-lost
misplaced 'patch=1:0002 op=position nth=2' locate:1==ESPIPE
misplaced 'patch=7:01 op=position nth=2' locate:1,2==ESPIPE
misplaced 'patch=0:04 op=position' locate:1==ESPIPE
misplaced 'patch=1:ffff op=position' locate:1==EPROTO
misplaced 'short=19 op=position' locate:1==EPROTO
misplaced 'sense=3/15/02 op=locate' locate:1==EIO 'why==io-error 3/15/02'
misplaced 'sense=3/15/02 op=locate nth=2' locate:1,2==EIO 'why==io-error 3/15/02'
misplaced 'sense=4/44/00 op=locate' mt:seek,2==EIO 'why:last==io-error 4/44/00'
misplaced 'sense=3/11/00 op=search' search:CC==EIO 'why==io-error 3/11/00'
misplaced 'patch=1:0002 op=position' newvol:1==ESPIPE
expect_eq "$(drive_stat op_format)" 1 "new volumes"

# No command is sent twice, but BUSY is waited out.
before=$(drive_stat op_search)
misplaced 'sense=b/47/00 op=search' search:CC==EIO
expect_eq "$(drive_stat op_search)" $((before + 1))
steps open 'sh:tapesim inject d busy op=locate count=3' locate:1,2 read==C

# Block numbers past 32 bits take the long forms of both commands.
steps open 'sh:tapesim inject d patch=0:02 op=position cdb=9:40' \
	'sh:tapesim inject d patch=8:0000000100000002 op=position cdb=1:06' where==1,4294967298 \
	locate:1,0x100000001==ENODATA where==1,4
expect_eq "$(drive_stat op_locate_16)" 1

# So does the failure of a write that st did not wait for.
steps open newvol:2 write-odd:D 'sh:tapesim inject d sense=3/0c/00 op=write' write-odd:E \
	links==EIO 'why==io-error 3/0c/00' write-odd:F==ESPIPE close==ESPIPE

# A deferred error reaches the writer, whoever takes it.
for taker in "sh:sg_takes_attentions" 'state==*'; do
	steps open newvol:2 'sh:tapesim inject d deferred op=write' write:D "$taker" \
		'state==valid/none lost/write-error' write:E==ESPIPE close==ESPIPE
done
expect_faults_fired
