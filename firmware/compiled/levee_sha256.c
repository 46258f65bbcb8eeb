/* Nearly all of a compiled core's time is spent here, so it is written for a processor with no rotation. */
#include "levee_sha256.h"

#include "levee_core.h"

#define BLOCK_BYTES 64
#define HASH_BYTES 32
/* The bit that ends a message, and its length in bits. */
#define LEAST_PADDING_BYTES 9
/* Enough for a full frame with its prefix and its padding, which an engine then takes in one call. */
#define BUFFER_BYTES (5 * BLOCK_BYTES)

/* The first 32 bits after the point, of the cube roots of the first 64 primes and the square roots of the first eight. */
static const uint32_t ROUND_CONSTANTS[64] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
};
static const uint32_t FIRST_STATE[8] = {
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
};

#define ROTATE(x, n) ((x) >> (n) | (x) << (32 - (n)))
#define BIG_SIGMA_0(x) (ROTATE(x, 2) ^ ROTATE(x, 13) ^ ROTATE(x, 22))
#define BIG_SIGMA_1(x) (ROTATE(x, 6) ^ ROTATE(x, 11) ^ ROTATE(x, 25))
#define SMALL_SIGMA_0(x) (ROTATE(x, 7) ^ ROTATE(x, 18) ^ (x) >> 3)
#define SMALL_SIGMA_1(x) (ROTATE(x, 17) ^ ROTATE(x, 19) ^ (x) >> 10)

/* The eight variables change roles in place of moving. One round's a ^ b is the next one's b ^ c. */
#define ROUND(a, b, c, d, e, f, g, h, i)                             \
  h += BIG_SIGMA_1(e) + (g ^ (e & (f ^ g))) + constant[i] + word[i]; \
  d += h;                                                            \
  h += BIG_SIGMA_0(a) + (b ^ ((a ^ b) & (b ^ c)))

/* A sum, because gcc takes the same with | for a swap of bytes, which is slower without an instruction for it. */
#define WORD_AT(at) (((uint32_t)(at)[0] << 24) + ((uint32_t)(at)[1] << 16) + ((uint32_t)(at)[2] << 8) + (at)[3])
#define READ_WORDS(to, from)                                                                                        \
  (to)[0] = WORD_AT(from), (to)[1] = WORD_AT(from + 4), (to)[2] = WORD_AT(from + 8), (to)[3] = WORD_AT(from + 12)

#define EXPAND(i) word[i] = SMALL_SIGMA_1(word[i - 2]) + word[i - 7] + SMALL_SIGMA_0(word[i - 15]) + word[i - 16]

void levee_sha256_in_software(uint32_t state[8], const uint8_t *blocks, size_t count) {
  for (; count > 0; count--) {
    uint32_t schedule[64], *word = schedule;
    for (; word < schedule + 16; word += 8, blocks += 32) READ_WORDS(word, blocks), READ_WORDS(word + 4, blocks + 16);
    for (; word < schedule + 64; word += 16) {
      EXPAND(0), EXPAND(1), EXPAND(2), EXPAND(3), EXPAND(4), EXPAND(5), EXPAND(6), EXPAND(7);
      EXPAND(8), EXPAND(9), EXPAND(10), EXPAND(11), EXPAND(12), EXPAND(13), EXPAND(14), EXPAND(15);
    }
    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
    const uint32_t *constant = ROUND_CONSTANTS;
    for (word = schedule; word < schedule + 64; word += 8, constant += 8) {
      ROUND(a, b, c, d, e, f, g, h, 0);
      ROUND(h, a, b, c, d, e, f, g, 1);
      ROUND(g, h, a, b, c, d, e, f, 2);
      ROUND(f, g, h, a, b, c, d, e, 3);
      ROUND(e, f, g, h, a, b, c, d, 4);
      ROUND(d, e, f, g, h, a, b, c, 5);
      ROUND(c, d, e, f, g, h, a, b, 6);
      ROUND(b, c, d, e, f, g, h, a, 7);
    }
    state[0] += a, state[1] += b, state[2] += c, state[3] += d;
    state[4] += e, state[5] += f, state[6] += g, state[7] += h;
  }
}

