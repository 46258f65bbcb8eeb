#pragma once

#include "hal/sha_hal.h"

void esp_sha_acquire_hardware(void);
void esp_sha_release_hardware(void);
void esp_sha_write_digest_state(esp_sha_type, void *);
void esp_sha_read_digest_state(esp_sha_type, void *);
