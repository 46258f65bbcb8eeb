/* The mesh's task, which is the only one that calls the core. */
#include <stdatomic.h>
#include <stdio.h>

#include "levee_espnow.h"
#include "levee_port.h"
#include "levee_port_radio.h"

typedef enum { UNSTARTED, STARTING, STARTED, OUT_OF_MEMORY } Stage;

typedef struct {
  void (*job)(void *argument);
  void *argument;
} Call;

static portMUX_TYPE start_lock = portMUX_INITIALIZER_UNLOCKED;
static atomic_int stage;
static atomic_int own_id = -1;
static SemaphoreHandle_t wake, call_lock, call_done;
static Call *_Atomic waiting_call;
/* By `LeveeLoss`. The ring counts the frames. */
static atomic_uint losses[LEVEE_LOST_FRAMES];

void levee_wake_mesh(void) { xSemaphoreGive(wake); }

int levee_id(void) { return atomic_load(&own_id); }

bool levee_call(void (*job)(void *argument), void *argument) {
  if (atomic_load(&stage) != STARTED) return false;
  Call call = {job, argument};
  xSemaphoreTake(call_lock, portMAX_DELAY);
  atomic_store(&waiting_call, &call);
  levee_wake_mesh();
  xSemaphoreTake(call_done, portMAX_DELAY);
  xSemaphoreGive(call_lock);
  return true;
}

static bool serve_call(void) {
  Call *call = atomic_load(&waiting_call);
  if (call == NULL) return false;
  atomic_store(&waiting_call, NULL);
  call->job(call->argument);
  xSemaphoreGive(call_done);
  return true;
}

void levee_count_loss(LeveeLoss what) { atomic_store(&losses[what], atomic_load(&losses[what]) + 1); }

uint32_t levee_lost(LeveeLoss what) {
  if (what == LEVEE_LOST_FRAMES) return levee_ring_overflows(&levee_received);
  return (unsigned)what < LEVEE_LOST_FRAMES ? atomic_load(&losses[what]) : 0;
}

static void report_losses(void) {
  static unsigned reported;
  static uint64_t quiet_until_ms;
  unsigned messages = levee_lost(LEVEE_LOST_MESSAGES), events = levee_lost(LEVEE_LOST_EVENTS);
  unsigned lines = levee_lost(LEVEE_LOST_LINES), frames = levee_lost(LEVEE_LOST_FRAMES);
  if (messages + events + lines + frames == reported) return;
  if (levee_uptime_ms() < quiet_until_ms || !levee_console_has_room_for_message()) return;
  reported = messages + events + lines + frames;
  quiet_until_ms = levee_uptime_ms() + LEVEE_LOSS_REPORT_MS;
  char text[128];
  snprintf(text, sizeof text, "full queues have lost %u messages, %u events, %u console lines and %u frames", messages,
           events, lines, frames);
  leveeCoreReport(levee_text("app-error"), levee_text(text));
}

/* When the task last left the processor to those below it. */
static uint64_t rested_ms;

static void rest(uint32_t most_ms) {
  /* A wake-up that is already due ends the wait at once, and that is no rest. */
  if (xSemaphoreTake(wake, 0) == pdTRUE) return;
  xSemaphoreTake(wake, levee_ticks(most_ms));
  rested_ms = levee_uptime_ms();
}

static void rest_if_overworked(void) {
  if (levee_uptime_ms() - rested_ms < LEVEE_LONGEST_WORK_MS) return;
  vTaskDelay(1);
  rested_ms = levee_uptime_ms();
}

/* Each turn does one thing of each kind, so that no flood of one keeps the others waiting. */
static void take_turn(void) {
  levee_espnow_keep_up();
  leveeCoreSetFull(!levee_has_room_for_message());
  bool has_worked = levee_pass_on_radio();
  has_worked |= serve_call();
  has_worked |= levee_console_pass_on();
  atomic_store(&own_id, leveeCoreId());
  report_losses();
  int32_t idle_ms = leveeCoreIdleMs();
  if (idle_ms == 0) leveeCoreTick();
  else if (!has_worked) rest((uint32_t)idle_ms);
  rest_if_overworked();
}

static void run_mesh(void *unused) {
  (void)unused;
  levee_open_files();
  levee_open_led();
  levee_choose_sha_engine();
  leveeCoreStart();
  atomic_store(&own_id, leveeCoreId());
  atomic_store(&stage, STARTED);
  for (;;) take_turn();
}

static bool create_tasks(const LeveeSerial *serial, const char *ending) {
  wake = xSemaphoreCreateBinary();
  call_done = xSemaphoreCreateBinary();
  call_lock = xSemaphoreCreateMutex();
  return wake != NULL && call_done != NULL && call_lock != NULL && levee_handlers_start() &&
         levee_console_start(serial, ending) &&
         xTaskCreate(run_mesh, "levee", LEVEE_MESH_STACK_BYTES, NULL, LEVEE_MESH_PRIORITY, NULL) == pdPASS;
}

bool levee_start_tasks(const LeveeSerial *serial, const char *ending) {
  portENTER_CRITICAL(&start_lock);
  bool is_first = atomic_load(&stage) == UNSTARTED;
  if (is_first) atomic_store(&stage, STARTING);
  portEXIT_CRITICAL(&start_lock);
  if (is_first && !create_tasks(serial, ending)) {
    puts("Levee cannot start: there is no memory for its tasks. Start it earlier.");
    atomic_store(&stage, OUT_OF_MEMORY);
  }
  while (atomic_load(&stage) == STARTING) vTaskDelay(1);
  return levee_id() >= 0;
}

bool levee_start_on(const LeveeSerial *serial) {
  return serial != NULL && serial->read != NULL && serial->write != NULL && levee_start_tasks(serial, "\r\n");
}
