# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Each failure has its own errno and reason, and carries the drive's sense data.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

tapesim add d >/dev/null
steps open:nonblock locate:0==ENOMEDIUM 'why==no-tape 2/3a/00' search:x==ENOMEDIUM \
	convert==ENOMEDIUM links==ENOMEDIUM info==alp,ssa,control \
	'geometry==alps=480,sections=5,size=0' where==-,-

tapesim load d --memory --alp-size 256K
steps open info==alp,ssa,ready,control \
	'geometry==alps=480,sections=5,size=*' where==-,0 locate:0==EMEDIUMTYPE why==not-alp-tape mask:0==EMEDIUMTYPE \
	locks:get==EMEDIUMTYPE links==EMEDIUMTYPE newvol:0==EMEDIUMTYPE revert==EMEDIUMTYPE

# Conversion needs its flag and BOT, and a refusal erases nothing.
steps open write:A mt:rewind convert:unconfirmed==EINVAL why==bad-argument read==A \
	convert==EBADFD 'why==not-at-bot 5/3c/00' mt:rewind read==A mt:rewind convert \
	info==alp,ssa,ready,control,alp-tape \
	'geometry==alps=480,sections=5,size=262144' 'state==none/format valid/none' read==EIO

# Nothing is writable without a mask, and the refused file gets no filemark.
steps open mt:rewind write:A==EROFS 'why:last==not-writable 5/30/05' write-odd:A==EROFS \
	mt:weof==EROFS mt:rewind close
steps open mask:restore==ENOENT why==no-saved-mask mask:480==EINVAL locate:480==EINVAL \
	locate:65536==EINVAL newvol:480==EINVAL search:==EINVAL

steps open mask:0-3 newvol:1==ENOTCONN 'why==alp0-blank 5/3c/00' locks:1==ENOTCONN \
	mt:rewind write:A info==alp,ssa,ready,control,alp-tape,alp0-written,mask-saved \
	'geometry==alps=480,sections=5,size=262144' mask:0==EBADFD 'why==not-at-bot 5/3c/00' mask:get==0-3 \
	newvol:4==EROFS 'why==not-writable 5/30/05' write:A==EROFS

# A lock binds the next mask, and leaves the one in force.
steps open locks:2,9 locks:get==2,9 mt:rewind mask:1-2==EPERM 'why==locked 7/27/00' \
	mask:restore==EPERM mask:get==0-3 'state==valid/none valid/none' newvol:2 write:B

# A bad argument leaves a file that is being written open.
steps open newvol:3 write:C locate:999==EINVAL write:D locate:3 read==C read==D 'read==|'
steps open locate:3,9==ENODATA 'why==past-end 8/00/05' where==3,3

# SPC's code for a sequence error, and DATA PROTECT on a write
tapesim inject d sense=5/2c/00 op=55
steps open mt:rewind mask:0==EBADFD 'why==not-at-bot 5/2c/00'
tapesim inject d sense=7/27/00 op=write
steps open locate:3 write:E==EROFS 'why:last==not-writable 7/27/00'

# A count that st would cut down moves nothing.
steps open locate:3 mt:fsr,0x1000001==EINVAL mt:fsr,0x800000==EINVAL mt:weof,-1==EINVAL \
	mt:setblk,0x1000200==EINVAL where==3,0

sent=$(drive_stat alp_selects)
steps open:ro convert==EBADF why==read-only revert==EBADF mask:0==EBADF mask:restore==EBADF \
	locks:0==EBADF newvol:3==EBADF write:X==EBADF mt:weof==EACCES mt:erase==EACCES \
	mt:mkpart==EACCES locate:3 read==C search:DD==match,1 locks:get==2,9 links:3==unlinked
expect_eq "$(drive_stat alp_selects)" "$sent"

expect_faults_fired
steps open mt:rewind revert info==alp,ssa,ready,control \
	'geometry==alps=480,sections=5,size=*' read==EIO mt:rewind write:A
steps open 'sh:tapesim remove d' locate:0==ENODEV why==drive-gone read==ENODEV write:A==ENODEV \
	mt:rewind==ENODEV state==ENODEV close
