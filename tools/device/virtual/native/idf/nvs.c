/*
 * NVS, as a file for each blob: `files/KEY` in Levee's namespace, and `files/NAMESPACE:KEY` in any other. If the working
 * folder has a file `nvs-damaged`, the partition has no free page until it is erased.
 */
#include <dirent.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "nvs_flash.h"

#define FOLDER "files"
#define UNFINISHED "unfinished-file"
#define DAMAGED "nvs-damaged"
#define NAME_CHARACTERS 15
#define MOST_HANDLES 32
#define PATH_BYTES 300
#define ENTRY_BYTES 32
/* Arduino's partition has five pages of 126 entries. One page stays empty, and the radio's calibration takes 66. */
#define FREE_ENTRIES (4 * 126 - 66)

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_initialised;
/* Handle 0 is never given. */
static struct {
  bool is_open, may_write;
  char prefix[NAME_CHARACTERS + 2];
} handles[MOST_HANDLES];

static esp_err_t unlock(esp_err_t answer) {
  pthread_mutex_unlock(&lock);
  return answer;
}

/* A blob has an index, and a header for its data. */
static size_t entries_of(size_t bytes) { return 2 + (bytes + ENTRY_BYTES - 1) / ENTRY_BYTES; }

/* Returns the entries that were in use. */
static size_t visit_blobs(bool erases) {
  size_t entries = 0;
  DIR *folder = opendir(FOLDER);
  if (folder == NULL) return 0;
  for (struct dirent *file; (file = readdir(folder)) != NULL;) {
    struct stat facts;
    if (fstatat(dirfd(folder), file->d_name, &facts, 0) != 0 || !S_ISREG(facts.st_mode)) continue;
    entries += entries_of((size_t)facts.st_size);
    if (erases) unlinkat(dirfd(folder), file->d_name, 0);
  }
  closedir(folder);
  return entries;
}

esp_err_t nvs_flash_init(void) {
  pthread_mutex_lock(&lock);
  mkdir(FOLDER, 0700);
  is_initialised = access(DAMAGED, F_OK) != 0;
  return unlock(is_initialised ? ESP_OK : ESP_ERR_NVS_NO_FREE_PAGES);
}

esp_err_t nvs_flash_erase(void) {
  pthread_mutex_lock(&lock);
  visit_blobs(true);
  unlink(DAMAGED);
  is_initialised = false;
  memset(handles, 0, sizeof handles);
  return unlock(ESP_OK);
}

esp_err_t nvs_open(const char *name, nvs_open_mode_t mode, nvs_handle_t *opened) {
  pthread_mutex_lock(&lock);
  if (!is_initialised) return unlock(ESP_ERR_NVS_NOT_INITIALIZED);
  if (strlen(name) > NAME_CHARACTERS) return unlock(ESP_ERR_NVS_KEY_TOO_LONG);
  nvs_handle_t handle = 1;
  while (handle < MOST_HANDLES && handles[handle].is_open) handle++;
  if (handle == MOST_HANDLES) return unlock(ESP_ERR_NO_MEM);
  handles[handle].is_open = true;
  handles[handle].may_write = mode == NVS_READWRITE;
  snprintf(handles[handle].prefix, sizeof handles[handle].prefix, "%s:", name);
  if (strcmp(name, "levee") == 0) handles[handle].prefix[0] = 0;
  *opened = handle;
  return unlock(ESP_OK);
}

void nvs_close(nvs_handle_t handle) {
  pthread_mutex_lock(&lock);
  if (handle < MOST_HANDLES) handles[handle].is_open = false;
  unlock(ESP_OK);
}

/* Takes the lock, whatever it returns. */
static esp_err_t find(nvs_handle_t handle, const char *key, bool writes, char *path) {
  pthread_mutex_lock(&lock);
  if (handle >= MOST_HANDLES || !handles[handle].is_open) return ESP_ERR_NVS_INVALID_HANDLE;
  if (writes && !handles[handle].may_write) return ESP_ERR_NVS_READ_ONLY;
  if (strlen(key) > NAME_CHARACTERS) return ESP_ERR_NVS_KEY_TOO_LONG;
  snprintf(path, PATH_BYTES, FOLDER "/%s%s", handles[handle].prefix, key);
  /* A key may have any character, and a file's name may not. */
  for (char *slash; (slash = strchr(path + sizeof FOLDER, '/')) != NULL;) *slash = '\\';
  return ESP_OK;
}

esp_err_t nvs_get_blob(nvs_handle_t handle, const char *key, void *into, size_t *length) {
  char path[PATH_BYTES];
  struct stat facts;
  esp_err_t error = find(handle, key, false, path);
  if (error != ESP_OK) return unlock(error);
  if (stat(path, &facts) != 0) return unlock(ESP_ERR_NVS_NOT_FOUND);
  size_t room = *length;
  *length = (size_t)facts.st_size;
  if (into == NULL) return unlock(ESP_OK);
  if (room < *length) return unlock(ESP_ERR_NVS_INVALID_LENGTH);
  FILE *file = fopen(path, "rb");
  bool is_read = file != NULL && fread(into, 1, *length, file) == *length;
  if (file != NULL) fclose(file);
  return unlock(is_read ? ESP_OK : ESP_FAIL);
}

/* The old blob takes room until the new one is whole, so a power cut leaves one or the other. */
esp_err_t nvs_set_blob(nvs_handle_t handle, const char *key, const void *bytes, size_t length) {
  char path[PATH_BYTES];
  esp_err_t error = find(handle, key, true, path);
  if (error != ESP_OK) return unlock(error);
  if (visit_blobs(false) + entries_of(length) > FREE_ENTRIES) return unlock(ESP_ERR_NVS_NOT_ENOUGH_SPACE);
  FILE *file = fopen(UNFINISHED, "wb");
  if (file == NULL) return unlock(ESP_FAIL);
  bool is_written = length == 0 || fwrite(bytes, 1, length, file) == length;
  return unlock(fclose(file) == 0 && is_written && rename(UNFINISHED, path) == 0 ? ESP_OK : ESP_FAIL);
}

esp_err_t nvs_erase_key(nvs_handle_t handle, const char *key) {
  char path[PATH_BYTES];
  esp_err_t error = find(handle, key, true, path);
  return unlock(error == ESP_OK && unlink(path) != 0 ? ESP_ERR_NVS_NOT_FOUND : error);
}

esp_err_t nvs_commit(nvs_handle_t handle) {
  char path[PATH_BYTES];
  return unlock(find(handle, "", false, path));
}
