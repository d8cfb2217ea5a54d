/* SPDX-License-Identifier: GPL-2.0 */
/* Big-endian fields of any length */
#ifndef MT_ALP_BYTES_H
#define MT_ALP_BYTES_H

#include <stddef.h>
#include <stdint.h>

static inline void put_be(uint8_t *bytes, size_t length, uint64_t value)
{
	for (; length; value >>= 8)
		bytes[--length] = (uint8_t)value;
}

static inline uint32_t get_be(const uint8_t *bytes, size_t length)
{
	uint32_t value = 0;

	while (length--)
		value = value << 8 | *bytes++;
	return value;
}

#endif
