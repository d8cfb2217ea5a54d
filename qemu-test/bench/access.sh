# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The rows that find data

SEARCHED=$((64 << 20))

# fill_with DEVICE FILE: sixteen times these 4 MiB, in blocks of 256 KiB
fill_with() {
	local copies=()

	while [ ${#copies[@]} -lt 16 ]; do copies+=("$2"); done
	mt -f "$1" rewind
	cat "${copies[@]}" | dd of="$1" bs=256k iflag=fullblock status=none
}

search_rate() {
	local time

	time=$(bench-op "$TAPE" "$@")
	rate $SEARCHED "$time"
}

dd_grep() {
	dd if="$TAPE" bs=256k status=none | expect_status 1 grep -aFq "$1"
}

grep_rate() {
	local time

	mt rewind
	time=$(elapsed dd_grep "$1")
	rate $SEARCHED "$time"
}

# READ and the search are the only commands that could bring tape data.
reads_for_search() {
	tapesim stats d --clear
	search_rate "$@" >/dev/null
	drive_stat op_08
}

# letters COUNT
letters() {
	printf 'a%.0s' $(seq "$1")
}

row_search() {
	local text=not-on-this-tape small large

	export TAPE
	TAPE=$(file_drive d)
	head -c 3M /dev/urandom | base64 >encoded
	head -c 4M encoded >text
	fill_with "$TAPE" text
	compare 7 'Search text: drive / host engine, MB/s' '> 1' \
		"search_rate drive $text" "search_rate host $text"
	compare 7 'Search text: drive / dd into grep -F, MB/s' '> 1' \
		"search_rate drive $text" "grep_rate $text"
	sample 'Blocks sent for a search: drive / host engine' 'ours <= 0' \
		"$(reads_for_search drive $text)" "$(reads_for_search host $text)"

	head -c 4M /dev/zero | tr '\0' a >as
	fill_with "$TAPE" as
	compare 5 'Search a...ab in a...a: 1024 / 16 bytes, MB/s' '>= 0.67' \
		"search_rate drive $(letters 1023)b" "search_rate drive $(letters 15)b"
	compare 5 'Search a...aba in a...a: 1024 / 16 bytes, MB/s' '>= 0.67' \
		"search_rate drive $(letters 1022)ba" "search_rate drive $(letters 14)ba"

	small=$(file_drive small)
	large=$(file_drive large)
	dd if=/dev/zero of="$small" bs=4k count=1000 status=none
	dd if=/dev/zero of="$large" bs=256k count=1000 status=none
	compare 15 'Search at an offset: 256 / 4 KiB, ns a block' '<= 1.5' \
		"scaled e-3 bench-op $large drive $text 100" \
		"scaled e-3 bench-op $small drive $text 100"
}

# scaled EXPONENT MEASUREMENT...
scaled() {
	local value

	value=$("${@:2}")
	echo "$value$1"
}

# records NAME COUNT: a drive with that many records of 16 bytes. Prints its node.
records() {
	local tape

	tape=$(file_drive "$1")
	mt -f "$tape" setblk 16
	dd if=/dev/zero of="$tape" bs=160000 count=$(($2 / 10000)) status=none
	mt -f "$tape" setblk 0
	expect_eq "$(mt -f "$tape" tell)" "At block $(($2 + 1))."
	echo "$tape"
}

load() {
	echo "$PWD/$1.cart" >"/sys/kernel/config/tapesim/$1/load"
}

load_time() {
	tapesim unload "$1"
	scaled e-6 elapsed load "$1"
}

kernel_kib() {
	awk '/^(Slab|VmallocUsed):/ { sum += $2 } END { print sum }' /proc/meminfo
}

# memory_per_record NAME DEVICE COUNT: what loading and using the cartridge takes
memory_per_record() {
	local before

	tapesim unload "$1"
	before=$(kernel_kib)
	load "$1"
	bench-op "$2" locate "$3" >/dev/null
	echo "$((($(kernel_kib) - before) * 1024000 / $3))e-3"
}

row_records() {
	local few many

	few=$(records few 100000)
	many=$(records many 1000000)
	compare 11 'Locate: 1,000,000 / 100,000 records, us' '<= 1.5' \
		"scaled e-3 bench-op $many locate 1000000" "scaled e-3 bench-op $few locate 100000"
	compare 11 'Space to EOD: the same, us' '<= 1.5' \
		"scaled e-3 bench-op $many eod 1000000" "scaled e-3 bench-op $few eod 100000"
	compare 7 'Load: the same, ms' '<= 10' 'load_time many' 'load_time few'
	compare 5 'Kernel memory: the same, bytes a record' 'ours <= 16' \
		"memory_per_record many $many 1000000" "memory_per_record few $few 100000"
}

# mean_drive_time COMMAND ARGUMENT...: the modelled seconds of it, over each argument
mean_drive_time() {
	local argument

	tapesim stats d --clear
	for argument in "${@:2}"; do
		$1 "$argument" >/dev/null
	done
	echo "$(($(drive_stat drive_time_ms) / ($# - 1)))e-3"
}

# locate_time KIND: from each file to each other one
locate_time() {
	local alps

	# Seven is prime, so its six strides visit every pair once in each direction.
	mapfile -t alps < <(alpstore --json ls | jq --arg kind "$1" '
		[.files[] | select(.name | startswith($kind)) | .alps[-1]] as $alp |
		range(1; 7) as $stride | range(1; 8) | $alp[. * $stride % 7]')
	mt-alp alp-locate "${alps[-1]}" >/dev/null
	mean_drive_time 'mt-alp alp-locate' "${alps[@]}"
}

# Each file takes an ALP, and timing is as on a tape of the real size.
row_hot() {
	local i

	export ALPSTORE_CATALOG=catalog TAPE
	TAPE=$(file_drive d --alp-size 256K)
	alpstore init --yes >/dev/null
	head -c 212K /dev/urandom >file
	for i in {0..6}; do
		alpstore put "hot$i" file --hot
		alpstore put "spread$i" file
	done
	tapesim set d timing count
	sample 'Modelled locate, file to file: hot / spread, s' - \
		"$(locate_time hot)" "$(locate_time spread)"
	sample 'Modelled alpstore get: hot / spread, s' - \
		"$(mean_drive_time 'alpstore get' hot{3,6,2,5,1,4,0})" \
		"$(mean_drive_time 'alpstore get' spread{3,6,2,5,1,4,0})"
}
