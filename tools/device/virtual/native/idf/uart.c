/*
 * UART 0 is the program's standard input and output, with no limit on its speed. As on a chip, `stdout` and the driver
 * each have a lock and share the FIFO, so their writes can cut into each other. Nothing is plugged into the USB port.
 */
#define _GNU_SOURCE
#include "driver/uart.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "driver/uart_vfs.h"
#include "driver/usb_serial_jtag.h"
#include "freertos/task.h"
#include "world.h"

#define FIFO_BYTES 128
#define MOST_INPUT_BYTES 16384

static pthread_mutex_t input_lock = PTHREAD_MUTEX_INITIALIZER, output_lock = PTHREAD_MUTEX_INITIALIZER;
static uint8_t input[MOST_INPUT_BYTES];
static size_t input_length;
/* 0 while there is no driver. */
static atomic_size_t input_room;
static atomic_bool has_usb_driver;

static void transmit(const char *bytes, size_t length) {
  while (length > 0) {
    ssize_t count = write(STDOUT_FILENO, bytes, length < FIFO_BYTES ? length : FIFO_BYTES);
    if (count < 0 && errno != EAGAIN && errno != EINTR) return;
    if (count < 0) poll(&(struct pollfd){STDOUT_FILENO, POLLOUT, 0}, 1, -1);
    else bytes += count, length -= (size_t)count;
    if (length > 0) sched_yield();
  }
}

#ifdef __GLIBC__
static ssize_t write_with_returns(void *unused, const char *bytes, size_t length) {
  (void)unused;
  for (const char *rest = bytes, *end = bytes + length; rest < end;) {
    const char *feed = memchr(rest, '\n', (size_t)(end - rest));
    transmit(rest, (size_t)((feed == NULL ? end : feed) - rest));
    if (feed != NULL) transmit("\r\n", 2);
    rest = feed == NULL ? end : feed + 1;
  }
  return (ssize_t)length;
}
#endif

/* ESP-IDF puts a carriage return before each line feed. Only the GNU library lets us do the same. */
void stand_in_open_stdout(void) {
#ifdef __GLIBC__
  stdout = fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_with_returns});
#endif
  setvbuf(stdout, NULL, _IOLBF, 0);
}

/* Input waits outside until there is room, since it comes faster than a real line could bring it. */
void stand_in_run_uart(void) {
  for (;;) {
    struct pollfd line = {STDIN_FILENO, POLLIN, 0};
    if (poll(&line, 1, -1) < 0) continue;
    pthread_mutex_lock(&input_lock);
    size_t room = input_room > input_length ? input_room - input_length : 0;
    ssize_t count = room == 0 ? 0 : read(STDIN_FILENO, input + input_length, room);
    if (count > 0) input_length += (size_t)count;
    pthread_mutex_unlock(&input_lock);
    if (room == 0 ? (line.revents & POLLHUP) != 0 : count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) return;
    if (room == 0) vTaskDelay(1);
  }
}

esp_err_t uart_driver_install(uart_port_t port, int input_bytes, int output_bytes, int events, void *queue, int flags) {
  (void)events, (void)queue, (void)flags;
  bool are_sizes_right = input_bytes > FIFO_BYTES && (output_bytes == 0 || output_bytes > FIFO_BYTES);
  if (port != UART_NUM_0 || !are_sizes_right || input_room != 0) return ESP_FAIL;
  input_room = (size_t)(input_bytes < MOST_INPUT_BYTES ? input_bytes : MOST_INPUT_BYTES);
  return ESP_OK;
}

esp_err_t uart_driver_delete(uart_port_t port) {
  if (port != UART_NUM_0) return ESP_FAIL;
  pthread_mutex_lock(&input_lock);
  input_room = input_length = 0;
  pthread_mutex_unlock(&input_lock);
  return ESP_OK;
}

bool uart_is_driver_installed(uart_port_t port) { return port == UART_NUM_0 && input_room != 0; }

void uart_vfs_dev_use_driver(int port) {
  stand_in_require(uart_is_driver_installed((uart_port_t)port), "stdout was given to a driver that is not installed");
}

esp_err_t uart_get_buffered_data_len(uart_port_t port, size_t *length) {
  if (!uart_is_driver_installed(port)) return ESP_FAIL;
  pthread_mutex_lock(&input_lock);
  *length = input_length;
  pthread_mutex_unlock(&input_lock);
  return ESP_OK;
}

int uart_read_bytes(uart_port_t port, void *into, uint32_t most, TickType_t ticks) {
  size_t length;
  if (uart_get_buffered_data_len(port, &length) != ESP_OK) return -1;
  for (; length < most && ticks > 0; ticks--, uart_get_buffered_data_len(port, &length)) vTaskDelay(1);
  pthread_mutex_lock(&input_lock);
  length = input_length < most ? input_length : most;
  memcpy(into, input, length);
  memmove(input, input + length, input_length -= length);
  pthread_mutex_unlock(&input_lock);
  return (int)length;
}

int uart_write_bytes(uart_port_t port, const void *bytes, size_t length) {
  if (!uart_is_driver_installed(port)) return -1;
  pthread_mutex_lock(&output_lock);
  transmit(bytes, length);
  pthread_mutex_unlock(&output_lock);
  return (int)length;
}

esp_err_t usb_serial_jtag_driver_install(usb_serial_jtag_driver_config_t *config) {
  if (has_usb_driver) return ESP_ERR_INVALID_STATE;
  has_usb_driver = config->rx_buffer_size > 64 && config->tx_buffer_size > 0;
  return has_usb_driver ? ESP_OK : ESP_ERR_INVALID_ARG;
}

int usb_serial_jtag_read_bytes(void *into, uint32_t most, TickType_t ticks) {
  (void)into, (void)most;
  stand_in_require(has_usb_driver, "the USB port was read before its driver was installed");
  if (ticks > 0) vTaskDelay(ticks);
  return 0;
}
