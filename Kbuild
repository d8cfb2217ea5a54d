# SPDX-License-Identifier: GPL-2.0
#
# The out-of-tree build. In a kernel tree, Kconfig sets these options, and
# neither this file nor compat/ is needed.

export CONFIG_CHR_DEV_ST_ALP := m
export CONFIG_SCSI_TAPESIM := m

dirs := $(patsubst $(src)/%Kbuild,%,$(wildcard $(src)/drivers/scsi/*/Kbuild))
# With TAPESIM_TESTS=1, tapesim's suites are built for a kernel without KUnit too.
ifneq ($(CONFIG_KUNIT)$(TAPESIM_TESTS),)
dirs += $(patsubst $(src)/%Kbuild,%,$(wildcard $(src)/kunit/Kbuild))
endif
obj-m += $(dirs)

subdir-ccflags-y += -I$(src)/include -I$(src)/include/uapi
subdir-ccflags-y += -idirafter $(src)/compat/fallback
subdir-ccflags-y += -include $(obj)/compat/probed.h -include $(src)/compat/compat.h

# Only these flags come before the kernel's own headers.
export NOSTDINC_FLAGS += -I$(src)/compat/wrap

# compat/probes/name.c defines HAVE_NAME if it compiles against this kernel.
probe_flags = $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) \
	      -include $(srctree)/include/linux/compiler_types.h \
	      -DMODULE -DKBUILD_MODNAME='"probe"' -DKBUILD_BASENAME='"probe"'

quiet_cmd_probe = PROBE   $@
      cmd_probe = for probe in $(real-prereqs); do \
		name=$$(basename $$probe .c | tr a-z A-Z); \
		if $(CC) $(probe_flags) -Wno-error -Werror=implicit-function-declaration \
			-Werror=incompatible-pointer-types -Werror=discarded-qualifiers \
			-fsyntax-only $$probe 2>/dev/null; then \
			echo "$(pound)define HAVE_$$name 1"; \
		fi; \
	done >$@

$(obj)/compat/probed.h: $(wildcard $(src)/compat/probes/*.c) FORCE
	$(call if_changed,probe)

targets += compat/probed.h
$(addprefix $(obj)/,$(dirs:/=)): $(obj)/compat/probed.h
