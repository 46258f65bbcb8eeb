/* Any run of calls on the plain C, with any arguments, on unaligned buffers that may be one and the same. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz-input.h"
#include "hash-stand-in.h"
#include "levee_keyring.h"

#define SPANS 3
#define MOST_BYTES 256

static LeveeSpan spans[SPANS];

/* A view of one of the buffers, as a typed array of any kind would be. */
static LeveeSpan next_span(void) {
  uint8_t choice = next_byte();
  LeveeSpan span = spans[choice % SPANS];
  span.width = (uint8_t)(1 << (choice >> 2) % 3);
  span.is_signed = choice >> 7;
  return span;
}

/* Whether the call took its arguments. What it wrote must read back. */
static bool call(void) {
  uint8_t which = next_byte() % 15;
  LeveeSpan a = next_span(), b = next_span();
  int32_t x = next_int(), y = next_int(), z = next_int(), out;
  LeveeMessage message = {x, y, &a, 0, 0};
  if (which >= 10) message.from = next_int(), message.to = next_int();
  int32_t size = z & 1 ? 2 : 4;
  switch (which) {
  case 0:
    if (!levee_copy(&a, x, &b, y, z)) return false;
    assert(levee_equal(&a, x, &b, y, z, &out) && (out || a.bytes == b.bytes));
    return true;
  case 1:
    if (!levee_equal(&a, x, &b, y, z, &out)) return false;
    assert(out == (memcmp(a.bytes + x, b.bytes + y, (size_t)z) == 0));
    return true;
  case 2:
    if (!levee_find(&a, x, y, &out)) return false;
    assert(out == -1 || (out >= y && out < a.length / a.width));
    return true;
  case 3:
    if (!levee_find_least(&a, &out)) return false;
    assert(out >= 0 && out < a.length / a.width);
    return true;
  case 4: return levee_read(&a, x, size, &out);
  case 5:
    if (!levee_write(&a, x, size, y)) return false;
    assert(levee_read(&a, x, size, &out) && out == (size == 2 ? (uint16_t)y : y));
    return true;
  case 6:
    if (!levee_store(&a, x, &b, y)) return false;
    assert(levee_load(&a, x, &b, &out) && out == y);
    return true;
  case 7: return levee_load(&a, x, &b, &out);
  case 8: return levee_set_keys(x, &a, &b);
  case 9: return levee_revokes(x, &a, y, &out);
  case 10:
    if (!levee_sign(x, &message, z)) return false;
    assert(levee_verify(x, &message, z, &out) && (out || z < message.to));
    return true;
  case 11: return levee_verify(x, &message, z, &out);
  /* With the ids in the bytes that it writes, it may stop half way. */
  case 12: return levee_sign_listed(&message, &b, y, z) || a.bytes == b.bytes;
  case 13: return levee_verify_listed(x, &message, z, &out);
  default: return levee_digest(&message, &out);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  input = data, input_left = size;
  for (int i = 0; i < SPANS; i++) {
    uint8_t length = next_byte();
    spans[i] = (LeveeSpan){(uint8_t *)calloc(length + 1u, 1) + 1, length, 1, false};
  }
  while (input_left > 0) {
    uint8_t before[SPANS][MOST_BYTES];
    for (int i = 0; i < SPANS; i++) memcpy(before[i], spans[i].bytes, (size_t)spans[i].length);
    if (call()) continue;
    /* A call that refuses changes nothing. */
    for (int i = 0; i < SPANS; i++) assert(memcmp(before[i], spans[i].bytes, (size_t)spans[i].length) == 0);
  }
  levee_forget_keys();
  for (int i = 0; i < SPANS; i++) free(spans[i].bytes - 1);
  return 0;
}
