#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: qemu-test/bench/reclaim.sh [WORKLOAD...]
#
# Runs alpstore's engine on full-size tapes of its mock, in modelled drive time. It
# needs no guest, and is much quicker outside one. With no workload it runs them all.
#
#   jobs     put, add, extract, verify and rebuild of small files
#   large    twenty rounds of removing half of the large files and filling the tape
#   nightly  two years of files kept for 30, 90 or 365 days
#   random   small files removed at random, with compact
#   backup   two years of nightly backups on partitions
#   mixed    the same with three retentions, at the greatest share that fits
#   crowd    the host's time and memory for a million files
set -euo pipefail

"$(dirname "$0")/../../build/helpers/alpstore-bench" "$@" |
	awk -F '\t' '$1 != tape { tape = $1; print "\n" tape } { print "  " $2 ": " $3; fflush() }'
