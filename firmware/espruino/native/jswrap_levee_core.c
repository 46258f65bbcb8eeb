/* The compiled core, in the module `levee`. core-module.ts says what each call does. */
#include "jswrap_levee_core.h"

#include "jsinteractive.h"
#include "jsparse.h"
#include "levee_arguments.h"
#include "levee_config.h"
#include "levee_core.h"
#include "levee_espnow.h"
#include "levee_host.h"
#include "levee_port_radio.h"

/* How many calls into the core have yet to return. Its host's functions run inside them, and may call again. */
static int depth;
/* When the host's timer rings, if it is set. */
static bool is_armed;
static int32_t armed_ms;

static int32_t later_by(int32_t ms, int32_t delay_ms) { return (int32_t)((uint32_t)ms + (uint32_t)delay_ms); }

static bool is_after(int32_t a_ms, int32_t b_ms) { return (int32_t)((uint32_t)a_ms - (uint32_t)b_ms) > 0; }

/*
 * Ends a call into the core. The timer is set again only if it would be late, so that a frame which is passed on seldom
 * runs any JavaScript.
 */
static void leave(void) {
  if (--depth > 0 || !levee_has_host()) return;
  int32_t idle_ms = leveeCoreIdleMs();
  int32_t due_ms = later_by(leveePortNowMs(), idle_ms);
  if (is_armed && !is_after(armed_ms, due_ms)) return;
  is_armed = true;
  armed_ms = due_ms;
  levee_set_timer(idle_ms);
}

/* The core has one frame buffer and one console line, so only a post and a report may come from inside it. */
static bool is_outside(const char *name) {
  if (depth > 0) jsExceptionHere(JSET_ERROR, "levee.%s: it cannot be called from a handler of the mesh", name);
  return depth == 0;
}

static bool open_text(LeveeView *view, JsVar *text, const char *name) {
  bool is_open = levee_open(view, text, false);
  levee_require(is_open, name);
  return is_open;
}

static LeveeText text_of(const LeveeView *view) { return (LeveeText){view->span.bytes, view->span.length}; }

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreDigest",
  "generate" : "jswrap_levee_core_digest",
  "return" : ["JsVar", "A string that names the sources of this library"]
}
*/
JsVar *jswrap_levee_core_digest(void) { return jsvNewFromString(LEVEE_LIBRARY_DIGEST); }

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreCapacity",
  "generate" : "jswrap_levee_core_capacity",
  "return" : ["int", "The most ids that the core has room for"]
}
*/
JsVarInt jswrap_levee_core_capacity(void) { return LEVEE_MOST_CAPACITY; }

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreStart",
  "generate" : "jswrap_levee_core_start",
  "params" : [
    ["host", "JsVar", "An object with the board's console, LED and timer"]
  ],
  "return" : ["int", "The node's id, or -1 if the board waits"]
}
*/
JsVarInt jswrap_levee_core_start(JsVar *host) {
  levee_require(jsvIsObject(host), "coreStart");
  if (!jsvIsObject(host) || !is_outside("coreStart")) return -1;
  jswrap_levee_core_stop();
  levee_take_host(host);
  depth++;
  leveeCoreStart();
  leave();
  return leveeCoreId();
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreListen",
  "generate" : "jswrap_levee_core_listen",
  "params" : [
    ["deliver", "JsVar", "Called with each message"],
    ["notify", "JsVar", "Called with each event"]
  ]
}
*/
void jswrap_levee_core_listen(JsVar *deliver, JsVar *notify) {
  bool are_functions = jsvIsFunction(deliver) && jsvIsFunction(notify);
  levee_require(are_functions, "coreListen");
  if (are_functions) levee_take_application(deliver, notify);
}

/*JSON{
  "type" : "kill",
  "generate" : "jswrap_levee_core_stop"
}*/
/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreStop",
  "generate" : "jswrap_levee_core_stop"
}
*/
void jswrap_levee_core_stop(void) {
  levee_forget_host();
  is_armed = false;
}

/* One frame a turn, so that timers and the console get theirs in a flood. Returns whether there was work. */
static bool take_turn(void) {
  depth++;
  bool has_worked = levee_pass_on_radio();
  if (levee_has_host() && leveeCoreIdleMs() == 0) {
    has_worked = true;
    is_armed = false;
    leveeCoreTick();
  }
  leave();
  return has_worked;
}

/*JSON{
  "type" : "idle",
  "generate" : "jswrap_levee_core_idle"
}*/
bool jswrap_levee_core_idle(void) {
  if (!levee_has_host() || depth > 0 || !take_turn()) return false;
  jsiCheckErrors(false);
  return true;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreTurn",
  "generate" : "jswrap_levee_core_turn"
}
*/
void jswrap_levee_core_turn(void) {
  if (!levee_has_host() || !is_outside("coreTurn")) return;
  is_armed = false;
  take_turn();
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreInput",
  "generate" : "jswrap_levee_core_input",
  "params" : [
    ["piece", "JsVar", "A string from the serial port"]
  ]
}
*/
void jswrap_levee_core_input(JsVar *piece) {
  if (!levee_has_host() || !is_outside("coreInput")) return;
  LeveeView view;
  if (open_text(&view, piece, "coreInput")) {
    depth++;
    leveeCoreInput(text_of(&view));
    leave();
  }
  levee_close(&view);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "corePost",
  "generate" : "jswrap_levee_core_post",
  "params" : [
    ["to", "int", "An id, or the number that means all"],
    ["text", "JsVar", "A string"],
    ["options", "int", "A SendOption"]
  ],
  "return" : ["int", "A SendResult"]
}
*/
JsVarInt jswrap_levee_core_post(JsVarInt to, JsVar *text, JsVarInt options) {
  int32_t result = LEVEE_SEND_RESULT_FULL;
  if (!levee_has_host()) return result;
  LeveeView view;
  if (open_text(&view, text, "corePost")) {
    depth++;
    result = leveeCorePost(to, text_of(&view), options);
    leave();
  }
  levee_close(&view);
  return result;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreTicket",
  "generate" : "jswrap_levee_core_ticket",
  "return" : ["int", "The ticket of the last reliable message that was accepted"]
}
*/
JsVarInt jswrap_levee_core_ticket(void) { return levee_has_host() ? leveeCoreTicket() : 0; }

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "coreReport",
  "generate" : "jswrap_levee_core_report",
  "params" : [
    ["event", "JsVar", "A string"],
    ["text", "JsVar", "A string"]
  ]
}
*/
void jswrap_levee_core_report(JsVar *event, JsVar *text) {
  if (!levee_has_host()) return;
  LeveeView name, words;
  bool has_name = open_text(&name, event, "coreReport");
  if (open_text(&words, text, "coreReport") && has_name) {
    depth++;
    leveeCoreReport(text_of(&name), text_of(&words));
    leave();
  }
  levee_close(&words);
  levee_close(&name);
}
