# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For alpstore's guest tests. The drive is "d", and $TAPE its node.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

export TAPE ALPSTORE_CATALOG=$TMP/catalog
modprobe tapesim drives=0
modprobe st_alp

# new_store [MODEL [CARTRIDGE-OPTION...]]: an initialised tape in the file "cartridge"
new_store() {
	local model=${1:-t10000c}

	[ $# -gt 0 ] || set -- "$model" --alp-size 256K
	tapesim mkcart cartridge --model "$@" >/dev/null
	TAPE=$(tapesim add d --model "$model")
	tapesim load d cartridge
	alpstore init --yes >/dev/null
}

# data SIZE NAME...: files of random bytes
data() {
	local name

	for name in "${@:2}"; do
		head -c "$1" /dev/urandom >"$name"
	done
}

# query FILTER COMMAND...: part of an alpstore report
query() {
	alpstore --json "${@:2}" | jq -c "$1"
}

# reads_back NAME...: each is stored under the name of its source.
reads_back() {
	local name

	for name; do
		alpstore get "$name" | cmp - "$name"
	done
}

# flip TEXT: changes a byte of its first occurrence on the cartridge.
flip() {
	local offset

	tapesim unload d
	offset=$(grep -abom 1 -F "$1" cartridge | sed -n '1s/:.*//p')
	printf '~' | dd of=cartridge bs=1 seek="$offset" conv=notrunc status=none
	tapesim load d cartridge
}
