/*
 * Runs the library's radio under Espruino's idle loop, on a clock of its own, with a frame every few milliseconds.
 * With SLEEP_CAN_END it sleeps as Espruino's master does, and without it as the release 2v29 does.
 */
#include <assert.h>
#include <stdio.h>

#include "jswrap_levee_radio.h"
#include "levee_arguments.h"
#include "levee_espnow.h"
#include "levee_sha_engine.h"

enum { SLEEP_MS = 50, FRAME_EVERY_MS = 7, FRAMES = 100 };

struct JsVar {
  uint8_t bytes[LEVEE_FRAME_BYTES];
};

static JsVar frame, source, on_frame, on_result;
static int now_ms, heard, longest_wait_ms, slept_ms;
static bool is_woken;

volatile bool jshHadEventDuringSleep;

void jshHadEvent(void) {
#ifdef SLEEP_CAN_END
  is_woken = true;
#else
  jshHadEventDuringSleep = true;
#endif
}

JsVar *jspExecuteFunction(JsVar *function, JsVar *self, int count, JsVar **values) {
  (void)self, (void)count, (void)values;
  if (function != &on_frame) return NULL;
  int wait_ms = now_ms - ++heard * FRAME_EVERY_MS;
  if (wait_ms > longest_wait_ms) longest_wait_ms = wait_ms;
  return NULL;
}

bool levee_open(LeveeView *view, JsVar *array, bool is_written) {
  (void)is_written;
  view->span = (LeveeSpan){array->bytes, LEVEE_FRAME_BYTES, 1, false};
  return true;
}

void levee_choose_sha_engine(void) {}

void levee_close(LeveeView *view) { (void)view; }

void levee_require(bool done, const char *name) { assert(done && name != NULL); }

static void pass_a_millisecond(void) {
  if (++now_ms % FRAME_EVERY_MS == 0) jswrap_levee_radio_send(&source, 0, &frame, 1);
}

int main(void) {
  assert(jswrap_levee_radio_start(6) == 0 && jswrap_levee_radio_add_peer(&source, 0));
  jswrap_levee_radio_listen(&frame, &source, &on_frame, &on_result);
  while (heard < FRAMES) {
    bool is_busy = jswrap_levee_radio_idle();
    if (levee_ring_peek(&levee_received) != NULL) continue;
    is_woken = false;
    if (is_busy) pass_a_millisecond();
    for (int ms = 0; !is_busy && !is_woken && ms < SLEEP_MS; ms++, slept_ms++) pass_a_millisecond();
  }
  jswrap_levee_radio_stop();
  assert(!jswrap_levee_radio_idle());
  printf("waited %d ms, %s\n", longest_wait_ms, slept_ms > 0 ? "slept" : "stayed awake");
}
