/* The core's files, as blobs in a namespace of NVS. Nothing here erases anything of the application's. */
#include <stdio.h>

#include "levee_port.h"
#include "levee_port_radio.h"
#include "nvs.h"
#include "nvs_flash.h"

#define NAMESPACE "levee"
/* With the 0 at its end. */
#define KEY_BYTES 16
/* What one page of NVS holds. Only the identity of a large mesh is longer. */
#define PAGE_BYTES 4000

static nvs_handle_t files;
static esp_err_t open_error;

/* A second `nvs_flash_init` is harmless. The usual answer to its failure, an erase, is left to the board's owner. */
void levee_open_files(void) {
  open_error = nvs_flash_init();
  if (open_error == ESP_OK) open_error = nvs_open(NAMESPACE, NVS_READWRITE, &files);
}

int32_t leveePortProblem(LeveeBytes into) {
  char problem[32];
  snprintf(problem, sizeof problem, "nvs-error-%d", (int)open_error);
  return open_error == ESP_OK ? 0 : levee_return_text(problem, into);
}

static bool key_of(LeveeText name, char *key) {
  if (open_error != ESP_OK || name.length <= 0 || name.length >= KEY_BYTES) return false;
  memcpy(key, name.at, (size_t)name.length);
  key[name.length] = 0;
  return true;
}

int32_t leveePortReadFile(LeveeText name, LeveeBytes into) {
  char key[KEY_BYTES];
  size_t length = 0;
  /* With no buffer, NVS answers with the length. */
  if (!key_of(name, key) || nvs_get_blob(files, key, NULL, &length) != ESP_OK) return 0;
  return length > (size_t)into.length || nvs_get_blob(files, key, into.at, &length) == ESP_OK ? (int32_t)length : 0;
}

bool leveePortWriteFile(LeveeText name, LeveeBytes content) {
  char key[KEY_BYTES];
  if (!key_of(name, key)) return false;
  esp_err_t error = nvs_set_blob(files, key, content.at, (size_t)content.length);
  /* NVS keeps the old blob until the new one is whole, and the usual partition cannot hold 250 ids' keys twice. */
  if (error == ESP_ERR_NVS_NOT_ENOUGH_SPACE && content.length > PAGE_BYTES && nvs_erase_key(files, key) == ESP_OK)
    error = nvs_set_blob(files, key, content.at, (size_t)content.length);
  return error == ESP_OK && nvs_commit(files) == ESP_OK;
}

void leveePortRemoveFile(LeveeText name) {
  char key[KEY_BYTES];
  if (key_of(name, key) && nvs_erase_key(files, key) == ESP_OK) nvs_commit(files);
}
