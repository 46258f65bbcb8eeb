/* What the files of the native port ask of each other. Applications use levee_mesh.h. */
#ifndef LEVEE_PORT_H
#define LEVEE_PORT_H

#include <string.h>

#include "freertos/FreeRTOS.h"
#include "freertos/semphr.h"
#include "freertos/task.h"
#include "levee_core.h"
#include "levee_limits.h"
#include "levee_mesh.h"
#include "levee_sha_engine.h"

/* Rounded up, since a tick is 10 ms by default and a wait of no ticks would spin. */
static inline TickType_t levee_ticks(uint64_t ms) {
  uint64_t ticks = (ms + portTICK_PERIOD_MS - 1) / portTICK_PERIOD_MS;
  return ticks < portMAX_DELAY ? (TickType_t)ticks : portMAX_DELAY - 1;
}

static inline LeveeText levee_text(const char *text) { return (LeveeText){(const uint8_t *)text, (int32_t)strlen(text)}; }

/* levee_task.c. Only the mesh's task calls the core, so the core needs no lock and no other task's stack. */

/* `ending` is what ends a line on that port. */
bool levee_start_tasks(const LeveeSerial *serial, const char *ending);
void levee_wake_mesh(void);
/* Has the mesh's task run `job`, and waits for it. False before the start. Not for that task itself. */
bool levee_call(void (*job)(void *argument), void *argument);
/* Reports a fault of the application on the console. Not for the mesh's task. */
void levee_complain(const char *text);
/* For the mesh's task. */
void levee_count_loss(LeveeLoss what);

/* levee_console.c. All but the first are for the mesh's task. */

bool levee_console_start(const LeveeSerial *serial, const char *ending);
/* Gives the core some input. False if there was none, or no room for an answer. */
bool levee_console_pass_on(void);
bool levee_console_has_room_for_message(void);
void levee_console_drain(void);

/* levee_handlers.c */

bool levee_handlers_start(void);
/* Ends the wait of `levee_poll`, so that it looks again at what is due. */
void levee_wake_poll(void);
/* These three are for the mesh's task. A message goes to its handler, or else to the console's reader. */
bool levee_has_room_for_message(void);
bool levee_can_owe_outcome(void);
void levee_owe_outcome(int32_t ticket, LeveeOutcomeHandler handler, void *context);

/* levee_timers.c. Runs each timer that is due, and returns the uptime at which the next one is. */
uint64_t levee_run_timers(void);

/* levee_files.c and levee_pins.c: the mesh's task calls these before it starts the core. */
void levee_open_files(void);
void levee_open_led(void);

#endif
