/* ESP-IDF's defaults, but for the tick and Bluetooth, which are Arduino's. The compiler's command names the chip. */
#pragma once

#if defined(CONFIG_IDF_TARGET_ESP32C3)
#define CONFIG_IDF_TARGET "esp32c3"
#elif defined(CONFIG_IDF_TARGET_ESP32S3)
#define CONFIG_IDF_TARGET "esp32s3"
#else
#define CONFIG_IDF_TARGET "esp32"
#endif

#if defined(CONFIG_IDF_TARGET_ESP32C3) || defined(CONFIG_IDF_TARGET_ESP32S3)
#define CONFIG_ESP_CONSOLE_SECONDARY_USB_SERIAL_JTAG 1
#endif

#define CONFIG_BT_ENABLED 1
#define CONFIG_ESP_CONSOLE_UART_DEFAULT 1
#define CONFIG_ESP_CONSOLE_UART_NUM 0
#define CONFIG_FREERTOS_HZ 1000
#define CONFIG_MBEDTLS_HARDWARE_SHA 1
