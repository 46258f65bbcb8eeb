/*
 * Levee's C API. Arduino sketches may use the class in Levee.h instead.
 *
 * The mesh runs in a task of its own. Handlers and timers run only inside `levee_poll`, on the task that calls it. Any
 * task may call any function here, and a handler may too, but an interrupt may not. Later versions may add members to
 * the end of each enum, and to the structs that handlers are given.
 */
#ifndef LEVEE_MESH_H
#define LEVEE_MESH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Starts the mesh and its console, which uses the port of `printf`. False if the board is not on the air, as before
 * `levee flash` has given it an identity. The console then says why. A second call only gives the answer again.
 */
bool levee_start(void);

/* Another port for the console. Each function is called from one task of Levee's, and may not call Levee. */
typedef struct {
  /* Gives up to `room` bytes that have arrived, and returns how many. */
  size_t (*read)(uint8_t *into, size_t room, void *context);
  /* Writes whole lines. It may wait, but must give up on a port that nobody reads. */
  void (*write)(const uint8_t *bytes, size_t length, void *context);
  void *context;
} LeveeSerial;

bool levee_start_on(const LeveeSerial *serial);

/* This node's id, or -1 while the board is not on the air. */
int levee_id(void);

/* Runs the handlers and timers that are due, and goes on doing so for `wait_ms`, which may be 0. */
void levee_poll(uint32_t wait_ms);

/* Anything but the first is a refusal: nothing was sent, and no outcome follows. */
typedef enum {
  LEVEE_SEND_ACCEPTED,
  LEVEE_SEND_BAD_DESTINATION,
  LEVEE_SEND_TOO_LONG,
  LEVEE_SEND_FULL,
  LEVEE_SEND_RATE_LIMITED,
  LEVEE_SEND_NOT_RUNNING
} LeveeStatus;

typedef enum {
  LEVEE_PLAIN = 0,
  /* Try until the destination acknowledges it, for up to 45 s. A message too long for one frame always is. */
  LEVEE_RELIABLE = 1,
  /* Send a second copy on a path that shares no relay with the first, where there is one. */
  LEVEE_COPIES = 2
} LeveeSendFlags;

/* A message that FAILED has had no effect. One that is UNKNOWN may have arrived, once at most. */
typedef enum {
  LEVEE_DELIVERED,
  LEVEE_FAILED_UNREACHABLE,
  LEVEE_FAILED_UNWANTED,
  LEVEE_UNKNOWN_RESTARTED,
  LEVEE_UNKNOWN_UNACKNOWLEDGED
} LeveeOutcome;

typedef void (*LeveeOutcomeHandler)(LeveeOutcome outcome, void *context);

/*
 * Copies and sends up to 1,024 bytes. `flags` joins `LeveeSendFlags` with |. `on_outcome` may be NULL. Otherwise it
 * makes the message reliable, and is called once, unless this board restarts first.
 */
LeveeStatus levee_send(int to, const void *data, size_t length, unsigned flags, LeveeOutcomeHandler on_outcome,
                       void *context);

/* Up to 200 bytes to every other node, with no acknowledgement. Four at once, then one a second. */
LeveeStatus levee_broadcast(const void *data, size_t length);

typedef struct LeveeMessage LeveeMessage;

/* Cuts off the flow of the message's sender to this node for 20 s, from its next message on. */
void levee_refuse(const LeveeMessage *message);

/* It is valid until its handler returns. */
struct LeveeMessage {
  int from;
  /* False if `from` is proven. A broadcast's origin is only claimed, and so is every origin under another stack. */
  bool claimed;
  bool broadcast;
  const uint8_t *bytes;
  size_t length;
  /* The same bytes, with a 0 after them. */
  const char *text;
#ifdef __cplusplus
  void refuse() const { levee_refuse(this); }
#endif
};

typedef enum {
  LEVEE_EVENT_NEIGHBOUR_FOUND,
  LEVEE_EVENT_NEIGHBOUR_LOST,
  LEVEE_EVENT_ROUTE_LOST,
  LEVEE_EVENT_REVOKED,
  LEVEE_EVENT_TRUST
} LeveeEventType;

typedef struct {
  LeveeEventType type;
  int node;
  /* Only for LEVEE_EVENT_TRUST: 2 is normal, 1 low and 0 blocked. */
  int trust;
} LeveeEvent;

typedef void (*LeveeMessageHandler)(const LeveeMessage *message, void *context);
typedef void (*LeveeEventHandler)(const LeveeEvent *event, void *context);

/* Each replaces the handler before it, and NULL removes it. What arrives while there is none is not kept. */
void levee_on_message(LeveeMessageHandler handler, void *context);
void levee_on_event(LeveeEventHandler handler, void *context);

/* 0 is no timer, and is the answer when 32 are running already. */
typedef uint32_t LeveeTimerId;
typedef void (*LeveeTask)(void *context);

LeveeTimerId levee_every(uint32_t interval_ms, LeveeTask task, void *context);
LeveeTimerId levee_after(uint32_t delay_ms, LeveeTask task, void *context);
/* It does nothing to a timer that has ended. */
void levee_cancel(LeveeTimerId timer);

/* Since the chip started. It never wraps. */
uint64_t levee_uptime_ms(void);

/* Makes a GPIO an output, which starts low, or an input with its pull-up on. False if the chip has no such pin. */
bool levee_output(int pin);
bool levee_input(int pin);
void levee_write(int pin, bool high);
bool levee_read(int pin);

/* Prints up to 200 bytes as the console's event `log`, which `levee monitor` shows. Not before the start. */
void levee_log(const char *format, ...) __attribute__((format(printf, 1, 2)));

typedef enum { LEVEE_LOST_MESSAGES, LEVEE_LOST_EVENTS, LEVEE_LOST_LINES, LEVEE_LOST_FRAMES } LeveeLoss;

/* How many plain messages, events, console lines or frames have found their queue full. */
uint32_t levee_lost(LeveeLoss what);

#ifdef __cplusplus
}
#endif

#endif
