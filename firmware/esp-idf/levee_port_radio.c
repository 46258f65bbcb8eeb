/* The port's functions (firmware/compiled/port.d.ts) that are the same under Espruino and on a native board. */
#include "levee_port_radio.h"

#include <stdio.h>
#include <string.h>

#include "esp_idf_version.h"
#include "levee_espnow.h"
#if ESP_IDF_VERSION >= ESP_IDF_VERSION_VAL(5, 0, 0)
#include "esp_mac.h"
#else
#include "esp_system.h"
#endif

int32_t leveePortRandom(int32_t bound) { return (int32_t)levee_random_below((uint32_t)bound); }

void leveePortRadioStop(void) { levee_espnow_stop(); }

void leveePortRadioRestart(void) { levee_espnow_restart(); }

int32_t leveePortRadioSend(LeveeBytes address, LeveeBytes frame) {
  return (int32_t)levee_espnow_send(address.at, frame.at, (size_t)frame.length);
}

bool leveePortRadioAddPeer(LeveeBytes address) { return levee_espnow_add_peer(address.at); }

void leveePortRadioRemovePeer(LeveeBytes address) { levee_espnow_remove_peer(address.at); }

int32_t leveePortSerial(LeveeBytes into) {
  uint8_t mac[LEVEE_ADDRESS_BYTES];
  char text[3 * LEVEE_ADDRESS_BYTES];
  if (esp_read_mac(mac, ESP_MAC_WIFI_STA) != ESP_OK) return 0;
  snprintf(text, sizeof text, "%02x:%02x:%02x:%02x:%02x:%02x", mac[0], mac[1], mac[2], mac[3], mac[4], mac[5]);
  return levee_return_text(text, into);
}

int32_t levee_return_text(const char *text, LeveeBytes into) {
  size_t length = strlen(text);
  if (length > (size_t)into.length) return 0;
  memcpy(into.at, text, length);
  return (int32_t)length;
}

/* The entry is dropped before the core serves it, since the core may restart the radio, which empties the ring. */
int32_t leveePortRadioTake(LeveeBytes source, LeveeBytes frame) {
  const LeveeEntry *entry = levee_ring_peek(&levee_received);
  const int32_t length = entry->length < frame.length ? entry->length : frame.length;
  memcpy(source.at, entry->source, LEVEE_ADDRESS_BYTES);
  memcpy(frame.at, entry->frame, (size_t)length);
  levee_ring_drop(&levee_received);
  return length;
}

bool levee_pass_on_radio(void) {
  const LeveeEntry *oldest = levee_ring_peek(&levee_received);
  if (oldest == NULL) return false;
  const LeveeEntryKind kind = (LeveeEntryKind)oldest->kind;
  if (kind == LEVEE_FRAME && leveeCoreId() >= 0) leveeCoreReceive();
  else {
    levee_ring_drop(&levee_received);
    if (kind != LEVEE_FRAME) leveeCoreSendResult(kind == LEVEE_ACKNOWLEDGED);
  }
  return true;
}
