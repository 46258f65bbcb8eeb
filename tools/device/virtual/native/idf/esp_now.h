#pragma once

#include "esp_wifi.h"

STAND_IN_BEGIN
enum { ESP_NOW_ETH_ALEN = 6, ESP_NOW_MAX_TOTAL_PEER_NUM = 20, ESP_NOW_MAX_DATA_LEN = 250 };
enum {
  ESP_ERR_ESPNOW_NOT_INIT = 0x3065,
  ESP_ERR_ESPNOW_ARG,
  ESP_ERR_ESPNOW_NO_MEM,
  ESP_ERR_ESPNOW_FULL,
  ESP_ERR_ESPNOW_NOT_FOUND,
  ESP_ERR_ESPNOW_INTERNAL,
  ESP_ERR_ESPNOW_EXIST,
  ESP_ERR_ESPNOW_IF
};

typedef enum { ESP_NOW_SEND_SUCCESS, ESP_NOW_SEND_FAIL } esp_now_send_status_t;

typedef struct {
  uint8_t peer_addr[ESP_NOW_ETH_ALEN];
  uint8_t lmk[16];
  uint8_t channel;
  wifi_interface_t ifidx;
  bool encrypt;
  void *priv;
} esp_now_peer_info_t;

#if ESP_IDF_VERSION < ESP_IDF_VERSION_VAL(5, 0, 1)
typedef void (*esp_now_recv_cb_t)(const uint8_t *, const uint8_t *, int);
#else
typedef struct {
  uint8_t *src_addr;
  uint8_t *des_addr;
  void *rx_ctrl;
} esp_now_recv_info_t;
typedef void (*esp_now_recv_cb_t)(const esp_now_recv_info_t *, const uint8_t *, int);
#endif

#if ESP_IDF_VERSION < ESP_IDF_VERSION_VAL(5, 5, 0)
typedef void (*esp_now_send_cb_t)(const uint8_t *, esp_now_send_status_t);
#else
typedef struct wifi_tx_info esp_now_send_info_t;
typedef void (*esp_now_send_cb_t)(const esp_now_send_info_t *, esp_now_send_status_t);
#endif

esp_err_t esp_now_init(void);
esp_err_t esp_now_deinit(void);
esp_err_t esp_now_register_recv_cb(esp_now_recv_cb_t);
esp_err_t esp_now_register_send_cb(esp_now_send_cb_t);
esp_err_t esp_now_send(const uint8_t *, const uint8_t *, size_t);
esp_err_t esp_now_add_peer(const esp_now_peer_info_t *);
esp_err_t esp_now_del_peer(const uint8_t *);
bool esp_now_is_peer_exist(const uint8_t *);
STAND_IN_END
