/* Drives the library's ESP-IDF part over driver.c. Prints the values of `LeveeRadioStatus`. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "driver.h"
#include "levee_espnow.h"

static uint8_t address[LEVEE_ADDRESS_BYTES] = {2, 0, 0, 0, 0, 10};
static uint8_t frame[LEVEE_FRAME_BYTES + 1] = {[0] = 7, [LEVEE_FRAME_BYTES - 1] = 9};
static int wakings;

static void wake(void) { wakings++; }

static bool is_up(void) {
  return driver.is_started && driver.has_espnow && driver.mode == WIFI_MODE_STA && driver.channel == 6 &&
         driver.saving == WIFI_PS_NONE && !driver.has_network;
}

static LeveeRadioStatus send(size_t length) { return levee_espnow_send(address, frame, length); }

static void starts_or_says_why_not(void) {
  assert(send(1) == LEVEE_REFUSED && !levee_espnow_add_peer(address));
  assert(levee_espnow_start(0, wake) == ESP_ERR_INVALID_ARG && levee_espnow_start(262, wake) == ESP_ERR_INVALID_ARG);
  driver.has_bluetooth = true;
  assert(levee_espnow_start(6, wake) == ESP_ERR_INVALID_STATE);
  driver.has_bluetooth = false;
  driver.is_absent = true;
  assert(levee_espnow_start(6, wake) == ESP_ERR_WIFI_NOT_INIT);
  driver.is_absent = false;
  levee_espnow_restart();
  assert(!driver.is_started);
  assert(levee_espnow_start(6, wake) == ESP_OK && is_up());
}

static void sends_and_receives(void) {
  assert(send(1) == LEVEE_UNKNOWN_PEER);
  assert(levee_espnow_add_peer(address) && levee_espnow_add_peer(address));
  assert(send(LEVEE_FRAME_BYTES + 1) == LEVEE_REFUSED);
  driver.send_error = ESP_ERR_ESPNOW_NO_MEM;
  assert(send(1) == LEVEE_BUSY);
  driver.send_error = ESP_ERR_ESPNOW_INTERNAL;
  assert(send(1) == LEVEE_REFUSED && wakings == 0);
  driver.send_error = ESP_OK;
  assert(send(LEVEE_FRAME_BYTES) == LEVEE_ACCEPTED && wakings == 2);
  assert(levee_ring_peek(&levee_received)->kind == LEVEE_ACKNOWLEDGED);
  levee_ring_drop(&levee_received);
  const LeveeEntry *entry = levee_ring_peek(&levee_received);
  assert(entry->kind == LEVEE_FRAME && entry->length == LEVEE_FRAME_BYTES);
  assert(memcmp(entry->source, address, sizeof address) == 0 && memcmp(entry->frame, frame, LEVEE_FRAME_BYTES) == 0);
  levee_ring_drop(&levee_received);
}

static void recycles_peers(void) {
  uint8_t other[LEVEE_ADDRESS_BYTES] = {4};
  while (levee_espnow_add_peer(other)) other[1]++;
  assert(other[1] == ESP_NOW_MAX_TOTAL_PEER_NUM - 1 && levee_espnow_add_peer(address));
  levee_espnow_remove_peer(address);
  levee_espnow_remove_peer(address);
  address[5] = 11;
  assert(levee_espnow_add_peer(address) && send(1) == LEVEE_ACCEPTED);
  assert(levee_ring_peek(&levee_received)->kind == LEVEE_UNACKNOWLEDGED);
}

static void restarts_and_stays_up(void) {
  levee_espnow_restart();
  assert(is_up() && levee_ring_peek(&levee_received) == NULL && send(1) == LEVEE_UNKNOWN_PEER);
  wakings = 0;
  esp_wifi_stop();
  assert(wakings == 1 && !is_up());
  levee_espnow_keep_up();
  assert(is_up());
  esp_wifi_stop();
  levee_espnow_stop();
  levee_espnow_keep_up();
  assert(!driver.is_started && !driver.has_espnow);
}

int main(void) {
  starts_or_says_why_not();
  sends_and_receives();
  recycles_peers();
  restarts_and_stays_up();
  /* 2^32 leaves 296 over from thousands, so the first 296 values would favour the low results. */
  assert(levee_random_below(1000) == 296 && levee_random_below(1) == 0 && levee_random_below(65536) == 298);
  printf("%d %d %d %d\n", LEVEE_ACCEPTED, LEVEE_BUSY, LEVEE_UNKNOWN_PEER, LEVEE_REFUSED);
}
