#pragma once

#include "esp_err.h"

STAND_IN_BEGIN
typedef uint32_t TickType_t;
typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef struct {
  int depth;
} portMUX_TYPE;

enum { pdFALSE, pdTRUE, pdPASS = pdTRUE };

#define portMAX_DELAY ((TickType_t)0xffffffff)
#define portTICK_PERIOD_MS ((TickType_t)1000 / CONFIG_FREERTOS_HZ)
#define pdMS_TO_TICKS(ms) ((TickType_t)(ms) / portTICK_PERIOD_MS)
#define portMUX_INITIALIZER_UNLOCKED {0}

void portENTER_CRITICAL(portMUX_TYPE *);
void portEXIT_CRITICAL(portMUX_TYPE *);
STAND_IN_END
