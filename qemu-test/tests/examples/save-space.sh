# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The papers' "save space" example, with tar and dd. An ALP holds 16 blocks of
# 16 KiB, so each size below is in sixteenths of an ALP.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

declare -A at

# put NAME BLOCKS: a tar file of exactly that many blocks.
put() {
	mkdir "$1"
	seq -s "$1" $(($2 * 4096)) >"$1/data"
	truncate -s $(($2 * 16384 - 4096)) "$1/data"
	at[$1]=$(where)
	tar -b 32 -cf "$TAPE" "$1"
}

go() {
	# shellcheck disable=SC2086 # ALP and block
	mt-alp alp-locate ${at[$1]}
}

blank_tape t10000c
mt-alp alp-format --yes
mt-alp alp-mask 0-19
for file in A:24 B:60 C:8 D:40 E:8 F:40 G:40 H:40 I:52; do
	put "${file%:*}" "${file#*:}"
done
expect_eq "$(chains)" "$(seq -s '>' 0 19)"
expect_eq "${at[B]}" '1 25'

# B and F expire.
mt-alp alp-mask --rewind 2,3,4,9,10
mt-alp alp-newvol 2
put M 30
at[M]='2 0' # until its first write, a new volume reports the old block number
put N 42

# D and H expire.
mt-alp alp-mask --rewind 6,7,14,15
mt-alp alp-newvol 6
put S 20
at[S]='6 0'
put T 36

expect_eq "$(chains)" '0>1 2>3>4>9>10 5 6>7>14>15 8 11>12>13 16>17>18>19'
expect_eq "$(mt-alp --json alp-links | jq -c '[.links[20:] | length, unique]')" '[460,["blank"]]'

for file in A C E G I M N S T; do
	go $file
	tar -b 32 -df "$TAPE"
done

# B gives its head, the 8 blocks in ALP 1, and then the end of data.
go B
expect_fail 'Input/output error' dd if="$TAPE" of=part bs=16k
tar -b 32 -cf whole B
head -c $((8 * 16384)) whole | cmp - part
