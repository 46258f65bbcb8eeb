/*
 * On Mbed TLS, which is 2.1 in Espruino's own tree, 2.28 in ESP-IDF 4.4 and 3 in ESP-IDF 5. These five calls are in
 * all three. Each hash runs from start to finish, since an open one would hold the ESP32's SHA engine.
 */
#include "levee_sha256.h"

#include "mbedtls/sha256.h"

void levee_sha256(const uint8_t *head, size_t head_length, const uint8_t *tail, size_t tail_length, uint8_t *hash) {
  mbedtls_sha256_context context;
  mbedtls_sha256_init(&context);
  mbedtls_sha256_starts(&context, 0);
  mbedtls_sha256_update(&context, head, head_length);
  mbedtls_sha256_update(&context, tail, tail_length);
  mbedtls_sha256_finish(&context, hash);
  mbedtls_sha256_free(&context);
}
