/* The default event loop, whose handlers run later, on a task of its own, and under its lock. */
#include <stdatomic.h>

#include "esp_event.h"
#include "freertos/semphr.h"
#include "freertos/task.h"
#include "world.h"

#define MOST_HANDLERS 8

typedef struct {
  esp_event_base_t base;
  int32_t id;
  esp_event_handler_t handler;
  void *argument;
} Entry;

static Entry entries[MOST_HANDLERS];
static SemaphoreHandle_t lock;
static SemaphoreHandle_t _Atomic posted;
static _Atomic(esp_event_base_t) posted_base;
static atomic_int posted_id;

static void run_loop(void *unused) {
  (void)unused;
  for (;;) {
    xSemaphoreTake(posted, portMAX_DELAY);
    xSemaphoreTake(lock, portMAX_DELAY);
    for (Entry *entry = entries; entry < entries + MOST_HANDLERS; entry++)
      if (entry->handler != NULL && entry->base == posted_base && entry->id == posted_id)
        entry->handler(entry->argument, entry->base, entry->id, NULL);
    xSemaphoreGive(lock);
  }
}

esp_err_t esp_event_loop_create_default(void) {
  if (posted != NULL) return ESP_ERR_INVALID_STATE;
  lock = xSemaphoreCreateMutex();
  posted = xSemaphoreCreateBinary();
  return xTaskCreate(run_loop, "sys_evt", 2304, NULL, 20, NULL) == pdPASS ? ESP_OK : ESP_FAIL;
}

/* The stand-ins post only one kind of event, so the last one speaks for any that wait. */
void stand_in_post_event(const char *base, int32_t id) {
  posted_base = base;
  posted_id = id;
  if (posted != NULL) xSemaphoreGive(posted);
}

/* Puts `fresh` in place of the entry for that handler and event, or else in a free one. */
static esp_err_t replace(esp_event_base_t base, int32_t id, esp_event_handler_t handler, Entry fresh) {
  if (posted == NULL) return ESP_ERR_INVALID_STATE;
  xSemaphoreTake(lock, portMAX_DELAY);
  Entry *place = NULL;
  for (Entry *entry = entries; entry < entries + MOST_HANDLERS; entry++) {
    bool is_same = entry->base == base && entry->id == id && entry->handler == handler;
    if (is_same || (place == NULL && entry->handler == NULL)) place = entry;
  }
  if (place != NULL) *place = fresh;
  xSemaphoreGive(lock);
  return place == NULL ? ESP_ERR_NO_MEM : ESP_OK;
}

esp_err_t esp_event_handler_register(esp_event_base_t base, int32_t id, esp_event_handler_t handler, void *argument) {
  return replace(base, id, handler, (Entry){base, id, handler, argument});
}

esp_err_t esp_event_handler_unregister(esp_event_base_t base, int32_t id, esp_event_handler_t handler) {
  return replace(base, id, handler, (Entry){NULL, 0, NULL, NULL});
}
