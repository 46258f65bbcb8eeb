/* The Wi-Fi driver and ESP-NOW. The callbacks run on the Wi-Fi task, and every call waits for that task. */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "esp_bt.h"
#include "esp_now.h"
#include "nvs.h"
#include "world.h"

/* The default country ends at 11, but Espressif's driver still tunes a station to 13, and sends there. */
#define HIGHEST_CHANNEL 13
/* CONFIG_ESP_WIFI_DYNAMIC_TX_BUFFER_NUM. */
#define SEND_BUFFERS 32
/* What starting Wi-Fi takes from an ESP32-C3 under ESP-IDF 5.3. */
#define DRIVER_HEAP_BYTES (37 * 1024)

esp_event_base_t const WIFI_EVENT = "WIFI_EVENT";

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool has_bluetooth;
static struct {
  bool is_initialised, is_started, saves, has_espnow;
  nvs_handle_t nvs;
  wifi_mode_t mode;
  wifi_ps_type_t saving;
  wifi_config_t station;
  uint8_t channel;
  esp_now_recv_cb_t on_frame;
  esp_now_send_cb_t on_result;
  esp_now_peer_info_t peers[ESP_NOW_MAX_TOTAL_PEER_NUM];
  int peer_count;
  /* Frames after the second and up to the first are owed a result. */
  unsigned last_sent, last_answered;
} wifi;

static void unlock(pthread_mutex_t **held) { pthread_mutex_unlock(*held); }

/* Holds the lock to the end of the function. */
#define LOCK pthread_mutex_t *held __attribute__((cleanup(unlock), unused)) = (pthread_mutex_lock(&lock), &lock)
#define LOCK_WIFI \
  LOCK;           \
  if (!wifi.is_initialised) return ESP_ERR_WIFI_NOT_INIT
#define LOCK_ESPNOW \
  LOCK;             \
  if (!wifi.has_espnow) return ESP_ERR_ESPNOW_NOT_INIT

esp_err_t esp_bt_controller_enable(esp_bt_mode_t mode) {
  has_bluetooth = mode == ESP_BT_MODE_BLE;
  return has_bluetooth ? ESP_OK : ESP_ERR_INVALID_ARG;
}

esp_err_t esp_bt_controller_disable(void) { return atomic_exchange(&has_bluetooth, false) ? ESP_OK : ESP_ERR_INVALID_STATE; }

esp_bt_controller_status_t esp_bt_controller_get_status(void) {
  return has_bluetooth ? ESP_BT_CONTROLLER_STATUS_ENABLED : ESP_BT_CONTROLLER_STATUS_IDLE;
}

esp_err_t esp_wifi_init(const wifi_init_config_t *config) {
  LOCK;
  if (wifi.is_initialised) return ESP_OK;
  if (config->nvs_enable) {
    esp_err_t error = nvs_open("nvs.net80211", NVS_READWRITE, &wifi.nvs);
    if (error != ESP_OK) return error;
    nvs_get_blob(wifi.nvs, "sta.ssid", &wifi.station, &(size_t){sizeof wifi.station});
  }
  stand_in_use_heap(DRIVER_HEAP_BYTES);
  wifi.is_initialised = true;
  wifi.saves = config->nvs_enable;
  wifi.mode = WIFI_MODE_AP;
  wifi.saving = WIFI_PS_MIN_MODEM;
  return ESP_OK;
}

esp_err_t esp_wifi_set_storage(wifi_storage_t storage) {
  LOCK_WIFI;
  wifi.saves = storage == WIFI_STORAGE_FLASH && wifi.nvs != 0;
  return ESP_OK;
}

esp_err_t esp_wifi_get_mode(wifi_mode_t *mode) {
  LOCK_WIFI;
  *mode = wifi.mode;
  return ESP_OK;
}

esp_err_t esp_wifi_set_mode(wifi_mode_t mode) {
  LOCK_WIFI;
  wifi.mode = mode;
  return ESP_OK;
}

esp_err_t esp_wifi_get_config(wifi_interface_t interface, wifi_config_t *config) {
  LOCK_WIFI;
  *config = wifi.station;
  return interface == WIFI_IF_STA ? ESP_OK : ESP_ERR_INVALID_ARG;
}

esp_err_t esp_wifi_set_config(wifi_interface_t interface, wifi_config_t *config) {
  LOCK_WIFI;
  if (interface != WIFI_IF_STA || wifi.mode != WIFI_MODE_STA) return ESP_ERR_WIFI_MODE;
  wifi.station = *config;
  return wifi.saves ? nvs_set_blob(wifi.nvs, "sta.ssid", config, sizeof *config) : ESP_OK;
}

esp_err_t esp_wifi_start(void) {
  LOCK_WIFI;
  if (!wifi.is_started) world_tune(wifi.channel = 1);
  wifi.is_started = true;
  return ESP_OK;
}

esp_err_t esp_wifi_stop(void) {
  LOCK_WIFI;
  if (!wifi.is_started) return ESP_OK;
  wifi.is_started = false;
  wifi.last_answered = wifi.last_sent;
  world_tune(0);
  stand_in_post_event(WIFI_EVENT, WIFI_EVENT_STA_STOP);
  return ESP_OK;
}

