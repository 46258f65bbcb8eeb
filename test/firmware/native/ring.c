/* Drives the ring from one thread, and then from two. */
#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>

#include "levee_ring.h"

#define FRAMES 5000u

static LeveeRing ring;
static uint8_t bytes[LEVEE_FRAME_BYTES + 1];
static unsigned refusals;

static void keeps_room_for_results(void) {
  levee_ring_drop(&ring);
  assert(!levee_ring_put_frame(&ring, bytes, bytes, 0) && !levee_ring_put_frame(&ring, bytes, bytes, -1));
  assert(!levee_ring_put_frame(&ring, bytes, bytes, LEVEE_FRAME_BYTES + 1));
  assert(levee_ring_peek(&ring) == NULL && levee_ring_overflows(&ring) == 0);
  unsigned count = 0;
  while (levee_ring_put_frame(&ring, bytes, bytes, LEVEE_FRAME_BYTES)) count++;
  assert(count == LEVEE_RING_ENTRIES - LEVEE_RING_RESERVE);
  while (levee_ring_put_result(&ring, true)) count++;
  assert(count == LEVEE_RING_ENTRIES && levee_ring_overflows(&ring) == 2);
  levee_ring_clear(&ring);
  assert(levee_ring_peek(&ring) == NULL);
}

static int length_of(unsigned frame) { return (int)(1 + frame % LEVEE_FRAME_BYTES); }

/* Every third entry is a result. */
static void *wifi_task(void *unused) {
  for (unsigned i = 0; i < FRAMES; i++) {
    memset(bytes, (uint8_t)i, sizeof bytes);
    while (!(i % 3 == 0 ? levee_ring_put_result(&ring, i % 2) : levee_ring_put_frame(&ring, bytes, bytes, length_of(i)))) {
      refusals++;
      sched_yield();
    }
  }
  return unused;
}

static void carries_entries_whole_and_in_order(void) {
  pthread_t thread;
  assert(pthread_create(&thread, NULL, wifi_task, NULL) == 0);
  for (unsigned i = 0; i < FRAMES; i++) {
    const LeveeEntry *entry;
    while ((entry = levee_ring_peek(&ring)) == NULL) sched_yield();
    if (i % 3 == 0) {
      assert(entry->kind == (i % 2 ? LEVEE_ACKNOWLEDGED : LEVEE_UNACKNOWLEDGED));
    } else {
      assert(entry->kind == LEVEE_FRAME && entry->length == length_of(i) && entry->source[5] == (uint8_t)i);
      for (int at = 0; at < entry->length; at++) assert(entry->frame[at] == (uint8_t)i);
    }
    levee_ring_drop(&ring);
  }
  pthread_join(thread, NULL);
  assert(levee_ring_peek(&ring) == NULL && levee_ring_overflows(&ring) == 2 + refusals);
}

int main(void) {
  /* So that the counts wrap on the way. */
  ring.put = ring.taken = UINT_MAX - FRAMES / 2;
  keeps_room_for_results();
  carries_entries_whole_and_in_order();
}
