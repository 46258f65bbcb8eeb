/* The platform contract's `Radio` and `Entropy`, in the module `levee`. radio.ts says what each call does. */
#include "jswrap_levee_radio.h"

#include <string.h>

#include "jshardware.h"
#include "jsinteractive.h"
#include "jsparse.h"
#include "levee_arguments.h"
#include "levee_espnow.h"
#include "levee_sha_engine.h"

#define LARGEST_BOUND 65536

/* Locked, so that they are neither collected nor looked up for each frame. */
static struct {
  JsVar *frame;
  JsVar *source;
  JsVar *on_frame;
  JsVar *on_result;
} listener;

/* An idle turn that claims to have worked is not followed by a sleep. Espruino's own sockets do the same. */
static bool stays_awake;

/*
 * Whether `jshHadEvent` ends the interpreter's sleep. In the release 2v29 it only sets a flag, which the ESP32's sleep
 * of up to 50 ms never reads. Later versions replace it with one that wakes the task and sets no flag.
 */
static bool can_wake(void) {
  jshHadEventDuringSleep = false;
  jshHadEvent();
  return !jshHadEventDuringSleep;
}

static void forget_listener(void) {
  jsvUnLock4(listener.frame, listener.source, listener.on_frame, listener.on_result);
  memset(&listener, 0, sizeof listener);
}

static bool fill(JsVar *array, const uint8_t *bytes, int32_t length) {
  LeveeView view;
  bool fits = levee_open(&view, array, true) && levee_holds(&view.span, 0, length);
  if (fits) memcpy(view.span.bytes, bytes, (size_t)length);
  levee_close(&view);
  return fits;
}

/* Takes over the lock on `value`. The function may stop the radio, so it gets a lock of its own. */
static void call(JsVar *function, JsVar *value) {
  jsvLockAgain(function);
  jsvUnLock3(jspExecuteFunction(function, NULL, 1, &value), value, function);
  jsiCheckErrors(false);
}

/*JSON{
  "type" : "idle",
  "generate" : "jswrap_levee_radio_idle"
}*/
bool jswrap_levee_radio_idle(void) {
  levee_espnow_keep_up();
  /* One entry a turn, so that timers and the console get theirs in a flood. The compiled core takes its own. */
  const LeveeEntry *entry = listener.frame == NULL ? NULL : levee_ring_peek(&levee_received);
  if (entry == NULL) return stays_awake;
  int kind = entry->kind, length = entry->length;
  bool has_frame = kind == LEVEE_FRAME && fill(listener.frame, entry->frame, length) &&
                   fill(listener.source, entry->source, LEVEE_ADDRESS_BYTES);
  levee_ring_drop(&levee_received);
  if (has_frame) call(listener.on_frame, jsvNewFromInteger(length));
  else if (kind != LEVEE_FRAME) call(listener.on_result, jsvNewFromBool(kind == LEVEE_ACKNOWLEDGED));
  return true;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioStart",
  "generate" : "jswrap_levee_radio_start",
  "params" : [
    ["channel", "int", "From 1 to 14"]
  ],
  "return" : ["int", "0, or ESP-IDF's error code"]
}
*/
JsVarInt jswrap_levee_radio_start(JsVarInt channel) {
  levee_choose_sha_engine();
  int error = levee_espnow_start(channel, jshHadEvent);
  stays_awake = error == 0 && !can_wake();
  return error;
}

static bool is_writable(JsVar *array, int32_t length) {
  LeveeView view;
  bool holds = levee_open(&view, array, true) && levee_holds(&view.span, 0, length);
  levee_close(&view);
  return holds;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioListen",
  "generate" : "jswrap_levee_radio_listen",
  "params" : [
    ["frame", "JsVar", "A typed array. Frames that it cannot hold are dropped"],
    ["source", "JsVar", "A typed array for the sender's address"],
    ["onFrame", "JsVar", "Called with each frame's length"],
    ["onResult", "JsVar", "Called with whether a frame was acknowledged"]
  ]
}
*/
void jswrap_levee_radio_listen(JsVar *frame, JsVar *source, JsVar *on_frame, JsVar *on_result) {
  bool is_usable = is_writable(frame, 0) && is_writable(source, LEVEE_ADDRESS_BYTES) && jsvIsFunction(on_frame) &&
                   jsvIsFunction(on_result);
  levee_require(is_usable, "radioListen");
  if (!is_usable) return;
  forget_listener();
  listener.frame = jsvLockAgain(frame);
  listener.source = jsvLockAgain(source);
  listener.on_frame = jsvLockAgain(on_frame);
  listener.on_result = jsvLockAgain(on_result);
}

