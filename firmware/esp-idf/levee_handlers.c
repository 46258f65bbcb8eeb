/* Messages, events and outcomes wait here, between the mesh's task and `levee_poll`. */
#include "levee_fifo.h"
#include "levee_port.h"

/* The message's bytes follow it in the inbox. */
typedef struct {
  int16_t from;
  int16_t how;
  uint16_t length;
} Envelope;

typedef struct {
  LeveeOutcomeHandler handler;
  void *context;
  /* The message's ticket while it is on its way, and then its `LeveeOutcome`. */
  int32_t value;
} Owed;

typedef struct {
  LeveeMessageHandler on_message;
  void *message_context;
  LeveeEventHandler on_event;
  void *event_context;
} Handlers;

LEVEE_FIFO(inbox, LEVEE_INBOX_BYTES);
LEVEE_FIFO(events, LEVEE_WAITING_EVENTS * sizeof(LeveeEvent));
LEVEE_FIFO(outcomes, LEVEE_OWED_OUTCOMES * sizeof(Owed));

/* Only the mesh's task uses these two. Each entry has its place in `outcomes` kept for it. */
static Owed unsettled[LEVEE_OWED_OUTCOMES];
static size_t unsettled_count;

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
static Handlers handlers;
static bool is_polling;
static SemaphoreHandle_t _Atomic has_news;

bool levee_handlers_start(void) {
  atomic_store(&has_news, xSemaphoreCreateBinary());
  return atomic_load(&has_news) != NULL;
}

void levee_wake_poll(void) {
  if (atomic_load(&has_news) != NULL) xSemaphoreGive(atomic_load(&has_news));
}

void levee_on_message(LeveeMessageHandler handler, void *context) {
  portENTER_CRITICAL(&lock);
  handlers.on_message = handler;
  handlers.message_context = context;
  portEXIT_CRITICAL(&lock);
}

void levee_on_event(LeveeEventHandler handler, void *context) {
  portENTER_CRITICAL(&lock);
  handlers.on_event = handler;
  handlers.event_context = context;
  portEXIT_CRITICAL(&lock);
}

static Handlers present_handlers(void) {
  portENTER_CRITICAL(&lock);
  Handlers present = handlers;
  portEXIT_CRITICAL(&lock);
  return present;
}

bool levee_has_room_for_message(void) {
  static bool has_warned;
  if (present_handlers().on_message == NULL) return levee_console_has_room_for_message();
  if (levee_fifo_room(&inbox) >= sizeof(Envelope) + LEVEE_MESSAGE_BYTES) return true;
  if (!has_warned && levee_console_has_room_for_message()) {
    has_warned = true;
    leveeCoreReport(levee_text("app-error"), levee_text("the queue of messages is full. Call poll more often"));
  }
  return false;
}

/* The handler's verdict comes later, through `levee_refuse`. */
bool leveePortDeliver(int32_t from, LeveeText text, int32_t how) {
  if (present_handlers().on_message == NULL) return true;
  Envelope envelope = {(int16_t)from, (int16_t)how, (uint16_t)text.length};
  if (text.length <= LEVEE_MESSAGE_BYTES && levee_fifo_put(&inbox, &envelope, sizeof envelope, text.at, envelope.length))
    levee_wake_poll();
  else levee_count_loss(LEVEE_LOST_MESSAGES);
  return true;
}

bool levee_can_owe_outcome(void) { return levee_fifo_room(&outcomes) / sizeof(Owed) > unsettled_count; }

void levee_owe_outcome(int32_t ticket, LeveeOutcomeHandler handler, void *context) {
  unsettled[unsettled_count++] = (Owed){handler, context, ticket};
}

static void settle(size_t at, LeveeOutcome outcome) {
  unsettled[at].value = outcome;
  levee_fifo_put(&outcomes, &unsettled[at], sizeof(Owed), NULL, 0);
  unsettled[at] = unsettled[--unsettled_count];
  levee_wake_poll();
}

void leveePortExit(void) {
  while (unsettled_count > 0) settle(0, LEVEE_UNKNOWN_UNACKNOWLEDGED);
}

static LeveeOutcome outcome_of(int32_t settlement) {
  if (settlement == LEVEE_OUTCOME_DELIVERED) return LEVEE_DELIVERED;
  if (settlement == LEVEE_OUTCOME_UNREACHABLE) return LEVEE_FAILED_UNREACHABLE;
  if (settlement == LEVEE_OUTCOME_UNWANTED) return LEVEE_FAILED_UNWANTED;
  return settlement == LEVEE_OUTCOME_RESTARTED ? LEVEE_UNKNOWN_RESTARTED : LEVEE_UNKNOWN_UNACKNOWLEDGED;
}

