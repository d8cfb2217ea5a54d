# SPDX-License-Identifier: GPL-2.0
#
#   make bench [ROWS='tape search']   the benchmarks; qemu-test/bench/run lists the rows
#   make test-packages                other people's programs, for tests and benchmarks

.PHONY: bench test-packages

test-packages:
	@scripts/install-packages guest interop
	@qemu-test/packages

bench: test-packages
	@qemu-test/run -P -k $(or $(KERNEL),6.12) -t 1800 qemu-test/bench/run $(ROWS)
