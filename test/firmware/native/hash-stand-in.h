/* In place of the firmware's SHA-256. It reads every byte, and can print what it is given. */
#include <stdbool.h>
#include <stdio.h>

#include "levee_hash.h"

static bool shows_hashing;

void levee_sha256(const uint8_t *head, size_t head_length, const uint8_t *tail, size_t tail_length, uint8_t *hash) {
  uint32_t sum = 0;
  for (size_t i = 0; i < head_length + tail_length; i++) {
    uint8_t byte = i < head_length ? head[i] : tail[i - head_length];
    sum = sum * 31 + byte;
    if (shows_hashing) printf("%02x", byte);
  }
  if (shows_hashing) printf("\n");
  for (int i = 0; i < LEVEE_HASH_BYTES; i++) hash[i] = (uint8_t)(shows_hashing ? 0xee : sum >> i);
}