void (*levee_sha256_blocks)(uint32_t state[8], const uint8_t *blocks, size_t count) = levee_sha256_in_software;

/* Blocks wait here. The core has one caller at a time, so one buffer serves. */
static union {
  uint8_t bytes[BUFFER_BYTES + BLOCK_BYTES];
  uint32_t words[(BUFFER_BYTES + BLOCK_BYTES) / 4 + 3];
} waiting;

/* Returns how many bytes wait afterwards. */
static uint32_t append(uint32_t state[8], uint32_t used, LeveeBytes more) {
  const uint8_t *from = more.at;
  uint32_t left = (uint32_t)more.length;
  for (;;) {
    uint32_t count = left < BUFFER_BYTES - used ? left : BUFFER_BYTES - used;
    uint8_t *to = waiting.bytes + used;
    left -= count;
    used += count;
    for (; count >= 8; count -= 8, to += 8, from += 8) {
      to[0] = from[0], to[1] = from[1], to[2] = from[2], to[3] = from[3];
      to[4] = from[4], to[5] = from[5], to[6] = from[6], to[7] = from[7];
    }
    for (; count > 0; count--) *to++ = *from++;
    if (left == 0) return used;
    levee_sha256_blocks(state, waiting.bytes, BUFFER_BYTES / BLOCK_BYTES);
    used = 0;
  }
}

static void write_state(const uint32_t state[8], uint8_t *to) {
  for (const uint32_t *word = state; word < state + 8; word++, to += 4) {
    const uint32_t value = *word;
    to[0] = (uint8_t)(value >> 24), to[1] = (uint8_t)(value >> 16), to[2] = (uint8_t)(value >> 8), to[3] = (uint8_t)value;
  }
}

static void read_state(uint32_t state[8], LeveeBytes saved) {
  if (saved.length == HASH_BYTES) READ_WORDS(state, saved.at), READ_WORDS(state + 4, saved.at + 16);
  else
    for (int i = 0; i < 8; i++) state[i] = FIRST_STATE[i];
}

void leveePortSha256Begin(LeveeBytes block, LeveeBytes state) {
  uint32_t words[8];
  if (block.length != BLOCK_BYTES || state.length != HASH_BYTES) return;
  read_state(words, (LeveeBytes){NULL, 0});
  append(words, 0, block);
  levee_sha256_blocks(words, waiting.bytes, 1);
  write_state(words, state.at);
}

void leveePortSha256Finish(LeveeBytes state, LeveeBytes head, LeveeBytes tail, LeveeBytes hash) {
  uint32_t words[8];
  if (hash.length != HASH_BYTES) return;
  read_state(words, state);
  uint32_t used = append(words, 0, head);
  if (tail.length > 0) used = append(words, used, tail);
  const uint32_t end = (used + LEAST_PADDING_BYTES + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
  const uint32_t bits = 8 * ((state.length == HASH_BYTES ? BLOCK_BYTES : 0u) + (uint32_t)head.length + (uint32_t)tail.length);
  waiting.bytes[used++] = 0x80;
  while (used % 4 != 0) waiting.bytes[used++] = 0;
  /* Four at a time, which may pass the end. The length is written afterwards. */
  for (uint32_t *word = waiting.words + used / 4; word < waiting.words + end / 4; word += 4)
    word[0] = 0, word[1] = 0, word[2] = 0, word[3] = 0;
  waiting.bytes[end - 4] = (uint8_t)(bits >> 24), waiting.bytes[end - 3] = (uint8_t)(bits >> 16);
  waiting.bytes[end - 2] = (uint8_t)(bits >> 8), waiting.bytes[end - 1] = (uint8_t)bits;
  levee_sha256_blocks(words, waiting.bytes, end / BLOCK_BYTES);
  write_state(words, hash.at);
}
