#pragma once

#include "nvs.h"

STAND_IN_BEGIN
esp_err_t nvs_flash_init(void);
esp_err_t nvs_flash_erase(void);
STAND_IN_END