static bool read_address(uint8_t *address, JsVar *addresses, JsVarInt at, const char *name) {
  LeveeView view;
  LeveeSpan target = {address, LEVEE_ADDRESS_BYTES, 1, false};
  bool is_read = levee_open(&view, addresses, false) && levee_copy(&target, 0, &view.span, at, LEVEE_ADDRESS_BYTES);
  levee_close(&view);
  levee_require(is_read, name);
  return is_read;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioSend",
  "generate" : "jswrap_levee_radio_send",
  "params" : [
    ["addresses", "JsVar", "A typed array"],
    ["at", "int", "Where six bytes of address start"],
    ["frame", "JsVar", "A typed array"],
    ["length", "int", "In bytes"]
  ],
  "return" : ["int", "A RadioStatus"]
}
*/
JsVarInt jswrap_levee_radio_send(JsVar *addresses, JsVarInt at, JsVar *frame, JsVarInt length) {
  uint8_t address[LEVEE_ADDRESS_BYTES];
  if (!read_address(address, addresses, at, "radioSend")) return LEVEE_REFUSED;
  LeveeView view;
  bool holds = levee_open(&view, frame, false) && levee_holds(&view.span, 0, length);
  LeveeRadioStatus status = holds ? levee_espnow_send(address, view.span.bytes, (size_t)length) : LEVEE_REFUSED;
  levee_close(&view);
  levee_require(holds, "radioSend");
  return (JsVarInt)status;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioAddPeer",
  "generate" : "jswrap_levee_radio_add_peer",
  "params" : [
    ["addresses", "JsVar", "A typed array"],
    ["at", "int", "Where six bytes of address start"]
  ],
  "return" : ["bool", "Whether it is now a peer"]
}
*/
bool jswrap_levee_radio_add_peer(JsVar *addresses, JsVarInt at) {
  uint8_t address[LEVEE_ADDRESS_BYTES];
  return read_address(address, addresses, at, "radioAddPeer") && levee_espnow_add_peer(address);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioRemovePeer",
  "generate" : "jswrap_levee_radio_remove_peer",
  "params" : [
    ["addresses", "JsVar", "A typed array"],
    ["at", "int", "Where six bytes of address start"]
  ]
}
*/
void jswrap_levee_radio_remove_peer(JsVar *addresses, JsVarInt at) {
  uint8_t address[LEVEE_ADDRESS_BYTES];
  if (read_address(address, addresses, at, "radioRemovePeer")) levee_espnow_remove_peer(address);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioRestart",
  "generate" : "jswrap_levee_radio_restart"
}
*/
void jswrap_levee_radio_restart(void) {
  levee_espnow_restart();
}

/*JSON{
  "type" : "kill",
  "generate" : "jswrap_levee_radio_stop"
}*/
/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioStop",
  "generate" : "jswrap_levee_radio_stop"
}
*/
void jswrap_levee_radio_stop(void) {
  levee_espnow_stop();
  stays_awake = false;
  forget_listener();
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "radioOverflows",
  "generate" : "jswrap_levee_radio_overflows",
  "return" : ["int", "How many frames and results found the ring full"]
}
*/
JsVarInt jswrap_levee_radio_overflows(void) {
  return (JsVarInt)(levee_ring_overflows(&levee_received) & INT32_MAX);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "randomBelow",
  "generate" : "jswrap_levee_random_below",
  "params" : [
    ["bound", "int", "From 1 to 65,536"]
  ],
  "return" : ["int", "From 0 to bound - 1"]
}
*/
JsVarInt jswrap_levee_random_below(JsVarInt bound) {
  bool is_in_range = bound >= 1 && bound <= LARGEST_BOUND;
  levee_require(is_in_range, "randomBelow");
  return is_in_range ? (JsVarInt)levee_random_below((uint32_t)bound) : 0;
}
