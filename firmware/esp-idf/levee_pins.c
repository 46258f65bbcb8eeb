/* The application's pins, and the LED. */
#include "driver/gpio.h"
#include "levee_config.h"
#include "levee_port.h"

/* ESP-IDF's own tests shift by the number before they have checked it. */
static bool exists(int pin) { return pin >= 0 && pin < GPIO_NUM_MAX && GPIO_IS_VALID_GPIO(pin); }

static bool can_drive(int pin) { return exists(pin) && GPIO_IS_VALID_OUTPUT_GPIO(pin); }

static bool make_output(int pin) {
  if (!can_drive(pin)) return false;
  gpio_config_t output = {.pin_bit_mask = 1ULL << pin, .mode = GPIO_MODE_INPUT_OUTPUT};
  return gpio_set_level((gpio_num_t)pin, 0) == ESP_OK && gpio_config(&output) == ESP_OK;
}

static bool make_input(int pin) {
  if (!exists(pin)) return false;
  gpio_config_t input = {.pin_bit_mask = 1ULL << pin, .mode = GPIO_MODE_INPUT, .pull_up_en = GPIO_PULLUP_ENABLE};
  return gpio_config(&input) == ESP_OK;
}

static bool complain_unless(bool is_done) {
  if (!is_done) levee_complain("the chip has no such pin, or it cannot be used that way");
  return is_done;
}

bool levee_output(int pin) { return complain_unless(make_output(pin)); }

bool levee_input(int pin) { return complain_unless(make_input(pin)); }

void levee_write(int pin, bool high) {
  if (can_drive(pin)) gpio_set_level((gpio_num_t)pin, high);
}

bool levee_read(int pin) { return exists(pin) && gpio_get_level((gpio_num_t)pin) != 0; }

void levee_open_led(void) { make_output(LEVEE_LED_PIN); }

void leveePortSetLed(bool on) { levee_write(LEVEE_LED_PIN, on); }