esp_err_t esp_wifi_get_ps(wifi_ps_type_t *saving) {
  LOCK_WIFI;
  *saving = wifi.saving;
  return ESP_OK;
}

esp_err_t esp_wifi_set_ps(wifi_ps_type_t saving) {
  LOCK_WIFI;
  stand_in_require(saving != WIFI_PS_NONE || !has_bluetooth, "Wi-Fi must doze while Bluetooth shares the radio");
  wifi.saving = saving;
  return ESP_OK;
}

esp_err_t esp_wifi_set_channel(uint8_t channel, wifi_second_chan_t second) {
  LOCK_WIFI;
  if (!wifi.is_started) return ESP_ERR_WIFI_NOT_STARTED;
  if (channel < 1 || channel > HIGHEST_CHANNEL || second != WIFI_SECOND_CHAN_NONE) return ESP_ERR_INVALID_ARG;
  world_tune(wifi.channel = channel);
  return ESP_OK;
}

esp_err_t esp_now_init(void) {
  LOCK;
  stand_in_require(wifi.is_initialised, "ESP-NOW was started before Wi-Fi");
  wifi.has_espnow = true;
  return ESP_OK;
}

esp_err_t esp_now_deinit(void) {
  LOCK;
  wifi.has_espnow = false;
  wifi.peer_count = 0;
  wifi.on_frame = NULL;
  wifi.on_result = NULL;
  return ESP_OK;
}

esp_err_t esp_now_register_recv_cb(esp_now_recv_cb_t callback) {
  LOCK_ESPNOW;
  wifi.on_frame = callback;
  return ESP_OK;
}

esp_err_t esp_now_register_send_cb(esp_now_send_cb_t callback) {
  LOCK_ESPNOW;
  wifi.on_result = callback;
  return ESP_OK;
}

static esp_now_peer_info_t *find_peer(const uint8_t *address) {
  for (esp_now_peer_info_t *peer = wifi.peers; peer < wifi.peers + wifi.peer_count; peer++)
    if (memcmp(peer->peer_addr, address, ESP_NOW_ETH_ALEN) == 0) return peer;
  return NULL;
}

bool esp_now_is_peer_exist(const uint8_t *address) {
  LOCK;
  return find_peer(address) != NULL;
}

esp_err_t esp_now_add_peer(const esp_now_peer_info_t *peer) {
  LOCK_ESPNOW;
  if (find_peer(peer->peer_addr) != NULL) return ESP_ERR_ESPNOW_EXIST;
  if (wifi.peer_count == ESP_NOW_MAX_TOTAL_PEER_NUM) return ESP_ERR_ESPNOW_FULL;
  wifi.peers[wifi.peer_count++] = *peer;
  return ESP_OK;
}

esp_err_t esp_now_del_peer(const uint8_t *address) {
  LOCK_ESPNOW;
  esp_now_peer_info_t *peer = find_peer(address);
  if (peer == NULL) return ESP_ERR_ESPNOW_NOT_FOUND;
  *peer = wifi.peers[--wifi.peer_count];
  return ESP_OK;
}

esp_err_t esp_now_send(const uint8_t *address, const uint8_t *frame, size_t length) {
  LOCK_ESPNOW;
  if (frame == NULL || length == 0 || length > ESP_NOW_MAX_DATA_LEN) return ESP_ERR_ESPNOW_ARG;
  const esp_now_peer_info_t *peer = find_peer(address);
  if (peer == NULL) return ESP_ERR_ESPNOW_NOT_FOUND;
  if (!wifi.is_started || wifi.mode != WIFI_MODE_STA || peer->ifidx != WIFI_IF_STA) return ESP_ERR_ESPNOW_IF;
  if (peer->channel != 0 && peer->channel != wifi.channel) return ESP_ERR_ESPNOW_ARG;
  if (wifi.last_sent - wifi.last_answered == SEND_BUFFERS) return ESP_ERR_ESPNOW_NO_MEM;
  world_send(++wifi.last_sent, address, frame, length);
  return ESP_OK;
}

void stand_in_sent(unsigned serial, bool is_acknowledged) {
  LOCK;
  if (serial != wifi.last_answered + 1) return;
  wifi.last_answered = serial;
  if (wifi.on_result != NULL) wifi.on_result(NULL, is_acknowledged ? ESP_NOW_SEND_SUCCESS : ESP_NOW_SEND_FAIL);
}

void stand_in_hear(const uint8_t *source, const uint8_t *destination, const uint8_t *frame, size_t length) {
  LOCK;
  if (!wifi.is_started || wifi.on_frame == NULL) return;
#if ESP_IDF_VERSION < ESP_IDF_VERSION_VAL(5, 0, 1)
  (void)destination;
  wifi.on_frame(source, frame, (int)length);
#else
  wifi.on_frame(&(esp_now_recv_info_t){(uint8_t *)source, (uint8_t *)destination, NULL}, frame, (int)length);
#endif
}
