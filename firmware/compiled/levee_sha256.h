/* SHA-256 (FIPS 180-4) for every port. levee_sha256.c defines leveePortSha256Begin and leveePortSha256Finish on it. */
#ifndef LEVEE_SHA256_H
#define LEVEE_SHA256_H

#include <stddef.h>
#include <stdint.h>

/* Takes `count` blocks of 64 bytes, which are aligned to a word, into the eight words of the state. */
void levee_sha256_in_software(uint32_t state[8], const uint8_t *blocks, size_t count);

/* The function that hashes every block. A port may point it at the chip's engine. */
extern void (*levee_sha256_blocks)(uint32_t state[8], const uint8_t *blocks, size_t count);

#endif
