/* SPDX-License-Identifier: GPL-2.0 */
/* What the module's cart/ and medium/ need of the kernel, beyond userspace.h. */
#ifndef TAPESIM_TESTS_KERNEL_H
#define TAPESIM_TESTS_KERNEL_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "../userspace.h"

typedef __s32 s32;
typedef __s64 s64;

#define U32_MAX		UINT32_MAX
#define U64_MAX		UINT64_MAX
#define S64_MAX		INT64_MAX
#define GFP_KERNEL	0

#define min(a, b)		((a) < (b) ? (a) : (b))
#define max(a, b)		((a) > (b) ? (a) : (b))
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define clamp_t(type, x, a, b)	min(max((type)(x), (type)(a)), (type)(b))
#define round_up(x, unit)	((((x) - 1) | ((unit) - 1)) + 1)
#define container_of(ptr, type, member)	((type *)((char *)(ptr) - offsetof(type, member)))

#define cond_resched()		((void)0)
#define kvfree			free
#define kfree			free
#define strscpy(to, from, size)	snprintf(to, size, "%s", from)

#define ERR_PTR(err)		((void *)(intptr_t)(err))
#define PTR_ERR(ptr)		((int)(intptr_t)(ptr))
#define IS_ERR(ptr)		((uintptr_t)(ptr) >= (uintptr_t)-4095)

/* A bitmap is an array of bool. */
#define DECLARE_BITMAP(name, bits)	bool name[bits]
#define bitmap_set(map, first, count)	memset((map) + (first), true, count)
#define bitmap_zero(map, bits)		memset(map, false, bits)
#define bitmap_empty(map, bits)		(!memchr(map, true, bits))
#define for_each_set_bit(nr, map, bits) \
	for (nr = next_bit(map, bits, 0); nr < (bits); nr = next_bit(map, bits, nr + 1))

struct list_head {
	struct list_head *next;
};

struct iov_iter {
	u8 *at;
	size_t count;
	bool source;
};

static inline void __set_bit(u32 nr, bool *map)
{
	map[nr] = true;
}

static inline size_t next_bit(const bool *map, size_t bits, size_t from)
{
	const bool *found = memchr(map + from, true, bits - from);

	return found ? (size_t)(found - map) : bits;
}

static inline void bitmap_or(bool *to, const bool *a, const bool *b, size_t bits)
{
	for (size_t nr = 0; nr < bits; nr++)
		to[nr] = a[nr] || b[nr];
}

static inline void *kvcalloc(size_t count, size_t size, int gfp)
{
	return calloc(count, size);
}

static inline void *kvzalloc(size_t size, int gfp)
{
	return calloc(1, size);
}

static inline char *kstrdup(const char *text, int gfp)
{
	return text ? strdup(text) : NULL;
}

static inline const void *memchr_inv(const void *start, int byte, size_t len)
{
	for (const u8 *at = start; len; at++, len--)
		if (*at != byte)
			return at;
	return NULL;
}

static inline void le32_add_cpu(__le32 *sum, u32 value)
{
	*sum = cpu_to_le32(le32_to_cpu(*sum) + value);
}

static inline void le64_add_cpu(__le64 *sum, u64 value)
{
	*sum = cpu_to_le64(le64_to_cpu(*sum) + value);
}

static inline size_t iov_iter_count(const struct iov_iter *iter)
{
	return iter->count;
}

static inline void iov_iter_revert(struct iov_iter *iter, size_t len)
{
	iter->at -= len;
	iter->count += len;
}

#endif
