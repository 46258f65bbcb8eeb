/* The start of Wi-Fi, and the chip as a whole. */
#include "esp_event.h"
#include "esp_system.h"
#include "esp_wifi.h"
#include "levee_config.h"
#include "levee_espnow.h"
#include "levee_port.h"
#include "levee_port_radio.h"

#if defined(ARDUINO) && defined(CONFIG_IDF_TARGET_ESP32C3) && !defined(CONFIG_ESP_PHY_ENABLE_USB)
/* The radio would stop the clock of the USB port. Arduino's own Wi-Fi library makes the same call. */
#define MUST_KEEP_USB
void phy_bbpll_en_usb(bool is_enabled);
#endif

/* Does whatever the application has not done yet. */
static esp_err_t prepare_wifi(void) {
  esp_err_t error = esp_event_loop_create_default();
  if (error != ESP_OK && error != ESP_ERR_INVALID_STATE) return error;
  wifi_mode_t mode;
  error = esp_wifi_get_mode(&mode);
  if (error == ESP_ERR_WIFI_NOT_INIT) {
    wifi_init_config_t defaults = WIFI_INIT_CONFIG_DEFAULT();
    error = esp_wifi_init(&defaults);
  }
#ifdef MUST_KEEP_USB
  phy_bbpll_en_usb(true);
#endif
  /* The mesh's settings would otherwise replace a network's name and password that the board has saved. */
  return error == ESP_OK ? esp_wifi_set_storage(WIFI_STORAGE_RAM) : error;
}

int32_t leveePortRadioStart(int32_t channel) {
  esp_err_t error = prepare_wifi();
  return error == ESP_OK ? levee_espnow_start((int)channel, levee_wake_mesh) : error;
}

int32_t leveePortFreeBytes(void) { return (int32_t)esp_get_free_heap_size(); }

int32_t leveePortBoard(LeveeBytes into) { return levee_return_text(LEVEE_BOARD, into); }

void leveePortRestart(void) {
  levee_console_drain();
  esp_restart();
}
