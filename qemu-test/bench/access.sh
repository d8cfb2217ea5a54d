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

# after_search STATISTIC ENGINE PATTERN: what one search from BOT adds to it
after_search() {
	mt rewind
	tapesim stats d --clear
	expect_status 4 mt-alp search --engine "$2" "$3" >/dev/null 2>&1
	drive_stat "$1"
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
	tapesim set d timing count
	sample 'Search 64 MiB: by drive / by host, drive ms' - \
		"$(after_search drive_time_ms drive $text)" "$(after_search drive_time_ms host $text)"
	sample 'Search 64 MiB: by drive / by host, kB to host' - \
		"$(after_search bytes_to_host drive $text)e-3" \
		"$(after_search bytes_to_host host $text)e-3"
	tapesim set d timing off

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
	compare 11 'Space to EOD: 1,000,000 / 100,000 records, us' '<= 1.5' \
		"scaled e-3 bench-op $many eod 1000000" "scaled e-3 bench-op $few eod 100000"
	compare 7 'Load: 1,000,000 / 100,000 records, ms' '<= 10' 'load_time many' 'load_time few'
	compare 5 'Kernel bytes a record: 1,000,000 / 100,000' 'first <= 16' \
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

# nearly_full_library SLOTS: prints its node. Between slots no cartridge is opened, so
# the inventory alone is made.
nearly_full_library() {
	mkdir "shelf$1"
	awk -v slots="$1" 'BEGIN {
		printf "%-31s\n", "tapesim inventory 1"
		for (n = 0; n < slots - 1; n++)
			printf "%-31s\n", sprintf("AA%04dL8 %d 0", n, 2000 + n)
	}' >"shelf$1/inventory"
	tapesim add-library "library$1" --model lto8 --slots "$1" --dir "shelf$1" 2>/dev/null
}

row_library() {
	local small large

	small=$(nearly_full_library 500)
	large=$(nearly_full_library 5000)
	sg_turs -n 3 "$small" &>/dev/null || true
	sg_turs -n 3 "$large" &>/dev/null || true
	compare 15 'Move a cartridge: 5,000 / 500 slots, us' '<= 1.5' \
		"scaled e-3 bench-move $large 6998 6999" "scaled e-3 bench-move $small 2498 2499"
	tapesim remove library500
	tapesim remove library5000
}
