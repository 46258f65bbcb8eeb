/* The SHA engine of a C3 or S3. It works only while it is held, and keeps its state as big-endian words. */
#include <string.h>

#include "levee_sha256.h"
#include "sha/sha_dma.h"

#define STATE_WORDS 8

static bool is_held;
static uint32_t state[STATE_WORDS];

static void swap(uint32_t *to, const uint32_t *from, esp_sha_type type) {
  stand_in_require(is_held && type == SHA2_256, "the SHA engine was used without being held");
  for (int i = 0; i < STATE_WORDS; i++) to[i] = __builtin_bswap32(from[i]);
}

void esp_sha_acquire_hardware(void) {
  stand_in_require(!is_held, "the SHA engine was taken twice");
  is_held = true;
  memset(state, 0, sizeof state);
}

void esp_sha_release_hardware(void) { is_held = false; }

void esp_sha_write_digest_state(esp_sha_type type, void *words) { swap(state, words, type); }

void esp_sha_read_digest_state(esp_sha_type type, void *words) { swap(words, state, type); }

void sha_hal_hash_block(esp_sha_type type, const void *block, size_t words, bool is_first) {
  stand_in_require(is_held && type == SHA2_256 && words == 16 && (uintptr_t)block % 4 == 0, "the SHA engine was misused");
  stand_in_require(!is_first, "the stand-in for the SHA engine can only resume");
  levee_sha256_in_software(state, block, 1);
}
