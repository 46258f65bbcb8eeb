/* The link to the virtual air, in the lines of JSON that ../../contract.ts describes. Only our own hub writes them. */
#include <arpa/inet.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "freertos/task.h"
#include "world.h"

#define FRAME_BYTES 250
#define MAC_FORMAT "%02x:%02x:%02x:%02x:%02x:%02x"
#define MAC_BYTES(mac) (mac)[0], (mac)[1], (mac)[2], (mac)[3], (mac)[4], (mac)[5]

static const char BASE64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

uint8_t world_mac[6];
static FILE *to_air, *from_air;

__attribute__((format(printf, 1, 2))) static void post(const char *format, ...) {
  /* A sketch's constructors run before the link is there. */
  if (to_air == NULL) return;
  va_list values;
  va_start(values, format);
  vfprintf(to_air, format, values);
  va_end(values);
  fflush(to_air);
}

void world_tune(int channel) {
  post("{\"type\":\"tune\",\"channel\":%d,\"address\":\"" MAC_FORMAT "\"}\n", channel, MAC_BYTES(world_mac));
}

void world_drive(int pin, bool high) { post("{\"type\":\"drive\",\"pin\":%d,\"high\":%s}\n", pin, high ? "true" : "false"); }

void world_send(unsigned serial, const uint8_t *destination, const uint8_t *frame, size_t length) {
  char data[2 * FRAME_BYTES];
  size_t count = 0;
  for (size_t bit = 0; bit < 8 * length; bit += 6) {
    unsigned pair = (unsigned)frame[bit / 8] << 8 | (bit / 8 + 1 < length ? frame[bit / 8 + 1] : 0u);
    data[count++] = BASE64[pair >> (10 - bit % 8) & 63];
  }
  while (count % 4 != 0) data[count++] = '=';
  post("{\"type\":\"send\",\"serial\":%u,\"destination\":\"" MAC_FORMAT "\",\"data\":\"%.*s\"}\n", serial,
       MAC_BYTES(destination), (int)count, data);
}

/* Where the value of a field starts, after any quote or bracket. It is empty if there is no such field. */
static const char *field(const char *json, const char *name) {
  char key[32];
  int length = snprintf(key, sizeof key, "\"%s\":", name);
  const char *found = strstr(json, key);
  return found == NULL ? "" : found + length + strspn(found + length, " \"[");
}

static bool has(const char *json, const char *name, const char *value) {
  return strncmp(field(json, name), value, strlen(value)) == 0;
}

static bool read_mac(const char *text, uint8_t *mac) {
  return sscanf(text, "%hhx:%hhx:%hhx:%hhx:%hhx:%hhx", mac, mac + 1, mac + 2, mac + 3, mac + 4, mac + 5) == 6;
}

static void hear(const char *line) {
  uint8_t source[6], destination[6], frame[FRAME_BYTES];
  size_t length = 0;
  unsigned bits = 0, bit_count = 0;
  const char *digit;
  for (const char *data = field(line, "data"); *data != 0 && (digit = strchr(BASE64, *data)) != NULL; data++) {
    bits = bits << 6 | (unsigned)(digit - BASE64);
    bit_count += 6;
    if (bit_count >= 8 && length < FRAME_BYTES) frame[length++] = (uint8_t)(bits >> (bit_count -= 8));
  }
  if (read_mac(field(line, "source"), source) && read_mac(field(line, "destination"), destination))
    stand_in_hear(source, destination, frame, length);
}

static void run_wifi(void *unused) {
  (void)unused;
  char *line = NULL;
  for (size_t room = 0; getline(&line, &room, from_air) > 0;) {
    if (has(line, "type", "frame")) hear(line);
    if (has(line, "type", "hold")) stand_in_hold(atoi(field(line, "pin")), has(line, "high", "true"));
    if (has(line, "type", "sent"))
      stand_in_sent((unsigned)strtoul(field(line, "serial"), NULL, 10), has(line, "acknowledged", "true"));
  }
  _exit(EXIT_SUCCESS);
}

void air_join(const char *launch) {
  struct sockaddr_in hub = {.sin_family = AF_INET, .sin_port = htons((uint16_t)atoi(field(launch, "airPort")))};
  hub.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  int link = socket(AF_INET, SOCK_STREAM, 0);
  if (!read_mac(field(launch, "mac"), world_mac) || connect(link, (struct sockaddr *)&hub, sizeof hub) != 0) {
    fputs("This is a virtual board, and it cannot reach its air. Start it with \"levee virtual\".\n", stderr);
    _exit(EXIT_FAILURE);
  }
  setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  to_air = fdopen(link, "w");
  from_air = fdopen(dup(link), "r");
  post("{\"type\":\"join\",\"mac\":\"" MAC_FORMAT "\"}\n", MAC_BYTES(world_mac));
  char *end;
  for (const char *pins = field(launch, "lowPins"); *pins >= '0' && *pins <= '9'; pins = end + strspn(end, ", "))
    stand_in_hold((int)strtol(pins, &end, 10), false);
  xTaskCreate(run_wifi, "wifi", 0, NULL, 23, NULL);
}
