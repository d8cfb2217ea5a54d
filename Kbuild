# SPDX-License-Identifier: GPL-2.0
#
# The out-of-tree build. In a kernel tree, Kconfig sets these options, and
# neither this file nor compat/ is needed.

# "make clean" reads this file too, without the kernel's options.
building := $(CONFIG_MODULES)

# The options of this list that the kernel lacks
lacks = $(strip $(if $(building),$(foreach option,$(1),$(if $($(option)),,$(option)))))

st_alp-lacks := $(call lacks,CONFIG_CHR_DEV_ST CONFIG_TRACEPOINTS)
ifneq ($(st_alp-lacks),)
$(error st_alp needs a kernel with $(st_alp-lacks): build for another one)
endif
export CONFIG_CHR_DEV_ST_ALP := m

tapesim-lacks := $(call lacks,CONFIG_CONFIGFS_FS CONFIG_CRYPTO_AEAD2 CONFIG_LZ4_COMPRESS \
			      CONFIG_XXHASH)
ifneq ($(tapesim-lacks),)
$(warning tapesim is left out, since it needs a kernel with $(tapesim-lacks))
else
export CONFIG_SCSI_TAPESIM := m
endif

dirs := $(patsubst $(src)/%Kbuild,%,$(wildcard $(src)/drivers/scsi/*/Kbuild))
# With TAPESIM_TESTS=1, tapesim's suites are built for a kernel without KUnit too.
ifneq ($(and $(CONFIG_SCSI_TAPESIM),$(CONFIG_KUNIT)$(TAPESIM_TESTS)),)
dirs += $(patsubst $(src)/%Kbuild,%,$(wildcard $(src)/kunit/Kbuild))
endif
obj-m += $(dirs)

# Taken now, so that a probe sees the kernel alone, and nothing of compat/.
probe_flags := $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) \
	       -include $(srctree)/include/linux/compiler_types.h \
	       -DMODULE -DKBUILD_MODNAME='"probe"' -DKBUILD_BASENAME='"probe"' \
	       -Wno-error -Werror=implicit-function-declaration \
	       -Werror=incompatible-pointer-types -fdiagnostics-color=never

subdir-ccflags-y += -I$(src)/include -I$(src)/include/uapi
subdir-ccflags-y += -idirafter $(src)/compat/fallback
subdir-ccflags-y += -include $(obj)/compat/probed.h -include $(src)/compat/compat.h

# Only these flags come before the kernel's own headers.
export NOSTDINC_FLAGS += -I$(src)/compat/wrap

# compat/probes/name.c defines HAVE_NAME if it compiles against this kernel. It says no
# only by an error in its own lines. Any other failure is no answer, and stops the build.
# Like an object, an answer is kept until the flags or a header that it read change.
quiet_cmd_probe = PROBE   $<
      cmd_probe = \
	if log=$$(LC_ALL=C $(CC) $(probe_flags) -Wp,-MMD,$(depfile) -fsyntax-only $< 2>&1); then \
		echo "$(pound)define HAVE_$$(echo $* | tr a-z A-Z) 1"; \
	elif ! echo "$$log" | grep -m 1 error: | grep -q 'probes/$*\.c:[0-9:]* error:'; then \
		echo "$$log" >&2; \
		echo "cannot probe the kernel with $<: check the compiler and the headers" >&2; \
		exit 1; \
	fi >$@

$(obj)/compat/probes/%.answer: $(src)/compat/probes/%.c FORCE
	$(call if_changed_dep,probe)

quiet_cmd_answers = GEN     $@
      cmd_answers = cat $(real-prereqs) >$@

answers := $(patsubst $(src)/%.c,%.answer,$(sort $(wildcard $(src)/compat/probes/*.c)))

$(obj)/compat/probed.h: $(addprefix $(obj)/,$(answers)) FORCE
	$(call if_changed,answers)

targets += $(answers) compat/probed.h
ifdef building
$(addprefix $(obj)/,$(dirs:/=)): $(obj)/compat/probed.h
endif
