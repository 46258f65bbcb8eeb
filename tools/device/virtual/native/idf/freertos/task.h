#pragma once

#include "freertos/FreeRTOS.h"

STAND_IN_BEGIN
typedef struct Task *TaskHandle_t;
typedef void (*TaskFunction_t)(void *);

#define xTaskCreatePinnedToCore(run, name, stack, argument, priority, task, core) \
  xTaskCreate(run, name, stack, argument, priority, task)

BaseType_t xTaskCreate(TaskFunction_t, const char *, uint32_t, void *, UBaseType_t, TaskHandle_t *);
/* Here a task can end only itself. */
void vTaskDelete(TaskHandle_t);
void vTaskDelay(TickType_t);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
TickType_t xTaskGetTickCount(void);
STAND_IN_END
