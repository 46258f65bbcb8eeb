/*
 * The chip, for the native library in Espruino for Linux. It takes the place of jswrap_levee_radio.c, levee_espnow.c and
 * levee_sha_engine.c, and gives the compiled core's frames to a driver in JavaScript, such as stand-ins/radio.ts.
 */
#include "jswrap_levee_air.h"

#include <string.h>
#include <time.h>

#include "esp_mac.h"
#include "esp_timer.h"
#include "jsparse.h"
#include "jswrap_levee_radio.h"
#include "levee_arguments.h"
#include "levee_espnow.h"

LeveeRing levee_received;

static JsVar *joined;
static bool has_set_clock;
static int64_t set_clock_us;

/* Takes over the locks on the values. */
static JsVarInt ask(const char *name, int count, JsVar **values) {
  JsVar *function = joined == NULL ? NULL : jsvObjectGetChildIfExists(joined, name);
  levee_require(jsvIsFunction(function), "airJoin");
  JsVar *result = jsvIsFunction(function) ? jspExecuteFunction(function, NULL, count, values) : NULL;
  jsvUnLockMany((unsigned)count, values);
  jsvUnLock(function);
  return jsvGetIntegerAndUnLock(result);
}

static JsVar *array_of(const uint8_t *bytes, size_t length) {
  JsVar *array = jsvNewTypedArray(ARRAYBUFFERVIEW_UINT8, (JsVarInt)length);
  LeveeView view;
  if (levee_open(&view, array, true)) memcpy(view.span.bytes, bytes, length);
  levee_close(&view);
  return array;
}

static JsVarInt ask_about(const char *name, const uint8_t *address) {
  return ask(name, 2, (JsVar *[]){array_of(address, LEVEE_ADDRESS_BYTES), jsvNewFromInteger(0)});
}

JsVarInt jswrap_levee_radio_start(JsVarInt channel) {
  levee_ring_clear(&levee_received);
  return ask("radioStart", 1, (JsVar *[]){jsvNewFromInteger(channel)});
}

/* No JavaScript may run while the interpreter is being reset, and the driver goes with it. */
void jswrap_levee_radio_stop(void) { levee_ring_clear(&levee_received); }

void levee_espnow_stop(void) {
  levee_ring_clear(&levee_received);
  ask("radioStop", 0, NULL);
}

void levee_espnow_restart(void) {
  levee_ring_clear(&levee_received);
  ask("radioRestart", 0, NULL);
}

LeveeRadioStatus levee_espnow_send(const uint8_t *address, const uint8_t *frame, size_t length) {
  JsVar *values[] = {array_of(address, LEVEE_ADDRESS_BYTES), jsvNewFromInteger(0), array_of(frame, length),
                     jsvNewFromInteger((JsVarInt)length)};
  return (LeveeRadioStatus)ask("radioSend", 4, values);
}

bool levee_espnow_add_peer(const uint8_t *address) { return ask_about("radioAddPeer", address) != 0; }

void levee_espnow_remove_peer(const uint8_t *address) { ask_about("radioRemovePeer", address); }

uint32_t levee_random_below(uint32_t bound) {
  return (uint32_t)ask("randomBelow", 1, (JsVar *[]){jsvNewFromInteger((JsVarInt)bound)});
}

int64_t esp_timer_get_time(void) {
  if (has_set_clock) return set_clock_us;
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* Only a native board's set-up console asks. Espruino has `getSerial`. */
esp_err_t esp_read_mac(uint8_t *mac, esp_mac_type_t type) {
  (void)mac, (void)type;
  return ESP_FAIL;
}

/*JSON{
  "type" : "kill",
  "generate" : "jswrap_levee_air_kill"
}*/
void jswrap_levee_air_kill(void) {
  jsvUnLock(joined);
  joined = NULL;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "airJoin",
  "generate" : "jswrap_levee_air_join",
  "params" : [
    ["driver", "JsVar", "An object with the functions of the library's radio"]
  ]
}
*/
void jswrap_levee_air_join(JsVar *driver) {
  jswrap_levee_air_kill();
  joined = jsvLockAgainSafe(driver);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "airFrame",
  "generate" : "jswrap_levee_air_frame",
  "params" : [
    ["source", "JsVar", "A typed array with the sender's address"],
    ["frame", "JsVar", "A typed array"],
    ["length", "int", "In bytes"]
  ]
}
Puts a frame in the ring, as the Wi-Fi task does.
*/
void jswrap_levee_air_frame(JsVar *source, JsVar *frame, JsVarInt length) {
  LeveeView address, bytes;
  levee_open(&address, source, false);
  levee_open(&bytes, frame, false);
  bool holds = levee_holds(&address.span, 0, LEVEE_ADDRESS_BYTES) && levee_holds(&bytes.span, 0, length);
  if (holds) levee_ring_put_frame(&levee_received, address.span.bytes, bytes.span.bytes, length);
  levee_require(holds, "airFrame");
  levee_close(&bytes);
  levee_close(&address);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "airResult",
  "generate" : "jswrap_levee_air_result",
  "params" : [
    ["acknowledged", "bool", "Whether the frame was acknowledged"]
  ]
}
*/
void jswrap_levee_air_result(bool is_acknowledged) { levee_ring_put_result(&levee_received, is_acknowledged); }

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "airClock",
  "generate" : "jswrap_levee_air_clock",
  "params" : [
    ["nowMs", "int", "The time"]
  ]
}
Stops the chip's clock at this time, for a test that moves it by hand.
*/
void jswrap_levee_air_clock(JsVarInt now_ms) {
  has_set_clock = true;
  set_clock_us = (int64_t)now_ms * 1000;
}
