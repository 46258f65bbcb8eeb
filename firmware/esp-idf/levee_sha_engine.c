/*
 * SHA-256 on the chip's engine. An HMAC here resumes from a state that is kept for each key, which the engines of the
 * C3 and S3 can load and that of the original ESP32 cannot. ESP-IDF does not promise these calls, so the engine is used
 * only once it has given the software's answers, and in less time.
 */
#include "levee_sha_engine.h"

#include <string.h>

#include "sdkconfig.h"

#if (defined(CONFIG_IDF_TARGET_ESP32C3) || defined(CONFIG_IDF_TARGET_ESP32S3)) && defined(CONFIG_MBEDTLS_HARDWARE_SHA)

#include "esp_timer.h"
#include "levee_sha256.h"

#define STATE_WORDS 8
#define BLOCK_WORDS 16
/* The most that a frame takes at once. */
#define TRIAL_BLOCKS 4
/* The quickest round counts, since an interrupt or a cold cache slows any one of them. */
#define TRIAL_ROUNDS 4

#if __has_include("sha/sha_core.h")
#include "sha/sha_core.h"
#define set_mode() esp_sha_set_mode(SHA2_256)
#define hash_block(block) esp_sha_block(SHA2_256, block, false)
#else
/* Before ESP-IDF 5.5, Mbed TLS's port offers only a DMA transfer, which is too much for a few blocks. */
#include "hal/sha_hal.h"
#include "sha/sha_dma.h"
#define set_mode()
#define hash_block(block) sha_hal_hash_block(SHA2_256, block, BLOCK_WORDS, false)
#endif

typedef void (*Hasher)(uint32_t *state, const uint8_t *blocks, size_t count);

static void hash_on_engine(uint32_t *state, const uint8_t *blocks, size_t count) {
  if (count == 0) return;
  /* The engine holds a state as the bytes of a hash, which are big-endian. */
  uint32_t held[STATE_WORDS];
  for (int i = 0; i < STATE_WORDS; i++) held[i] = __builtin_bswap32(state[i]);
  esp_sha_acquire_hardware();
  set_mode();
  esp_sha_write_digest_state(SHA2_256, held);
  for (size_t i = 0; i < count; i++) hash_block(blocks + i * BLOCK_WORDS * sizeof(uint32_t));
  esp_sha_read_digest_state(SHA2_256, held);
  esp_sha_release_hardware();
  for (int i = 0; i < STATE_WORDS; i++) state[i] = __builtin_bswap32(held[i]);
}

/* Hashes runs of each length, one after the other, into `state`. Returns the microseconds that they take. */
static int64_t try_out(Hasher hash, uint32_t *state) {
  uint32_t blocks[TRIAL_BLOCKS * BLOCK_WORDS];
  for (uint32_t i = 0; i < TRIAL_BLOCKS * BLOCK_WORDS; i++) blocks[i] = (i + 1) * 0x9e3779b9u;
  memcpy(state, blocks, STATE_WORDS * sizeof(uint32_t));
  int64_t least_us = INT64_MAX;
  for (int round = 0; round < TRIAL_ROUNDS; round++) {
    int64_t start_us = esp_timer_get_time();
    for (size_t count = 1; count <= TRIAL_BLOCKS; count++) hash(state, (const uint8_t *)blocks, count);
    int64_t taken_us = esp_timer_get_time() - start_us;
    if (taken_us < least_us) least_us = taken_us;
  }
  return least_us;
}

void levee_choose_sha_engine(void) {
  uint32_t by_software[STATE_WORDS], by_engine[STATE_WORDS];
  int64_t software_us = try_out(levee_sha256_in_software, by_software);
  int64_t engine_us = try_out(hash_on_engine, by_engine);
  if (memcmp(by_software, by_engine, sizeof by_engine) == 0 && engine_us < software_us)
    levee_sha256_blocks = hash_on_engine;
}

#else

void levee_choose_sha_engine(void) {}

#endif
