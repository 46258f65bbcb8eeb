#include "levee_espnow.h"

#include <string.h>

#include "esp_event.h"
#include "esp_idf_version.h"
#include "esp_now.h"
#include "esp_wifi.h"
#include "sdkconfig.h"
#ifdef CONFIG_BT_ENABLED
#include "esp_bt.h"
#endif
#if ESP_IDF_VERSION >= ESP_IDF_VERSION_VAL(5, 0, 0)
#include "esp_random.h"
#else
#include "esp_system.h"
#endif

#define HIGHEST_CHANNEL 14

LeveeRing levee_received;

/* 0 while stopped. */
static uint8_t own_channel;
static void (*wake_core)(void);
static atomic_uint was_stopped;

#if ESP_IDF_VERSION >= ESP_IDF_VERSION_VAL(5, 0, 1)
static void on_frame(const esp_now_recv_info_t *info, const uint8_t *frame, int length) {
  const uint8_t *source = info->src_addr;
#else
static void on_frame(const uint8_t *source, const uint8_t *frame, int length) {
#endif
  if (levee_ring_put_frame(&levee_received, source, frame, length)) wake_core();
}

#if ESP_IDF_VERSION >= ESP_IDF_VERSION_VAL(5, 5, 0)
static void on_result(const esp_now_send_info_t *destination, esp_now_send_status_t status) {
#else
static void on_result(const uint8_t *destination, esp_now_send_status_t status) {
#endif
  (void)destination;
  if (levee_ring_put_result(&levee_received, status == ESP_NOW_SEND_SUCCESS)) wake_core();
}

/*
 * Espruino stops a station that has no access point after a scan, a disconnection or the end of its own access point.
 * Only an access point of ours would prevent that, and it would let strangers join. So we undo it.
 */
static void on_wifi_stop(void *argument, esp_event_base_t base, int32_t id, void *data) {
  (void)argument, (void)base, (void)id, (void)data;
  atomic_store(&was_stopped, true);
  wake_core();
}

static esp_err_t tune(void) {
#ifdef CONFIG_BT_ENABLED
  /* ESP-IDF would abort when power saving is turned off. */
  if (esp_bt_controller_get_status() == ESP_BT_CONTROLLER_STATUS_ENABLED) return ESP_ERR_INVALID_STATE;
#endif
  /* Espruino connects whenever the station starts. With no network's name that fails at once, and the channel stays. */
  wifi_config_t no_network;
  memset(&no_network, 0, sizeof no_network);
  esp_err_t error = esp_wifi_set_mode(WIFI_MODE_STA);
  if (error == ESP_OK) error = esp_wifi_set_config(WIFI_IF_STA, &no_network);
  if (error == ESP_OK) error = esp_wifi_start();
  if (error == ESP_OK) error = esp_wifi_set_ps(WIFI_PS_NONE);
  if (error == ESP_OK) error = esp_wifi_set_channel(own_channel, WIFI_SECOND_CHAN_NONE);
  return error;
}

/* Stopping Wi-Fi waits for its task and discards what it has queued, so no old result comes after the ring is cleared. */
static void close_driver(void) {
  esp_event_handler_unregister(WIFI_EVENT, WIFI_EVENT_STA_STOP, on_wifi_stop);
  esp_now_deinit();
  esp_wifi_stop();
  levee_ring_clear(&levee_received);
}

static esp_err_t open_driver(void) {
  close_driver();
  esp_err_t error = tune();
  if (error == ESP_OK) error = esp_now_init();
  if (error == ESP_OK) error = esp_now_register_recv_cb(on_frame);
  if (error == ESP_OK) error = esp_now_register_send_cb(on_result);
  if (error == ESP_OK) error = esp_event_handler_register(WIFI_EVENT, WIFI_EVENT_STA_STOP, on_wifi_stop, NULL);
  return error;
}

int levee_espnow_start(int channel, void (*wake)(void)) {
  if (channel < 1 || channel > HIGHEST_CHANNEL) return ESP_ERR_INVALID_ARG;
  own_channel = (uint8_t)channel;
  wake_core = wake;
  esp_err_t error = open_driver();
  if (error != ESP_OK) levee_espnow_stop();
  return error;
}

void levee_espnow_stop(void) {
  if (own_channel != 0) close_driver();
  own_channel = 0;
}

/* The channel is kept after a failure, so that the next restart tries again. */
void levee_espnow_restart(void) {
  if (own_channel != 0) open_driver();
}

void levee_espnow_keep_up(void) {
  if (own_channel == 0 || !atomic_load(&was_stopped)) return;
  atomic_store(&was_stopped, false);
  if (tune() != ESP_OK) atomic_store(&was_stopped, true);
}

LeveeRadioStatus levee_espnow_send(const uint8_t *address, const uint8_t *frame, size_t length) {
  if (length > LEVEE_FRAME_BYTES) return LEVEE_REFUSED;
  esp_err_t error = esp_now_send(address, frame, length);
  if (error == ESP_OK) return LEVEE_ACCEPTED;
  if (error == ESP_ERR_ESPNOW_NO_MEM) return LEVEE_BUSY;
  return error == ESP_ERR_ESPNOW_NOT_FOUND ? LEVEE_UNKNOWN_PEER : LEVEE_REFUSED;
}

bool levee_espnow_add_peer(const uint8_t *address) {
  /* Channel 0 is whichever the station is on. */
  esp_now_peer_info_t peer = {.channel = 0, .ifidx = WIFI_IF_STA, .encrypt = false};
  memcpy(peer.peer_addr, address, ESP_NOW_ETH_ALEN);
  return esp_now_is_peer_exist(address) || esp_now_add_peer(&peer) == ESP_OK;
}

void levee_espnow_remove_peer(const uint8_t *address) { esp_now_del_peer(address); }

uint32_t levee_random_below(uint32_t bound) {
  uint32_t uneven = (0u - bound) % bound, bits;
  do bits = esp_random();
  while (bits < uneven);
  return bits % bound;
}
