/* The port's functions (firmware/compiled/port.d.ts) that are Espruino's own, but for its files. */
#include "levee_host.h"

#include <string.h>

#include "esp_timer.h"
#include "jsparse.h"
#include "jswrap_levee_radio.h"
#include "levee_core.h"

/* The variables are locked, so that they are not collected. */
static struct {
  JsVar *host;
  JsVar *deliver;
  JsVar *notify;
  bool has_radio;
  bool has_set_led;
  bool is_led_on;
} port;

void levee_take_host(JsVar *host) { port.host = jsvLockAgain(host); }

void levee_take_application(JsVar *deliver, JsVar *notify) {
  jsvUnLock2(port.deliver, port.notify);
  port.deliver = jsvLockAgain(deliver);
  port.notify = jsvLockAgain(notify);
}

void levee_forget_host(void) {
  if (port.has_radio) jswrap_levee_radio_stop();
  jsvUnLock3(port.host, port.deliver, port.notify);
  memset(&port, 0, sizeof port);
}

bool levee_has_host(void) { return port.host != NULL; }

/*
 * Takes over the locks on the function and the values, and returns the result locked. What the function throws waits
 * until the core has returned, and Espruino runs other functions meanwhile.
 */
static JsVar *call(JsVar *function, int count, JsVar **values) {
  JsVar *result = jsvIsFunction(function) ? jspExecuteFunction(function, NULL, count, values) : NULL;
  jsvUnLockMany((unsigned)count, values);
  jsvUnLock(function);
  return result;
}

static JsVar *member(const char *name) { return port.host == NULL ? NULL : jsvObjectGetChildIfExists(port.host, name); }

static void tell_host(const char *name, JsVar *value) { jsvUnLock(call(member(name), value != NULL, &value)); }

/* NULL if there is no memory for all of it, where Espruino would give a part. */
static JsVar *string_of(LeveeText text) {
  JsVar *string = jsvNewStringOfLength((unsigned)text.length, (const char *)text.at);
  if (string == NULL || jsvGetStringLength(string) == (size_t)text.length) return string;
  jsvUnLock(string);
  return NULL;
}

static int32_t return_member(const char *name, LeveeBytes into) {
  JsVar *text = member(name);
  size_t length = jsvIsString(text) ? jsvGetStringLength(text) : 0;
  if (length > (size_t)into.length) length = 0;
  if (length > 0) jsvGetStringChars(text, 0, (char *)into.at, length);
  jsvUnLock(text);
  return (int32_t)length;
}

void levee_set_timer(int32_t delay_ms) { tell_host("setTimer", jsvNewFromInteger(delay_ms)); }

/* Not Espruino's clock, which is the time of day and which `setTime` moves. */
int32_t leveePortNowMs(void) { return (int32_t)(uint32_t)(esp_timer_get_time() / 1000); }

int32_t leveePortRadioStart(int32_t channel) {
  port.has_radio = true;
  return jswrap_levee_radio_start(channel);
}

void leveePortPrint(LeveeText line) {
  JsVar *string = string_of(line);
  if (string != NULL) tell_host("print", string);
}

/* The core sets it eight times a second, mostly as it was. */
void leveePortSetLed(bool on) {
  if (port.has_set_led && port.is_led_on == on) return;
  port.has_set_led = true;
  port.is_led_on = on;
  tell_host("setLed", jsvNewFromBool(on));
}

int32_t leveePortFreeBytes(void) { return jsvGetIntegerAndUnLock(call(member("freeBytes"), 0, NULL)); }

int32_t leveePortBoard(LeveeBytes into) { return return_member("board", into); }

int32_t leveePortProblem(LeveeBytes into) { return return_member("problem", into); }

void leveePortExit(void) { tell_host("exit", NULL); }

void leveePortRestart(void) { tell_host("restart", NULL); }

/* A message that finds no memory is unwanted, so that its sender does not take it for delivered. */
bool leveePortDeliver(int32_t from, LeveeText text, int32_t how) {
  if (port.deliver == NULL) return true;
  JsVar *values[] = {jsvNewFromInteger(from), string_of(text), jsvNewFromInteger(how)};
  bool is_whole = values[0] != NULL && values[1] != NULL && values[2] != NULL;
  return jsvGetBoolAndUnLock(call(is_whole ? jsvLockAgain(port.deliver) : NULL, 3, values));
}

void leveePortNotify(int32_t event, int32_t subject, int32_t value) {
  if (port.notify == NULL) return;
  JsVar *values[] = {jsvNewFromInteger(event), jsvNewFromInteger(subject), jsvNewFromInteger(value)};
  jsvUnLock(call(jsvLockAgain(port.notify), 3, values));
}
