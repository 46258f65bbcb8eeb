/* ESP-NOW, for Espruino's library and the native one alike. Only the core's task calls these. */
#ifndef LEVEE_ESPNOW_H
#define LEVEE_ESPNOW_H

#include "levee_ring.h"

/* `RadioStatus` of src/platform/contract.ts. */
typedef enum { LEVEE_ACCEPTED, LEVEE_BUSY, LEVEE_UNKNOWN_PEER, LEVEE_REFUSED } LeveeRadioStatus;

extern LeveeRing levee_received;

/* Returns 0 or ESP-IDF's error. `wake` is called from other tasks, whenever there is something for the core. */
int levee_espnow_start(int channel, void (*wake)(void));
/* Forgets the peers, and the frames and results that have not been taken. So does a restart. */
void levee_espnow_stop(void);
void levee_espnow_restart(void);
/* To be called when idle. Starts Wi-Fi again if something else has stopped it. */
void levee_espnow_keep_up(void);

LeveeRadioStatus levee_espnow_send(const uint8_t *address, const uint8_t *frame, size_t length);
bool levee_espnow_add_peer(const uint8_t *address);
void levee_espnow_remove_peer(const uint8_t *address);

/* From the chip's generator, with no bias. `bound` is not 0. */
uint32_t levee_random_below(uint32_t bound);

#endif
