/* All that the keyring needs of SHA-256. */
#ifndef LEVEE_HASH_H
#define LEVEE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define LEVEE_HASH_BYTES 32

/* Hashes `head` followed by `tail`. `hash` may overlap either. */
void levee_sha256(const uint8_t *head, size_t head_length, const uint8_t *tail, size_t tail_length, uint8_t *hash);

#endif
