/* Carries frames and send results from the Wi-Fi task to the core's. One task puts and one takes, with no lock. */
#ifndef LEVEE_RING_H
#define LEVEE_RING_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LEVEE_ADDRESS_BYTES 6
/* What every version of ESP-NOW carries. */
#define LEVEE_FRAME_BYTES 250
/* 8 KB, which hold 100 ms of full frames. A power of two, so that the counts may wrap. */
#define LEVEE_RING_ENTRIES 32u
/* Kept from frames, so that no flood costs a result: one for the frame in flight, and one for a late one. */
#define LEVEE_RING_RESERVE 2u

typedef enum { LEVEE_FRAME, LEVEE_ACKNOWLEDGED, LEVEE_UNACKNOWLEDGED } LeveeEntryKind;

typedef struct {
  uint8_t kind;
  uint8_t length;
  uint8_t source[LEVEE_ADDRESS_BYTES];
  uint8_t frame[LEVEE_FRAME_BYTES];
} LeveeEntry;

/* Empty when zeroed. Each count has one writer, and is only loaded and stored: the ESP32-C3 has no atomic addition. */
typedef struct {
  atomic_uint put;
  atomic_uint taken;
  atomic_uint overflows;
  LeveeEntry entries[LEVEE_RING_ENTRIES];
} LeveeRing;

/* For the Wi-Fi task. False if the entry was dropped. A frame of a length that no Levee board sends is not counted. */
bool levee_ring_put_frame(LeveeRing *ring, const uint8_t *source, const uint8_t *frame, int length);
bool levee_ring_put_result(LeveeRing *ring, bool is_acknowledged);

/* For the core's task. The oldest entry, which stays valid until it is dropped, or NULL. */
const LeveeEntry *levee_ring_peek(LeveeRing *ring);
void levee_ring_drop(LeveeRing *ring);
void levee_ring_clear(LeveeRing *ring);
/* How many entries found the ring full. */
unsigned levee_ring_overflows(LeveeRing *ring);

#endif
