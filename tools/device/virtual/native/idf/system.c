/* The chip's clock, address, randomness, heap and restart. */
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#include "esp_mac.h"
#include "esp_random.h"
#include "esp_system.h"
#include "esp_timer.h"
#include "world.h"

/* As in ../../contract.ts. */
#define RESET_EXIT_CODE 75
/* What an ESP32-C3 has beside a library for 32 ids. Only Wi-Fi and the tasks' stacks are taken from it. */
#define HEAP_BYTES (186u * 1024)

static atomic_uint used_bytes;
static int64_t start_us;

void stand_in_require(bool holds, const char *rule) {
  if (holds) return;
  fprintf(stderr, "the chip would panic: %s\n", rule);
  abort();
}

int64_t esp_timer_get_time(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000 - start_us;
}

__attribute__((constructor)) static void start_clock(void) { start_us = esp_timer_get_time(); }

uint32_t esp_random(void) {
  uint32_t bits = 0;
  stand_in_require(getentropy(&bits, sizeof bits) == 0, "the computer gives no random numbers");
  return bits;
}

esp_err_t esp_read_mac(uint8_t *mac, esp_mac_type_t type) {
  if (mac == NULL || type != ESP_MAC_WIFI_STA) return ESP_ERR_INVALID_ARG;
  memcpy(mac, world_mac, sizeof world_mac);
  return ESP_OK;
}

void stand_in_use_heap(uint32_t bytes) { used_bytes += bytes; }

uint32_t esp_get_free_heap_size(void) { return used_bytes < HEAP_BYTES ? HEAP_BYTES - used_bytes : 0; }

void esp_restart(void) { _exit(RESET_EXIT_CODE); }
