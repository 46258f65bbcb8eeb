/* The port's limits, each with its reason. */
#ifndef LEVEE_LIMITS_H
#define LEVEE_LIMITS_H

#include "levee_core.h"

/* Seven of the longest messages, or 300 readings of 20 bytes, can wait for `levee_poll`. */
#define LEVEE_INBOX_BYTES 8192
/* A board that starts in a crowd finds all its neighbours at once. */
#define LEVEE_WAITING_EVENTS 64
/* Outcomes that are owed to handlers. One more makes `levee_send` answer "full", so none is ever dropped. */
#define LEVEE_OWED_OUTCOMES 64
/* They are searched at each poll, and a sketch has a handful. */
#define LEVEE_TIMERS 32
/* The text is formatted on the caller's stack, which may be small. */
#define LEVEE_LOG_BYTES 200

/* The longest line that the core prints is a message with every byte escaped, after its other fields. */
#define LEVEE_PRINTED_LINE_BYTES (3 * LEVEE_MESSAGE_BYTES + 128)
/* Kept from events, for the longest answer to a command, which has a row for each id, and for outcomes. */
#define LEVEE_ANSWER_BYTES (48 * LEVEE_MOST_CAPACITY + 2048)
/* The events that one frame can cause before its message is printed. */
#define LEVEE_EVENT_MARGIN_BYTES 512
/* One message's line can wait while another is written. */
#define LEVEE_OUTPUT_BYTES (LEVEE_ANSWER_BYTES + 2 * LEVEE_PRINTED_LINE_BYTES)
/* At 115,200 baud this is a quarter of the 256 bytes that Arduino's driver holds. */
#define LEVEE_READ_EVERY_MS 5
/* A report of losses at most this often, so that it adds little to them. */
#define LEVEE_LOSS_REPORT_MS 1000
/* How long a restart waits for the console's last lines, and then for the port's own buffer. */
#define LEVEE_DRAIN_MS 2000
#define LEVEE_LAST_BYTES_MS 50

/* The core takes up to 3 KB, and calls Wi-Fi and NVS from there. The console's tasks call only their drivers. */
#define LEVEE_MESH_STACK_BYTES 6144
#define LEVEE_CONSOLE_STACK_BYTES 3072
/* Above Arduino's `loop` and `app_main`, which have 1, and far below Wi-Fi, which has 23. */
#define LEVEE_MESH_PRIORITY 5
#define LEVEE_READER_PRIORITY 6
#define LEVEE_WRITER_PRIORITY 2
/* After this much work the mesh's task stops for a tick, or a flood would starve the sketch and set off the watchdog. */
#define LEVEE_LONGEST_WORK_MS 100

#endif
