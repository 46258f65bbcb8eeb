/* On the SHA-256 that the compiled core uses, so that the firmware needs no other. */
#include "levee_hash.h"

#include "levee_core.h"

/* They are only read. */
static LeveeBytes bytes_at(const uint8_t *at, size_t length) {
  return (LeveeBytes){(uint8_t *)(uintptr_t)at, (int32_t)length};
}

void levee_sha256(const uint8_t *head, size_t head_length, const uint8_t *tail, size_t tail_length, uint8_t *hash) {
  LeveeBytes no_state = {NULL, 0}, into = {hash, LEVEE_HASH_BYTES};
  leveePortSha256Finish(no_state, bytes_at(head, head_length), bytes_at(tail, tail_length), into);
}
