/* SPDX-License-Identifier: GPL-2.0 */
#include_next <linux/shmem_fs.h>

/* VM_NORESERVE is the only flag that shmem_file_setup() looks at. */
#ifdef HAVE_SHMEM_VMA_FLAGS
#define shmem_file_setup(name, size, flags) \
	shmem_file_setup(name, size, \
			 (flags) & VM_NORESERVE ? mk_vma_flags(VMA_NORESERVE_BIT) : EMPTY_VMA_FLAGS)
#endif
