#pragma once

#include "esp_err.h"

STAND_IN_BEGIN
void esp_restart(void) __attribute__((noreturn));
uint32_t esp_get_free_heap_size(void);
STAND_IN_END

#if IDF_MAJOR < 5
#include "esp_mac.h"
#include "esp_random.h"
#endif
