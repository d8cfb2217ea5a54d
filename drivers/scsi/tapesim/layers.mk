# SPDX-License-Identifier: GPL-2.0
#
# tapesim's objects, for its Kbuild and for that of its KUnit tests. Each layer
# is a folder, and calls only those named before it. A new source needs no line.

tapesim-layers := model cart medium drive scsi changer

tapesim-dir := $(dir $(lastword $(MAKEFILE_LIST)))
tapesim-objects = $(patsubst $(tapesim-dir)%.c,%.o,$(filter-out %.mod.c, \
	$(sort $(wildcard $(tapesim-dir)$(1)*.c))))

tapesim-layer-objects := $(foreach layer,$(tapesim-layers),$(call tapesim-objects,$(layer)/))
tapesim-top-objects := $(call tapesim-objects,)
