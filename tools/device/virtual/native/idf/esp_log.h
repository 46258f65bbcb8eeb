#pragma once

#include <stdio.h>

#include "esp_timer.h"

#define STAND_IN_LOG(level, tag, format, ...) \
  printf(level " (%lld) %s: " format "\n", (long long)(esp_timer_get_time() / 1000), tag, ##__VA_ARGS__)
#define ESP_LOGE(...) STAND_IN_LOG("E", __VA_ARGS__)
#define ESP_LOGW(...) STAND_IN_LOG("W", __VA_ARGS__)
#define ESP_LOGI(...) STAND_IN_LOG("I", __VA_ARGS__)
#define ESP_LOGD(...) ((void)0)
