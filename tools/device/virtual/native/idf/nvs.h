#pragma once

#include "esp_err.h"

STAND_IN_BEGIN
enum {
  ESP_ERR_NVS_NOT_INITIALIZED = 0x1101,
  ESP_ERR_NVS_NOT_FOUND,
  ESP_ERR_NVS_READ_ONLY = 0x1104,
  ESP_ERR_NVS_NOT_ENOUGH_SPACE,
  ESP_ERR_NVS_INVALID_HANDLE = 0x1107,
  ESP_ERR_NVS_KEY_TOO_LONG = 0x1109,
  ESP_ERR_NVS_INVALID_LENGTH = 0x110c,
  ESP_ERR_NVS_NO_FREE_PAGES,
  ESP_ERR_NVS_NEW_VERSION_FOUND = 0x1110
};

typedef uint32_t nvs_handle_t;
typedef enum { NVS_READONLY, NVS_READWRITE } nvs_open_mode_t;

esp_err_t nvs_open(const char *, nvs_open_mode_t, nvs_handle_t *);
void nvs_close(nvs_handle_t);
esp_err_t nvs_get_blob(nvs_handle_t, const char *, void *, size_t *);
esp_err_t nvs_set_blob(nvs_handle_t, const char *, const void *, size_t);
esp_err_t nvs_erase_key(nvs_handle_t, const char *);
esp_err_t nvs_commit(nvs_handle_t);
STAND_IN_END
