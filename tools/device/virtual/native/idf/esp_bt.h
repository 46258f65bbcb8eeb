#pragma once

#include "esp_err.h"

STAND_IN_BEGIN
typedef enum {
  ESP_BT_CONTROLLER_STATUS_IDLE,
  ESP_BT_CONTROLLER_STATUS_INITED,
  ESP_BT_CONTROLLER_STATUS_ENABLED
} esp_bt_controller_status_t;
typedef enum { ESP_BT_MODE_BLE = 1 } esp_bt_mode_t;

esp_err_t esp_bt_controller_enable(esp_bt_mode_t);
esp_err_t esp_bt_controller_disable(void);
esp_bt_controller_status_t esp_bt_controller_get_status(void);
STAND_IN_END
