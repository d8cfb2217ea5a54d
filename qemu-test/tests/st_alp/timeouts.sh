# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# quick: no
#
# A command times out and the error handler runs: its abort works, or it has to
# reset the drive and takes the unit attention itself.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
# The drive recommends 10 s for its search, the fifth command asked about.
tapesim inject d patch=24:0000000a op=a3 nth=5
steps open convert mask:0-2 write:Z newvol:1 write:A write:B
mt-st sttimeout 2

# The driver's own SPACE and REWIND may cross the whole tape, so that limit is not theirs.
steps open 'sh:tapesim inject d hold=2500 op=space' locate:1,end 'state==valid/* valid/*'

after=('state==lost/@(reset|timeout) lost/@(reset|timeout)' write:X==ESPIPE "locate:1,1" read==B
	write:X==ESTALE mt:rewind mask:restore)

steps open locate:1 'sh:tapesim inject d timeout op=read' read==ESPIPE "${after[@]}"
for call in read:read write:write:X position:locate:1 search:search:A; do
	resets=$(drive_stat resets)
	steps open newvol:2 "sh:tapesim inject d fail-abort; tapesim inject d timeout op=${call%%:*}" \
		"${call#*:}==ESPIPE" "${after[@]}"
	[ "$(drive_stat resets)" -gt "$resets" ]
done

# On /dev/nstN, st's own recovery clears the midlayer's flag before we could look.
nalp /dev/nst0 open 'sh:tapesim inject d fail-abort; tapesim inject d timeout op=read' read==EIO \
	mt:rewind
steps open 'state==lost/* valid/none' write:X==ESTALE
expect_faults_fired
