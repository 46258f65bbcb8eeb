#include "Arduino.h"

#include <stdarg.h>
#include <unistd.h>

#include "driver/gpio.h"
#include "driver/uart.h"
#include "esp_timer.h"
#include "nvs_flash.h"

HardwareSerial Serial;
EspClass ESP;

size_t Print::write(const uint8_t *bytes, size_t length) {
  size_t count = 0;
  while (count < length && write(bytes[count]) == 1) count++;
  return count;
}

size_t Print::printf(const char *format, ...) {
  va_list values;
  va_start(values, format);
  char *text;
  const int length = vasprintf(&text, format, values);
  va_end(values);
  if (length < 0) return 0;
  const size_t count = write(text, size_t(length));
  free(text);
  return count;
}

void HardwareSerial::begin(unsigned long, uint32_t) {
  if (*this) uart_driver_delete(UART_NUM_0);
  uart_driver_install(UART_NUM_0, int(inputBytes), 0, 0, nullptr, 0);
}

size_t HardwareSerial::setRxBufferSize(size_t bytes) { return *this || bytes <= 128 ? 0 : inputBytes = bytes; }

HardwareSerial::operator bool() const { return uart_is_driver_installed(UART_NUM_0); }

int HardwareSerial::available() {
  size_t length = 0;
  uart_get_buffered_data_len(UART_NUM_0, &length);
  return int(length);
}

size_t HardwareSerial::read(uint8_t *into, size_t room) {
  return size_t(max(0, uart_read_bytes(UART_NUM_0, into, uint32_t(room), 0)));
}

int HardwareSerial::read() {
  uint8_t next;
  return read(&next, 1) == 1 ? next : -1;
}

size_t HardwareSerial::write(const uint8_t *bytes, size_t length) {
  return size_t(max(0, uart_write_bytes(UART_NUM_0, bytes, length)));
}

void pinMode(uint8_t pin, uint8_t mode) { gpio_set_direction(pin, mode == OUTPUT ? GPIO_MODE_INPUT_OUTPUT : GPIO_MODE_INPUT); }

void digitalWrite(uint8_t pin, uint8_t level) { gpio_set_level(pin, level); }

int digitalRead(uint8_t pin) { return gpio_get_level(pin); }

uint16_t analogRead(uint8_t pin) {
  pinMode(pin, INPUT);
  return digitalRead(pin) == HIGH ? 4095 : 0;
}

unsigned long micros() { return static_cast<unsigned long>(esp_timer_get_time()); }

unsigned long millis() { return micros() / 1000; }

void delay(uint32_t ms) { vTaskDelay(ms / portTICK_PERIOD_MS); }

void delayMicroseconds(uint32_t us) { usleep(us); }

void yield() { vTaskDelay(0); }

/* The pause keeps a `loop` that never waits from taking one of the computer's cores for each board. */
static void runSketch(void *) {
  setup();
  for (;;) {
    const unsigned long startMs = millis();
    loop();
    if (millis() == startMs) delay(1);
  }
}

/* Arduino opens NVS, and erases it if it is damaged. It leaves the event loop and Wi-Fi to its libraries. */
extern "C" void app_main() {
  if (nvs_flash_init() == ESP_ERR_NVS_NO_FREE_PAGES && nvs_flash_erase() == ESP_OK) nvs_flash_init();
  xTaskCreate(runSketch, "loopTask", 8192, nullptr, 1, nullptr);
}
