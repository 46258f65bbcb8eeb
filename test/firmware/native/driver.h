/* What a test can see and set of driver.c. */
#pragma once

#include "esp_now.h"

typedef struct {
  bool is_absent, is_started, has_espnow, has_network, has_bluetooth;
  wifi_mode_t mode;
  wifi_ps_type_t saving;
  uint8_t channel;
  /* What `esp_now_send` answers for a known peer. */
  esp_err_t send_error;
  /* `esp_random` counts up from here. */
  uint32_t random;
} Driver;

extern Driver driver;
