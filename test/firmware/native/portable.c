/* Calls the plain C with every mix of edge values, on unaligned buffers that end where their allocation does. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "hash-stand-in.h"
#include "levee_keyring.h"

#define BYTES 40
#define IDS 3

static const int32_t EDGES[] = {INT32_MIN, -2, -1, 0, 1, 2, 3, 6, 24, 32, 33, 38, 40, 41, 1 << 30, INT32_MAX};
#define EACH(name) for (int32_t name##_i = 0, name; name##_i < 16 && (name = EDGES[name##_i], 1); name##_i++)

/* Holds 0, 1, 2 and so on. */
static LeveeSpan counting(int32_t length, uint8_t width) {
  LeveeSpan span = {(uint8_t *)malloc((size_t)length + 1) + 1, length, width, width > 1};
  for (int32_t i = 0; i < length; i++) span.bytes[i] = (uint8_t)i;
  return span;
}

static bool fits(int64_t at, int64_t length) { return at >= 0 && length >= 0 && at + length <= BYTES; }

static void sweep_memory(LeveeSpan a, LeveeSpan b) {
  int32_t out;
  EACH(x) EACH(y) EACH(z) {
    assert(levee_copy(&a, x, &b, y, z) == (fits(x, z) && fits(y, z)));
    assert(levee_equal(&a, x, &b, y, z, &out) ? out : !fits(x, z) || !fits(y, z));
    levee_write(&a, 0, 2, x);
    bool has_slot = (uint16_t)x >= 2 && y >= 0 && fits(2, ((int64_t)y + 1) * (uint16_t)x);
    bool stored = levee_store(&a, y, &b, z);
    assert(stored == (has_slot && fits(0, z) && z <= (uint16_t)x - 2));
    bool loaded = levee_load(&a, y, &b, &out);
    assert(!stored || (loaded && out == z));
  }
  EACH(x) EACH(y) {
    assert(levee_write(&a, x, 4, y) == fits(x, 4));
    assert(levee_read(&a, x, 4, &out) ? out == y : !fits(x, 4));
    for (a.width = 1; a.width <= 4; a.width *= 2)
      assert(levee_find(&a, x, y, &out) == (y >= 0 && y <= BYTES / a.width) && levee_find_least(&a, &out));
    a.width = 1;
  }
}

static void sweep_keyring(LeveeSpan frame, LeveeSpan peers, bool keyed) {
  int32_t out;
  EACH(peer) EACH(from) EACH(to) EACH(at) {
    LeveeMessage message = {1, from, &frame, from, to};
    bool whole = keyed && fits(from, (int64_t)to - from);
    bool known = peer >= -1 && peer < IDS;
    bool room = fits(to, 6 * (int64_t)at);
    assert(levee_sign(peer, &message, at) == (whole && known && fits(at, 8)));
    assert(levee_verify(peer, &message, at, &out) ? out || at < to : !(whole && known && fits(at, 8)));
    assert(levee_verify_listed(peer, &message, at, &out) == (whole && known && room));
    assert(levee_digest(&message, &out) == whole);
    assert(levee_revokes(peer, &frame, at, &out) == (keyed && peer >= 0 && peer < IDS && fits(at, 16)));
    if (keyed) assert(levee_sign_listed(&message, &peers, peer, at) == (whole && room && peer >= 0 && peer <= IDS - at));
  }
}

int main(void) {
  LeveeSpan spans[] = {counting(BYTES, 1), counting(BYTES, 1), counting(16 * (IDS + 1), 1), counting(16 * IDS, 1),
                       counting(2 * IDS, 2)};
  for (int16_t id = 0; id < IDS; id++) memcpy(spans[4].bytes + 2 * id, &id, 2);
  sweep_keyring(spans[0], spans[4], false);
  EACH(node) assert(!levee_set_keys(node, &spans[3], &spans[3]));
  EACH(node) assert(levee_set_keys(node, &spans[2], &spans[3]) == (node >= 0 && node < IDS));

  shows_hashing = true;
  levee_sign(1, &(LeveeMessage){7, -2, &spans[0], 3, 6}, 8);
  shows_hashing = false;

  sweep_keyring(spans[0], spans[4], true);
  sweep_memory(spans[0], spans[1]);
  levee_forget_keys();
  sweep_keyring(spans[0], spans[4], false);
  for (int i = 0; i < 5; i++) free(spans[i].bytes - 1);
  return 0;
}
