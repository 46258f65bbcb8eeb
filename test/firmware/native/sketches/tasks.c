/* An ESP-IDF application that has started NVS, the event loop and Wi-Fi itself. Node 1 sends from three tasks at once. */
#include <stdio.h>

#include "esp_wifi.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"
#include "levee_mesh.h"
#include "nvs_flash.h"

enum { TASKS = 3, MESSAGES = 10 };

static void count(LeveeOutcome outcome, void *delivered) {
  if (outcome == LEVEE_DELIVERED && ++*(int *)delivered == TASKS * MESSAGES) levee_log("all delivered");
}

static void send_all(void *name) {
  static int delivered;
  for (int i = 0; i < MESSAGES; i++) {
    char text[16];
    size_t length = (size_t)snprintf(text, sizeof text, "%s%d", (char *)name, i);
    while (levee_send(0, text, length, LEVEE_PLAIN, count, &delivered) != LEVEE_SEND_ACCEPTED) levee_poll(2);
    printf("%s has sent\n", text);
  }
  vTaskDelete(NULL);
}

static void obey(const LeveeMessage *message, void *unused) {
  (void)unused;
  if (message->text[0] == 's') esp_wifi_stop();
  else for (int i = 0; i < TASKS; i++) xTaskCreate(send_all, "sender", 2048, (char *[]){"a", "b", "c"}[i], 1, NULL);
}

void app_main(void) {
  if (nvs_flash_init() == ESP_OK) {
    ESP_ERROR_CHECK(esp_event_loop_create_default());
    ESP_ERROR_CHECK(esp_wifi_init(&(wifi_init_config_t)WIFI_INIT_CONFIG_DEFAULT()));
    ESP_ERROR_CHECK(esp_wifi_set_mode(WIFI_MODE_STA));
    ESP_ERROR_CHECK(esp_wifi_set_config(WIFI_IF_STA, &(wifi_config_t){.sta.ssid = "home"}));
  }
  levee_on_message(obey, NULL);
  levee_start();
  for (;;) levee_poll(1000);
}
