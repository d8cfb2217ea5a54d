// SPDX-License-Identifier: GPL-2.0
#include <linux/shmem_fs.h>

struct file *(* const probed)(const char *, loff_t, vma_flags_t) = shmem_file_setup;
