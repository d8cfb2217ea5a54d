# SPDX-License-Identifier: GPL-2.0
#
# Damaged CDBs and parameter lists get well-formed answers from every model, and
# what is rejected changes nothing.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

# fuzz COMMANDS MODEL [OPTION OF "tapesim add"...]
fuzz() {
	local sizes=(--capacity 4M)

	[[ $2 != t10000* ]] || sizes+=(--alp-size 16K)
	add_drive d --model "${@:2}"
	tapesim load d --memory "${sizes[@]}"
	cdb-fuzz "$SG" "$SEED" "$1"
	SEED=$((SEED + 1))
}

fuzz "$(by_kernel 2000 600)" t10000c
fuzz "$(by_kernel 1500 500)" lto8
# These models differ from the first two only in their data.
[ "$ST_ALP_KERNEL" != debug ] || exit 0
for model in t10000b t10000d ultrium960 lto5 lto6 lto7 lto9; do
	fuzz 300 $model
done
fuzz 400 t10000d --strict
fuzz 400 lto6 --strict
