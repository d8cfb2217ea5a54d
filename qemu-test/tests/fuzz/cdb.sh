# SPDX-License-Identifier: GPL-2.0
#
# Damaged CDBs and parameter lists get well-formed answers from every model, and
# what is rejected changes nothing.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

for run in "t10000c:$(by_kernel 3000 600)" t10000b:300 t10000d:300 ultrium960:300; do
	model=${run%:*}
	new_drive "$model" --model "$model"
	sizes=(--capacity 4M)
	[ "$model" = ultrium960 ] || sizes+=(--alp-size 16K)
	tapesim load "$model" --memory "${sizes[@]}"
	cdb-fuzz "$SG" "$SEED" "${run#*:}"
	SEED=$((SEED + 1))
done
