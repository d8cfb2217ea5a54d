#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Making cartridges, and what the tool refuses before it needs the module.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

made() {
	rm -f cart
	tapesim mkcart cart "${@:2}"
	expect_eq "$(tapesim inspect cart --json | jq -c '[.media, .capacity, .alp_count, .alp_size]')" "$1"
}

refused() {
	expect_fail "$1" tapesim "${@:2}"
	expect_status 2 tapesim "${@:2}" 2>/dev/null
	[ ! -e new ] || fail "'${*:2}' left a file"
}

made "[\"t10000c\",$((0x48c273 << 20)),480,9680000000]"
made "[\"t10000d\",$((0x746a52 << 20)),600,262144]" --model t10000d --alp-size 256K
made '["t10000b",201326592,192,1048576]' --model t10000b --capacity 192M
made '["lto3",400000000000,0,0]' --model ultrium960 --worm
made '["lto9",33000000000000,0,0]' --model lto9 --capacity 33TB
made '["lto1",100000000000,0,0]' --media lto1

cp cart before
expect_fail 'never overwrites' tapesim mkcart cart
cmp cart before

refused 'the models are' mkcart new --model lto2
refused 'the media are' mkcart new --media dlt
refused 'cannot read a lto2' mkcart new --model t10000c --media lto2
refused 'no WORM variant' mkcart new --media lto2 --worm
refused 'have no ALPs' mkcart new --model ultrium960 --alp-size 1M
refused 'multiple of 1 KiB' mkcart new --alp-size 1000
refused 'from 1 KiB to 8 TiB' mkcart new --capacity 9T
refused 'not a size' mkcart new --capacity 0
refused 'not a size' mkcart new --capacity 99999999999P
refused 'margin must be less' mkcart new --alp-size 1M --early-warning 1M
refused 'mkcart .*--force' mkcart new --force
refused 'a barcode is' mkcart new --barcode abc
refused 'usage: tapesim mkcart FILE' mkcart
refused 'no command'
refused 'expel' expel d
refused 'cannot name a drive' add ../d
refused 'either a FILE or --memory' load d
refused 'chosen by mkcart' load d cart --worm

expect_eq "$(tapesim mkcart cart --json 2>/dev/null | jq -r .error.reason || true)" failed
expect_eq "$(tapesim mkcart --json 2>/dev/null | jq -r .error.reason || true)" bad-argument
tapesim mkcart labelled --barcode ABC123T2
expect_eq "$(tapesim inspect labelled --json | jq -r .barcode)" ABC123T2

# Every model has a cartridge of its own, and the manual has every command.
models=$(tapesim models --json | jq -r '.models[].name')
expect_match "$(xargs <<<"$models")" '^t10000b t10000c t10000d ultrium960 lto5 .*lto9'
for model in $models; do
	tapesim mkcart "$model" --model "$model"
	tapesim inspect "$model" >/dev/null
done
commands=$(tapesim help --json | jq -r '.commands[].name')
expect_match "$commands" salvage
for command in $commands; do
	grep -qF "\\fB${command//-/\\-}\\fP" "$ST_ALP_TOP/tools/tapesim/tapesim.8" ||
		fail "the manual lacks $command"
done
