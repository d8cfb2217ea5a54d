# SPDX-License-Identifier: GPL-2.0
#
# A user without root learns the facts of a cartridge, and reads, changes and
# puts back the drive's settings. sg3-utils shows what the drive really has.
# kernels: 6.12 debug
. "$ST_ALP_TOP/qemu-test/lib/zones.sh"

# mode_bytes PAGE SUBPAGE FIRST COUNT: of the reply to MODE SENSE(10), whose header has 8
mode_bytes() {
	sg_raw -r 64 -o page "$SG" 5a 08 "$1" "$2" 00 00 00 00 40 00 2>/dev/null
	od -An -tx1 -j "$3" -N "$4" page | tr -d ' '
}

modprobe st_alp

strict_drive t10000d
expect_eq "$(as_reader cartridge)" 'density=4d max-block=2097152 serial=none'
found=$(as_reader settings)
expect_match "$found" '^div=0 buffered=1 compression=[01]( encryption=0)?$'
as_reader set div=0xf104c0
expect_eq "$(mode_bytes 0a f0 12 3)" f104c0
expect_match "$(as_reader settings)" '^div=0xf104c0 '
expect_eq "$(as_reader set div=0 set append-only=0 settings)" "$found"
expect_fail 'unsupported/setting: .*append-only' as_writer set append-only=1
expect_fail 'bad-argument/setting: .*div' as_writer set div=0x0204c0
expect_fail 'bad-argument/setting: .*encryption' as_writer set encryption=1

# st sends the buffered mode that it found at open with each block size.
as_reader set buffered=0 block-size 0
expect_eq "$(mode_bytes 0f 00 3 1)" 00
expect_eq "$(as_writer write a queue rewind read read)" 'a filemark'
as_reader set buffered=1 set compression=1
expect_eq "$(mode_bytes 0f 00 3 1) $(mode_bytes 0f 00 10 1)" '10 c0'
as_reader set compression=0
expect_eq "$(mode_bytes 0f 00 10 1)" 40

strict_drive lto8 --capacity 400M
facts=$(as_reader cartridge)
expect_match "$facts" '^density=5e max-block=16777215 serial=[!-~]{6,32}$'
before=$(as_reader changes)
as_writer write old queue write more filemark
after=$(as_reader changes)
[ "$after" != "$before" ] || fail "a write left the change reference at $before"

as_reader rewind set early-warning=300 set append-only=1
expect_eq "$(mode_bytes 10 01 13 3)" 10012c
as_reader set early-warning=0
expect_fail /append-only as_writer locate 0 write stray filemark
expect_eq "$(as_reader rewind read read read)" 'old filemark more'
expect_eq "$(as_writer overwrite 0 write new filemark rewind read)" new
expect_match "$(as_writer make share,share)" '^2 of 4:'

expect_fail read-only/setting as_reader set append-only=0
tapesim unload d --force
expect_fail no-tape as_reader cartridge
expect_match "$(as_writer set append-only=0 settings)" 'append-only=0 '

tapesim mkcart other --model lto8 --capacity 400M
tapesim load d other --write-protect
other=$(as_reader cartridge)
expect_match "$other" ' protected$'
[ "${other% protected}" != "$facts" ] || fail "two cartridges have one serial number: $facts"
