/*
 * A driver for the virtual boards' headers of ESP-IDF, which a test can make fail.
 * A frame comes straight back from its destination, which acknowledges it if its address is even.
 */
#include "driver.h"

#include <stdlib.h>
#include <string.h>

#include "esp_bt.h"
#include "esp_random.h"

Driver driver = {.has_network = true, .saving = WIFI_PS_MIN_MODEM};
esp_event_base_t const WIFI_EVENT = "WIFI_EVENT";

static esp_event_handler_t on_stop;
static esp_now_recv_cb_t on_frame;
static esp_now_send_cb_t on_result;
static uint8_t peers[ESP_NOW_MAX_TOTAL_PEER_NUM][ESP_NOW_ETH_ALEN];
static int peer_count;

uint32_t esp_random(void) { return driver.random++; }

esp_err_t esp_event_handler_register(esp_event_base_t base, int32_t id, esp_event_handler_t handler, void *argument) {
  if (base == WIFI_EVENT && id == WIFI_EVENT_STA_STOP && argument == NULL) on_stop = handler;
  return ESP_OK;
}

esp_err_t esp_event_handler_unregister(esp_event_base_t base, int32_t id, esp_event_handler_t handler) {
  if (base == WIFI_EVENT && id == WIFI_EVENT_STA_STOP && handler == on_stop) on_stop = NULL;
  return ESP_OK;
}

esp_err_t esp_wifi_set_mode(wifi_mode_t mode) {
  driver.mode = mode;
  return driver.is_absent ? ESP_ERR_WIFI_NOT_INIT : ESP_OK;
}

esp_err_t esp_wifi_set_config(wifi_interface_t interface, wifi_config_t *config) {
  if (interface == WIFI_IF_STA) driver.has_network = config->sta.ssid[0] != 0;
  return ESP_OK;
}

esp_err_t esp_wifi_start(void) {
  driver.is_started = true;
  return ESP_OK;
}

esp_err_t esp_wifi_stop(void) {
  if (driver.is_started && on_stop != NULL) on_stop(NULL, WIFI_EVENT, WIFI_EVENT_STA_STOP, NULL);
  driver.is_started = false;
  driver.channel = 1;
  return ESP_OK;
}

esp_bt_controller_status_t esp_bt_controller_get_status(void) {
  return driver.has_bluetooth ? ESP_BT_CONTROLLER_STATUS_ENABLED : ESP_BT_CONTROLLER_STATUS_IDLE;
}

esp_err_t esp_wifi_set_ps(wifi_ps_type_t saving) {
  /* The two share one radio, and Bluetooth gets it while Wi-Fi dozes. */
  if (saving == WIFI_PS_NONE && driver.has_bluetooth) abort();
  driver.saving = saving;
  return ESP_OK;
}

esp_err_t esp_wifi_set_channel(uint8_t channel, wifi_second_chan_t second) {
  if (!driver.is_started) return ESP_ERR_WIFI_NOT_STARTED;
  driver.channel = channel;
  return second == WIFI_SECOND_CHAN_NONE ? ESP_OK : ESP_ERR_INVALID_ARG;
}

esp_err_t esp_now_init(void) {
  driver.has_espnow = driver.is_started;
  return driver.is_started ? ESP_OK : ESP_ERR_ESPNOW_INTERNAL;
}

esp_err_t esp_now_deinit(void) {
  driver.has_espnow = false;
  peer_count = 0;
  on_frame = NULL;
  on_result = NULL;
  return ESP_OK;
}

esp_err_t esp_now_register_recv_cb(esp_now_recv_cb_t callback) {
  on_frame = callback;
  return driver.has_espnow ? ESP_OK : ESP_ERR_ESPNOW_NOT_INIT;
}

esp_err_t esp_now_register_send_cb(esp_now_send_cb_t callback) {
  on_result = callback;
  return driver.has_espnow ? ESP_OK : ESP_ERR_ESPNOW_NOT_INIT;
}

static int find_peer(const uint8_t *address) {
  int at = peer_count - 1;
  while (at >= 0 && memcmp(peers[at], address, ESP_NOW_ETH_ALEN) != 0) at--;
  return at;
}

bool esp_now_is_peer_exist(const uint8_t *address) { return find_peer(address) >= 0; }

esp_err_t esp_now_add_peer(const esp_now_peer_info_t *peer) {
  if (!driver.has_espnow) return ESP_ERR_ESPNOW_NOT_INIT;
  if (esp_now_is_peer_exist(peer->peer_addr)) return ESP_ERR_ESPNOW_EXIST;
  if (peer_count == ESP_NOW_MAX_TOTAL_PEER_NUM) return ESP_ERR_ESPNOW_FULL;
  memcpy(peers[peer_count++], peer->peer_addr, ESP_NOW_ETH_ALEN);
  return ESP_OK;
}

esp_err_t esp_now_del_peer(const uint8_t *address) {
  int at = find_peer(address);
  if (at < 0) return ESP_ERR_ESPNOW_NOT_FOUND;
  memmove(peers[at], peers[--peer_count], ESP_NOW_ETH_ALEN);
  return ESP_OK;
}

esp_err_t esp_now_send(const uint8_t *address, const uint8_t *frame, size_t length) {
  if (!driver.has_espnow) return ESP_ERR_ESPNOW_NOT_INIT;
  if (length == 0) return ESP_ERR_ESPNOW_ARG;
  if (!esp_now_is_peer_exist(address)) return ESP_ERR_ESPNOW_NOT_FOUND;
  if (driver.send_error != ESP_OK) return driver.send_error;
  on_result(NULL, address[ESP_NOW_ETH_ALEN - 1] % 2 == 0 ? ESP_NOW_SEND_SUCCESS : ESP_NOW_SEND_FAIL);
#if ESP_IDF_VERSION < ESP_IDF_VERSION_VAL(5, 0, 1)
  on_frame(address, frame, (int)length);
#else
  on_frame(&(esp_now_recv_info_t){peers[find_peer(address)], NULL, NULL}, frame, (int)length);
#endif
  return ESP_OK;
}
