#include "levee_ring.h"

#include <string.h>

static unsigned load(atomic_uint *count) { return atomic_load_explicit(count, memory_order_acquire); }

static void advance(atomic_uint *count) { atomic_store_explicit(count, load(count) + 1, memory_order_release); }

static LeveeEntry *claim(LeveeRing *ring, unsigned room) {
  unsigned put = load(&ring->put);
  if (put - load(&ring->taken) < room) return &ring->entries[put % LEVEE_RING_ENTRIES];
  advance(&ring->overflows);
  return NULL;
}

bool levee_ring_put_frame(LeveeRing *ring, const uint8_t *source, const uint8_t *frame, int length) {
  if (length <= 0 || length > LEVEE_FRAME_BYTES) return false;
  LeveeEntry *entry = claim(ring, LEVEE_RING_ENTRIES - LEVEE_RING_RESERVE);
  if (entry == NULL) return false;
  entry->kind = LEVEE_FRAME;
  entry->length = (uint8_t)length;
  memcpy(entry->source, source, LEVEE_ADDRESS_BYTES);
  memcpy(entry->frame, frame, (size_t)length);
  advance(&ring->put);
  return true;
}

bool levee_ring_put_result(LeveeRing *ring, bool is_acknowledged) {
  LeveeEntry *entry = claim(ring, LEVEE_RING_ENTRIES);
  if (entry == NULL) return false;
  entry->kind = is_acknowledged ? LEVEE_ACKNOWLEDGED : LEVEE_UNACKNOWLEDGED;
  advance(&ring->put);
  return true;
}

const LeveeEntry *levee_ring_peek(LeveeRing *ring) {
  unsigned taken = load(&ring->taken);
  return taken == load(&ring->put) ? NULL : &ring->entries[taken % LEVEE_RING_ENTRIES];
}

void levee_ring_drop(LeveeRing *ring) {
  if (levee_ring_peek(ring) != NULL) advance(&ring->taken);
}

void levee_ring_clear(LeveeRing *ring) { atomic_store_explicit(&ring->taken, load(&ring->put), memory_order_release); }

unsigned levee_ring_overflows(LeveeRing *ring) { return load(&ring->overflows); }
