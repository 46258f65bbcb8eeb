/* Any run of calls on the ring, from any count, beside a plain queue. test/firmware/native/ring.c has the two threads. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz-input.h"
#include "levee_ring.h"

static LeveeEntry queue[LEVEE_RING_ENTRIES];
static unsigned queued, overflows;

static bool enqueue(const LeveeEntry *entry, unsigned room) {
  if (queued >= room) return overflows++, false;
  queue[queued++] = *entry;
  return true;
}

static void put_frame(LeveeRing *ring) {
  int length = next_byte() & 1 ? next_int() : LEVEE_FRAME_BYTES - 2 + next_byte() % 4;
  bool fits = length > 0 && length <= LEVEE_FRAME_BYTES;
  LeveeEntry entry = {.kind = LEVEE_FRAME, .length = (uint8_t)length, .source = {next_byte(), [5] = 1}};
  /* Of its exact size, so that the sanitizer sees a byte too many. */
  size_t bytes = fits ? (size_t)length : 0;
  uint8_t *frame = malloc(bytes);
  for (size_t i = 0; i < bytes; i++) frame[i] = entry.frame[i] = (uint8_t)(entry.source[0] + i);
  bool taken = levee_ring_put_frame(ring, entry.source, frame, length);
  assert(taken == (fits && enqueue(&entry, LEVEE_RING_ENTRIES - LEVEE_RING_RESERVE)));
  free(frame);
}

static void check_oldest(LeveeRing *ring) {
  const LeveeEntry *oldest = levee_ring_peek(ring);
  assert((oldest == NULL) == (queued == 0) && levee_ring_overflows(ring) == overflows);
  if (oldest == NULL) return;
  assert(oldest->kind == queue[0].kind);
  if (oldest->kind == LEVEE_FRAME) assert(memcmp(oldest, queue, offsetof(LeveeEntry, frame) + queue[0].length) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  input = data, input_left = size, queued = overflows = 0;
  LeveeRing *ring = calloc(1, sizeof *ring);
  ring->put = ring->taken = (unsigned)next_int();
  while (input_left > 0) {
    uint8_t call = next_byte() % 8;
    if (call < 3) put_frame(ring);
    else if (call < 5) {
      LeveeEntry result = {.kind = call == 3 ? LEVEE_ACKNOWLEDGED : LEVEE_UNACKNOWLEDGED};
      assert(levee_ring_put_result(ring, call == 3) == enqueue(&result, LEVEE_RING_ENTRIES));
    } else if (call < 7) {
      levee_ring_drop(ring);
      if (queued > 0) memmove(queue, queue + 1, --queued * sizeof *queue);
    } else {
      levee_ring_clear(ring);
      queued = 0;
    }
    check_oldest(ring);
  }
  free(ring);
  return 0;
}
