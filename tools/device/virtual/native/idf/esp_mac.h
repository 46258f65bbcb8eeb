#pragma once

#include "esp_err.h"

STAND_IN_BEGIN
typedef enum { ESP_MAC_WIFI_STA } esp_mac_type_t;

esp_err_t esp_read_mac(uint8_t *, esp_mac_type_t);
STAND_IN_END
