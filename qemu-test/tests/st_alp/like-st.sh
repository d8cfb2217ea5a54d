# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What works on /dev/nstN works here, with the same result.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c

# A process that can map no more memory still gets its filemarks.
steps open write:A write:B memory:full mt:rewind read==A mt:eod write:C mt:weof write:D \
	partition:0,0 memory:free 'rest==AB|C|D|'

# SG_IO on the descriptor is the program's own move.
steps open mt:rewind sg:2b,0,0,0,0,0,3,0,0,0 read==C 'state==* valid/none'

# A cartridge was changed, and a program on sg took the unit attention.
tapesim mkcart other --alp-size 256K
tapesim unload d
tapesim load d other
steps open write:X write:Y
tapesim unload d
tapesim load d --memory
steps open write:A mt:eod 'get==*,EOD' mt:offline
tapesim load d other
sg_takes_attentions
steps open get==0,0,BOT 'rest==XY|'

# The block size comes back after a reset, whichever node set it, and whoever moves first.
for node in /dev/nalp0 /dev/nst0; do
	for rewind in 'mt-st rewind' 'mt-st -f /dev/nst0 rewind' 'sg_raw /dev/sg0 01 0 0 0 0 0'; do
		mt-st -f $node setblk 65536
		tapesim reset d
		sg_takes_attentions
		$rewind 2>/dev/null
		steps open block-size==65536 get==0,0,BOT mt:setblk,0 read==X
	done
done

# It also outlives the SCSI device.
mt-st setblk 65536
tapesim inject d link-down
wait_for test ! -e /dev/nalp0
tapesim reset d --power
tapesim inject d link-up
steps open mt:rewind block-size==65536 mt:setblk,0

# An error keeps st's errno, and the reason names its cause.
steps open 'sh:tapesim inject d sense=7/74/01 op=read' read==EIO 'why:last==protected 7/74/01' \
	'sh:tapesim inject d sense=2/04/01 op=rewind' mt:rewind==EIO 'why:last==not-ready 2/04/01' \
	'sh:tapesim inject d sense=7/30/0c op=filemarks' mt:weof==EIO \
	'why:last==protected 7/30/0c' \
	'sh:tapesim inject d sense=7/27/00 op=write' write:N==EIO 'why:last==protected 7/27/00' \
	mt:nop 'state==* valid/none'
expect_faults_fired
