#pragma once

#include "esp_err.h"

typedef enum { SHA2_256 = 2 } esp_sha_type;

void sha_hal_hash_block(esp_sha_type, const void *, size_t, bool);