static void queue_event(LeveeEventType type, int32_t node, int32_t trust) {
  if (present_handlers().on_event == NULL) return;
  LeveeEvent event = {type, (int)node, (int)trust};
  if (levee_fifo_put(&events, &event, sizeof event, NULL, 0)) levee_wake_poll();
  else levee_count_loss(LEVEE_LOST_EVENTS);
}

void leveePortNotify(int32_t event, int32_t subject, int32_t value) {
  if (event == LEVEE_NODE_EVENT_NEIGHBOUR_FOUND) queue_event(LEVEE_EVENT_NEIGHBOUR_FOUND, subject, 0);
  if (event == LEVEE_NODE_EVENT_NEIGHBOUR_LOST) queue_event(LEVEE_EVENT_NEIGHBOUR_LOST, subject, 0);
  if (event == LEVEE_NODE_EVENT_ROUTE_LOST) queue_event(LEVEE_EVENT_ROUTE_LOST, subject, 0);
  if (event == LEVEE_NODE_EVENT_REVOKED) queue_event(LEVEE_EVENT_REVOKED, subject, 0);
  if (event == LEVEE_NODE_EVENT_TRUST_CHANGED) queue_event(LEVEE_EVENT_TRUST, subject, value);
  if (event != LEVEE_NODE_EVENT_SETTLED) return;
  size_t at = 0;
  while (at < unsettled_count && unsettled[at].value != value >> LEVEE_OUTCOME_BITS) at++;
  if (at < unsettled_count) settle(at, outcome_of(value & LEVEE_OUTCOME_MASK));
}

/* Each of these three runs one handler, and returns how many bytes it has taken from its queue. */

static size_t handle_message(void) {
  /* Aligned, since applications read structs from it. */
  static uint8_t bytes[LEVEE_MESSAGE_BYTES + 1] __attribute__((aligned(8)));
  Envelope envelope;
  levee_fifo_take(&inbox, &envelope, sizeof envelope);
  bytes[levee_fifo_take(&inbox, bytes, envelope.length)] = 0;
  LeveeMessage message = {.from = envelope.from,
                          .claimed = (envelope.how & LEVEE_DELIVERY_CLAIMED) != 0,
                          .broadcast = (envelope.how & LEVEE_DELIVERY_BROADCAST) != 0,
                          .bytes = bytes,
                          .length = envelope.length,
                          .text = (const char *)bytes};
  Handlers present = present_handlers();
  if (present.on_message != NULL) present.on_message(&message, present.message_context);
  return sizeof envelope + envelope.length;
}

static size_t handle_event(void) {
  LeveeEvent event;
  levee_fifo_take(&events, &event, sizeof event);
  Handlers present = present_handlers();
  if (present.on_event != NULL) present.on_event(&event, present.event_context);
  return sizeof event;
}

static size_t handle_outcome(void) {
  Owed owed;
  levee_fifo_take(&outcomes, &owed, sizeof owed);
  owed.handler((LeveeOutcome)owed.value, owed.context);
  return sizeof owed;
}

/* Only what waits now, so that a flood cannot keep `levee_poll` from returning. */
static void handle_waiting(LeveeFifo *queue, size_t (*handle)(void)) {
  for (size_t left = levee_fifo_used(queue); left > 0;) left -= handle();
}

/* Returns whether it was so before. */
static bool set_polling(bool is_so) {
  portENTER_CRITICAL(&lock);
  bool was_so = is_polling;
  is_polling = is_so;
  portEXIT_CRITICAL(&lock);
  return was_so;
}

void levee_poll(uint32_t wait_ms) {
  uint64_t end_ms = levee_uptime_ms() + wait_ms;
  for (;;) {
    /* One handler runs at a time. A call from inside one, or from a second task meanwhile, only waits. */
    bool is_alone = !set_polling(true);
    uint64_t next_ms = 0;
    if (is_alone) {
      handle_waiting(&events, handle_event);
      handle_waiting(&outcomes, handle_outcome);
      handle_waiting(&inbox, handle_message);
      next_ms = levee_run_timers();
      set_polling(false);
    }
    uint64_t now_ms = levee_uptime_ms();
    if (now_ms >= end_ms) return;
    if (next_ms > end_ms) next_ms = end_ms;
    if (!is_alone || atomic_load(&has_news) == NULL) vTaskDelay(1);
    else if (next_ms > now_ms) xSemaphoreTake(atomic_load(&has_news), levee_ticks(next_ms - now_ms));
  }
}
