#pragma once

#include "esp_err.h"

#if IDF_MAJOR < 5
uint32_t esp_random(void);
#endif
