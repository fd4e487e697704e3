/* CRC-32 as in IEEE 802.3 and zlib, written out because boards have no library for it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Continues `crc`, which starts as 0, over `size` more bytes. */
uint32_t crc32_extend(uint32_t crc, const uint8_t *bytes, size_t size);
