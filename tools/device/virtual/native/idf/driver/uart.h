#pragma once

#include "freertos/FreeRTOS.h"

STAND_IN_BEGIN
typedef enum { UART_NUM_0 } uart_port_t;

esp_err_t uart_driver_install(uart_port_t, int, int, int, void *, int);
esp_err_t uart_driver_delete(uart_port_t);
bool uart_is_driver_installed(uart_port_t);
esp_err_t uart_get_buffered_data_len(uart_port_t, size_t *);
int uart_read_bytes(uart_port_t, void *, uint32_t, TickType_t);
int uart_write_bytes(uart_port_t, const void *, size_t);
STAND_IN_END
