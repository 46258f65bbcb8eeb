/* The pins. An input is high unless the outside holds it low, and reads as low while its input is not enabled. */
#include "driver/gpio.h"

#include <pthread.h>

#include "world.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
  gpio_mode_t mode;
  bool level, is_held_low;
} pins[GPIO_NUM_MAX];

static bool exists(int pin) { return pin >= 0 && pin < GPIO_NUM_MAX && GPIO_IS_VALID_GPIO(pin); }

static bool is_driven(int pin) { return (pins[pin].mode & GPIO_MODE_OUTPUT) != 0; }

void stand_in_hold(int pin, bool high) {
  pthread_mutex_lock(&lock);
  if (exists(pin)) pins[pin].is_held_low = !high;
  pthread_mutex_unlock(&lock);
}

void stand_in_report_pins(void) {
  for (int pin = 0; pin < GPIO_NUM_MAX; pin++)
    if (is_driven(pin)) world_drive(pin, pins[pin].level);
}

esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode) {
  if (!exists(pin) || ((mode & GPIO_MODE_OUTPUT) != 0 && !GPIO_IS_VALID_OUTPUT_GPIO(pin))) return ESP_ERR_INVALID_ARG;
  pthread_mutex_lock(&lock);
  pins[pin].mode = mode;
  if (is_driven(pin)) world_drive(pin, pins[pin].level);
  pthread_mutex_unlock(&lock);
  return ESP_OK;
}

esp_err_t gpio_config(const gpio_config_t *config) {
  uint64_t allowed = (config->mode & GPIO_MODE_OUTPUT) != 0 ? STAND_IN_OUTPUTS : STAND_IN_PINS;
  if (config->pin_bit_mask == 0 || (config->pin_bit_mask & ~allowed) != 0) return ESP_ERR_INVALID_ARG;
  for (int pin = 0; pin < GPIO_NUM_MAX; pin++)
    if ((config->pin_bit_mask >> pin & 1) != 0) gpio_set_direction(pin, config->mode);
  return ESP_OK;
}

esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level) {
  if (!exists(pin) || !GPIO_IS_VALID_OUTPUT_GPIO(pin)) return ESP_ERR_INVALID_ARG;
  pthread_mutex_lock(&lock);
  if (is_driven(pin) && pins[pin].level != (level != 0)) world_drive(pin, level != 0);
  pins[pin].level = level != 0;
  pthread_mutex_unlock(&lock);
  return ESP_OK;
}

int gpio_get_level(gpio_num_t pin) {
  if (!exists(pin)) return 0;
  pthread_mutex_lock(&lock);
  bool is_high = (pins[pin].mode & GPIO_MODE_INPUT) != 0 && (is_driven(pin) ? pins[pin].level : !pins[pin].is_held_low);
  pthread_mutex_unlock(&lock);
  return is_high;
}
