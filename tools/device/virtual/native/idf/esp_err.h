#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "esp_idf_version.h"
#include "sdkconfig.h"

#ifdef __cplusplus
#define STAND_IN_BEGIN extern "C" {
#define STAND_IN_END }
#else
#define STAND_IN_BEGIN
#define STAND_IN_END
#endif

typedef int esp_err_t;
enum { ESP_FAIL = -1, ESP_OK, ESP_ERR_NO_MEM = 0x101, ESP_ERR_INVALID_ARG, ESP_ERR_INVALID_STATE };

STAND_IN_BEGIN
/* Where a chip would panic: stops the program with this message, unless the rule holds. */
void stand_in_require(bool holds, const char *rule);
STAND_IN_END

#define ESP_ERROR_CHECK(call) stand_in_require((call) == ESP_OK, "ESP_ERROR_CHECK failed: " #call)
