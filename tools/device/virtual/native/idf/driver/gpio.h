#pragma once

#include "esp_err.h"

STAND_IN_BEGIN
/* SOC_GPIO_VALID_GPIO_MASK and SOC_GPIO_VALID_OUTPUT_GPIO_MASK. */
#if defined(CONFIG_IDF_TARGET_ESP32C3)
#define GPIO_NUM_MAX 22
#define STAND_IN_PINS 0x3fffffULL
#define STAND_IN_OUTPUTS STAND_IN_PINS
#elif defined(CONFIG_IDF_TARGET_ESP32S3)
#define GPIO_NUM_MAX 49
#define STAND_IN_PINS 0x1fffffc3fffffULL
#define STAND_IN_OUTPUTS STAND_IN_PINS
#else
#define GPIO_NUM_MAX 40
#define STAND_IN_PINS 0xff0effffffULL
#define STAND_IN_OUTPUTS 0x30effffffULL
#endif
#define GPIO_IS_VALID_GPIO(pin) (((1ULL << (pin)) & STAND_IN_PINS) != 0)
#define GPIO_IS_VALID_OUTPUT_GPIO(pin) (((1ULL << (pin)) & STAND_IN_OUTPUTS) != 0)

typedef int gpio_num_t;
typedef enum { GPIO_MODE_DISABLE, GPIO_MODE_INPUT, GPIO_MODE_OUTPUT, GPIO_MODE_INPUT_OUTPUT } gpio_mode_t;
typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;
typedef enum { GPIO_INTR_DISABLE } gpio_int_type_t;
typedef struct {
  uint64_t pin_bit_mask;
  gpio_mode_t mode;
  gpio_pullup_t pull_up_en;
  gpio_pulldown_t pull_down_en;
  gpio_int_type_t intr_type;
} gpio_config_t;

esp_err_t gpio_config(const gpio_config_t *);
esp_err_t gpio_set_direction(gpio_num_t, gpio_mode_t);
esp_err_t gpio_set_level(gpio_num_t, uint32_t);
int gpio_get_level(gpio_num_t);
STAND_IN_END
