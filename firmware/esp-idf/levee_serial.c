/*
 * The console's port in an ESP-IDF application. Lines go out through `stdout`, whose lock keeps them apart from those
 * of `printf` and the log. Input comes from the drivers, since `stdin` never hears the USB port of a C3 or S3 while
 * that is only the secondary console, as it is by default.
 */
#include <stdio.h>

#include "esp_idf_version.h"
#include "levee_port.h"
#include "sdkconfig.h"

#if defined(CONFIG_ESP_CONSOLE_UART_DEFAULT) || defined(CONFIG_ESP_CONSOLE_UART_CUSTOM)
#define CONSOLE_UART ((uart_port_t)CONFIG_ESP_CONSOLE_UART_NUM)
#include "driver/uart.h"
#if ESP_IDF_VERSION >= ESP_IDF_VERSION_VAL(5, 3, 0)
#include "driver/uart_vfs.h"
#else
#include "esp_vfs_dev.h"
#define uart_vfs_dev_use_driver esp_vfs_dev_uart_use_driver
#endif
#endif

#if defined(CONFIG_ESP_CONSOLE_USB_SERIAL_JTAG) || defined(CONFIG_ESP_CONSOLE_SECONDARY_USB_SERIAL_JTAG)
#define CONSOLE_USB
#include "driver/usb_serial_jtag.h"
#endif

/* Over 80 ms of input, for while a write to flash stops the tasks. */
#define UART_INPUT_BYTES 1024
/* USB brings a whole line at once, and its driver drops what does not fit. */
#define USB_INPUT_BYTES (LEVEE_LINE_BYTES + 128)
/* It may not be 0, though nothing here writes through the driver. */
#define USB_OUTPUT_BYTES 256

static size_t read_drivers(uint8_t *into, size_t room, void *has_usb) {
  (void)into, (void)room, (void)has_usb;
  int length = 0;
#ifdef CONSOLE_UART
  if (uart_is_driver_installed(CONSOLE_UART)) length = uart_read_bytes(CONSOLE_UART, into, (uint32_t)room, 0);
#endif
#ifdef CONSOLE_USB
  if (length <= 0 && *(bool *)has_usb) length = usb_serial_jtag_read_bytes(into, (uint32_t)room, 0);
#endif
  return length < 0 ? 0 : (size_t)length;
}

static void write_stdout(const uint8_t *bytes, size_t length, void *unused) {
  (void)unused;
  fwrite(bytes, 1, length, stdout);
  fflush(stdout);
}

bool levee_start(void) {
  static bool has_usb;
#ifdef CONSOLE_UART
  /* Without the driver, `stdout` would spin for as long as a line takes to leave. */
  if (!uart_is_driver_installed(CONSOLE_UART) &&
      uart_driver_install(CONSOLE_UART, UART_INPUT_BYTES, 0, 0, NULL, 0) == ESP_OK)
    uart_vfs_dev_use_driver(CONSOLE_UART);
#endif
#ifdef CONSOLE_USB
  if (!has_usb) {
    usb_serial_jtag_driver_config_t buffers = {.tx_buffer_size = USB_OUTPUT_BYTES, .rx_buffer_size = USB_INPUT_BYTES};
    esp_err_t error = usb_serial_jtag_driver_install(&buffers);
    /* The second means that the application has installed it. */
    has_usb = error == ESP_OK || error == ESP_ERR_INVALID_STATE;
  }
#endif
  /* `stdout` adds the carriage return. */
  return levee_start_tasks(&(LeveeSerial){read_drivers, write_stdout, &has_usb}, "\n");
}
