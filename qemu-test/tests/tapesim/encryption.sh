# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# stenc sets and clears a key, and the records are really encrypted in the file.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

key=$(printf %s 'The key must not be in the file!' | od -An -v -tx1 | tr -d ' \n')
printf '%s\nmonday\n' "$key" >right
printf '%064d\n' 7 >wrong
seq -f 'secret %g' 8000 >text

# encryption MODE [OPTION OF STENC...]
encryption() {
	stenc -f "$TAPE" -e "$@" >stenc.log 2>&1 || fail "stenc -e $*: $(<stenc.log)"
}

status_is() {
	expect_match "$(stenc -f "$TAPE" --detail)" "Drive Encryption: +$1.*Volume Encryption: +$2"
}

# read_refused REGEX: and the tape stays before the block.
read_refused() {
	local before

	before=$(mt-st tell)
	expect_fail "Data Protect.*$1" sg_raw -r 32k "$SG" 08 02 00 80 00 00
	expect_eq "$(mt-st tell)" "$before"
}

# page PROTOCOL CODE: in hex
page() {
	sg_raw -b -r 100 "$SG" a2 "$1" 00 "$2" 00 00 00 00 00 64 00 00 2>/dev/null |
		od -An -v -tx1 | xargs
}

tapesim mkcart cart --model lto8
add_drive d --model lto8
sim_load cart
expect_eq "$(page 00 00)" '00 00 00 00 00 00 00 02 00 20'
expect_eq "$(page 20 00)" '00 00 00 0e 00 00 00 01 00 10 00 11 00 12 00 20 00 21'
expect_match "$(page 20 10)" '^00 10 00 28 .* 00 20 00 0c 00 20 .* 00 01 00 14$'
expect_eq "$(page 00 01)" '00 00 00 00'
expect_eq "$(page 20 01)" '00 01 00 02 00 10'
expect_eq "$(page 20 11)" '00 11 00 01 00'
# A key can be cleared on unload, and its scope is all hosts or public.
expect_eq "$(page 20 12)" '00 12 00 0c 00 04 00 05 00 00 00 00 00 00 00 00'
status_is off 'Logical block is not'

encryption on -k right
put text
encryption rawread -k right -a 1 --unprotect
put text
encryption off
echo 'in the open' >plain
put plain
tapesim unload d

# GCM is AES in counter mode, so openssl can check the first record.
expect_status 1 grep -q -e secret -e 'The key must' cart
grep -q 'in the open' cart
data=$(extent cart 0 data)
nonce=$(od -An -v -tx1 -j $((data + 32768 + 16)) -N 12 cart | tr -d ' \n')
dd if=cart bs=32k skip=$((data / 32768)) count=1 status=none |
	openssl enc -d -aes-256-ctr -K "$key" -iv "${nonce}00000002" | cmp - <(head -c 32K text)
expect_eq "$(tapesim inspect cart --json | jq -c '[.volumes[0].files[].encrypted]')" '[3,3,null]'

sim_load cart
status_is off 'Encrypted, but unable.*monday'
read_refused 'Unable to decrypt data'
encryption on -k wrong
read_refused 'Incorrect data encryption key'
encryption on -k right
status_is 'on.*monday' 'Encrypted and able'
holds text
holds text
read_refused 'Unencrypted data encountered'
encryption mixed -k right
holds plain

encryption rawread -k wrong
mt-st rewind
read_refused 'not [Rr][Aa][Ww] read enabled'
mt-st fsf 1
expect_eq "$(dd if="$TAPE" bs=64k count=1 status=none | wc -c)" $((32768 + 96))

# A key of the wrong length is refused, and the one in force stays.
encryption on -k right
printf '%032d\n' 7 >short
expect_fail 'Illegal Request' stenc -f "$TAPE" -e on -k short
tapesim unload d
overwrite cart $((data + 5)) 'spoilt'
sim_load cart
read_refused 'Cryptographic integrity validation failed'

# A key outlasts a reset, but neither a power cycle nor, with --ckod, an unload.
tapesim reset d
mt-st rewind
status_is on 'Encrypted and able'
tapesim reset d --power
mt-st rewind
status_is off 'Encrypted, but unable'
encryption on -k right --ckod
mt-st offline
mt-st load
status_is off 'Encrypted, but unable'
dmesg >log
expect_status 1 grep -q -i -e "${key:0:16}" -e 'The key must' log

# With DIV, compression and checksums too, on a drive that can search
add_drive d --model t10000c
sim_load --memory --checksums
encryption on -k right
mt-st compression 1
put text
mt-st rewind
printf 'secret 7999' >pattern
cdb -s 11 -i pattern c5 00 00 00 00 00 00 00 00 0b 00 00
expect_eq "$(mt-st tell)" 'At block 2.'
mt-st rewind
printf '\0\0\x10\0\x4a\xf0\0\x1c\xf1\x04\xc0%025d' 0 | tr 0 '\0' >div
cdb -s 36 -i div 15 10 00 00 24 00
tapesim-blocks "$TAPE" div
