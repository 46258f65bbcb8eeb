#pragma once

#include "esp_err.h"

STAND_IN_BEGIN
uint32_t esp_random(void);
STAND_IN_END
