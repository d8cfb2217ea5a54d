# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# If accepted data does not reach the tape, a call on that descriptor fails.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
power='sh:tapesim reset d --power; sg_takes_attentions'

# An immediate filemark leaves the data in the drive's buffer. A status is no failure.
steps open write:A mt:weofi 'sh:tapesim reset d --power' mt:rewind==ESPIPE mt:rewind close
steps open write:A mt:weofi "$power" 'state==* lost/power-on' get==-1,-1 mt:rewind==ESPIPE \
	mt:rewind close
steps open write:A mt:weofi "$power" close==ESPIPE
steps open mt:rewind write:A mt:weofi 'sh:tapesim reset d --power' close==ESPIPE
wait_for eval 'dmesg | grep "may not have reached the tape" >/dev/null'

# What a filemark has flushed is safe, and so is all that a close has accepted.
steps open mt:rewind write:A mt:weof "$power" mt:rewind 'rest==A|' close
steps open "$power" mt:rewind write:A close
steps open mt:rewind write:B mt:weofi close "$power" open mt:rewind 'rest==B|'

# A write-behind gets a deferred error, and only MTIOCGET comes before the rewind.
steps open mt:rewind 'sh:tapesim inject d deferred op=write' write-odd:A write-odd:B \
	'get==@(EIO|-1,-1)' 'get==-1,-1' 'mt:rewind==@(ok|ESPIPE)' mt:rewind close
steps open 'sh:tapesim inject d deferred op=write' write-odd:A 'sh:sg_takes_attentions' \
	get==-1,-1 mt:rewind==ESPIPE mt:rewind close

# The next write learns of a failed write-behind, and nothing follows the hole.
steps open write-odd:A 'sh:tapesim inject d sense=3/0c/00 op=write' write-odd:B write-odd:C==EIO \
	'why:last==io-error 3/0c/00' 'state==* lost/write-error' write-odd:D==ESPIPE close==ESPIPE
steps open mt:rewind rest==A mt:weof

# The same for fixed-size blocks that st has buffered.
steps open mt:rewind mt:setblk,1024 read:512==A mt:seek,2 write:B write:C \
	'sh:tapesim inject d sense=3/0c/00 op=write' mt:weof==EIO write:D==ESPIPE close==ESPIPE
steps open mt:rewind mt:setblk,0 'rest==A|'

# The link drops under a writer.
steps open mt:eod write:B mt:weofi 'sh:tapesim inject d link-down; wait_for test ! -e /dev/nalp0' \
	close==ENODEV
expect_faults_fired
