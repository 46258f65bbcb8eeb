/* The clock, and the application's timers. */
#include "esp_timer.h"
#include "levee_port.h"

typedef struct {
  /* 0 while the entry is free. */
  LeveeTimerId id;
  /* 0 for a timer that runs once. */
  uint32_t interval_ms;
  uint64_t due_ms;
  LeveeTask task;
  void *context;
} Timer;

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
static Timer timers[LEVEE_TIMERS];
static LeveeTimerId last_id;

uint64_t levee_uptime_ms(void) { return (uint64_t)esp_timer_get_time() / 1000; }

int32_t leveePortNowMs(void) { return (int32_t)(uint32_t)levee_uptime_ms(); }

static Timer *find(LeveeTimerId id) {
  for (Timer *timer = timers; timer < timers + LEVEE_TIMERS; timer++)
    if (timer->id == id) return timer;
  return NULL;
}

static LeveeTimerId start_timer(uint32_t delay_ms, bool repeats, LeveeTask task, void *context) {
  if (task == NULL) return 0;
  /* A timer of no length that started another would never let `levee_poll` return. */
  if (delay_ms == 0) delay_ms = 1;
  Timer timer = {0, repeats ? delay_ms : 0, levee_uptime_ms() + delay_ms, task, context};
  portENTER_CRITICAL(&lock);
  Timer *entry = find(0);
  if (entry != NULL) {
    do timer.id = ++last_id;
    while (find(timer.id) != NULL);
    *entry = timer;
  }
  portEXIT_CRITICAL(&lock);
  if (entry == NULL) levee_complain("a timer was not started, since too many are running");
  levee_wake_poll();
  return timer.id;
}

LeveeTimerId levee_every(uint32_t interval_ms, LeveeTask task, void *context) {
  return start_timer(interval_ms, true, task, context);
}

LeveeTimerId levee_after(uint32_t delay_ms, LeveeTask task, void *context) {
  return start_timer(delay_ms, false, task, context);
}

void levee_cancel(LeveeTimerId id) {
  portENTER_CRITICAL(&lock);
  Timer *timer = find(id);
  if (timer != NULL) timer->id = 0;
  portEXIT_CRITICAL(&lock);
}

/* A copy of the timer that is due first. If that is by `now_ms`, its entry moves on, past any turns that it missed. */
static Timer take_earliest(uint64_t now_ms) {
  Timer none = {.due_ms = UINT64_MAX}, *earliest = &none;
  portENTER_CRITICAL(&lock);
  for (Timer *timer = timers; timer < timers + LEVEE_TIMERS; timer++)
    if (timer->id != 0 && timer->due_ms < earliest->due_ms) earliest = timer;
  Timer taken = *earliest;
  if (taken.due_ms <= now_ms) {
    if (taken.interval_ms == 0) earliest->id = 0;
    else earliest->due_ms = now_ms + taken.interval_ms - (now_ms - taken.due_ms) % taken.interval_ms;
  }
  portEXIT_CRITICAL(&lock);
  return taken;
}

uint64_t levee_run_timers(void) {
  uint64_t now_ms = levee_uptime_ms();
  for (;;) {
    Timer timer = take_earliest(now_ms);
    if (timer.due_ms > now_ms) return timer.due_ms;
    timer.task(timer.context);
  }
}
