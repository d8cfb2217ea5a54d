# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# After a reset, on a standard cartridge, where no mask stops a stray write.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
steps open write:A write:B
unseen='sh:tapesim reset d; sg_takes_attentions'

intact() {
	steps open mt:rewind mt:setblk,0 read==A read==B 'read==|'
}

# Neither a close nor a rewind writes the filemark that st thinks is due, and the
# writer hears of it either way.
for write in write write-odd; do
	steps open mt:eod $write:C $write:D "$unseen" close==ESPIPE
	intact
	steps open mt:eod $write:C $write:D "$unseen" mt:rewind==ESPIPE mt:rewind close
	intact
done

# Another opener takes the attention. The next program's write is refused too.
mt-st eod
tapesim reset d
mt-st -f /dev/nst0 status >/dev/null
expect_fail 'Illegal seek' tar cf "$TAPE" -C /etc hostname passwd
intact

# Status and identification answer, and move nothing.
mt-st eod
tapesim reset d
tapesim stats d --clear
expect_match "$(mt-st status)" 'File number=-1, block number=-1.*Density code 0x4c.* ONLINE'
expect_match "$(sg_inq "$TAPE")" T10000C
expect_match "$(mt-alp status)" 'lost.*rewind'
expect_eq "$(drive_stat op_rewind) $(drive_stat op_space) $(drive_stat op_locate)" "0 0 0"

# Any node's absolute move ends it; a relative one does not.
sg_raw /dev/sg0 11 00 00 00 01 00 2>/dev/null
steps open read==ESPIPE
for move in 'mt-st -f /dev/nst0 rewind' 'mt-st -f /dev/nst0 eod' 'mt-st seek 1' 'mt-st load' \
	'sg_raw /dev/sg0 01 00 00 00 00 00'; do
	sg_reset -N -d /dev/sg0
	sg_takes_attentions
	$move 2>/dev/null
	# st, which did not see the reset, must not block at the next filemark.
	steps open 'state==none/* valid/none' mt:seek,2 'read==|' mt:bsf mt:bsr read==B
done

# The descriptor's block size comes back, and its read-ahead does not.
for reset in "$unseen" 'sh:sg_reset -N -d /dev/sg0'; do
	steps open mt:rewind mt:setblk,1024 read:512==A "$reset" mt:weof,0==ESPIPE mt:seek,1 read==B
done

# Blocks that st buffers cannot be taken back. They must never be sent.
for next in close==ESPIPE 'mt:rewind==EPIPE get==-1,-1 close==ESPIPE'; do
	for reset in "$unseen" 'sh:tapesim reset d'; do
		# shellcheck disable=SC2086 # several steps
		steps open mt:rewind mt:setblk,1024 read:512==A mt:eod write:C write:D "$reset" \
			write:E,65536==ESPIPE $next
		intact
	done
done
tapesim unload d
tapesim load d --memory --alp-size 256K

# A block number of another volume does not end a lost position.
steps open mt:rewind convert mask:0-1 write:A write:B newvol:1 write:C write:D locate:1 \
	"$unseen" mt:seek,1==ESPIPE mt:eod==ESPIPE
mt-st -f /dev/nst0 seek 1
steps open read==ESPIPE locate:1,1 read==D

# mt-alp restores a mask only when asked, and not onto another cartridge.
expect_fail 'alp-mask.*restore' mt-alp weof
mt-alp alp-mask --rewind restore
steps open mask:get==0-1 newvol:1 write:E
mt-st offline
steps open:nonblock 'state==none/unload valid/none' mt:load 'state==none/load valid/none'
expect_fail 'no mask was set since' mt-alp alp-mask --rewind restore

# A cartridge changed under an open descriptor gets no mask meant for the old one.
steps open 'sh:tapesim unload d; tapesim load d --memory; sg_takes_attentions' \
	convert==ESPIPE mt:rewind convert
tapesim mkcart other --alp-size 256K
tapesim unload d
tapesim load d other
steps open convert 'sh:tapesim unload d; tapesim load d other' mask:0==ESPIPE mt:rewind mask:0 \
	'sh:tapesim unload d; tapesim load d other' locate:0==ESPIPE locate:0
steps open 'sh:tapesim unload d' read==ENOMEDIUM 'state==none/unload lost/unload'
