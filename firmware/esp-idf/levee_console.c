/* Carries the console's bytes. One task reads the port and one writes to it, so the mesh waits for neither. */
#include "levee_fifo.h"
#include "levee_port.h"

#define PIECE_BYTES 128

LEVEE_FIFO(input, LEVEE_LINE_BYTES + PIECE_BYTES);
/* Whole lines, each with its ending. */
LEVEE_FIFO(output, LEVEE_OUTPUT_BYTES);

static LeveeSerial port;
static const char *line_ending;
static SemaphoreHandle_t has_output;
static atomic_int is_writing;

static void read_port(void *unused) {
  (void)unused;
  for (;;) {
    uint8_t piece[PIECE_BYTES];
    size_t length = levee_fifo_room(&input) < sizeof piece ? 0 : port.read(piece, sizeof piece, port.context);
    if (length == 0) vTaskDelay(levee_ticks(LEVEE_READ_EVERY_MS));
    else if (levee_fifo_put(&input, piece, length, NULL, 0)) levee_wake_mesh();
  }
}

/* Each write has whole lines only, and an ending before them, since the application may have left a line open. */
static void write_port(void *unused) {
  (void)unused;
  static uint8_t batch[LEVEE_PRINTED_LINE_BYTES + 2 * sizeof "\r\n"];
  size_t lead = strlen(line_ending);
  memcpy(batch, line_ending, lead);
  for (;;) {
    size_t length = levee_fifo_peek(&output, batch + lead, sizeof batch - lead);
    while (length > 0 && batch[lead + length - 1] != '\n') length--;
    atomic_store(&is_writing, length > 0);
    if (length == 0) {
      xSemaphoreTake(has_output, portMAX_DELAY);
      continue;
    }
    levee_fifo_take(&output, batch + lead, length);
    if (levee_fifo_used(&input) > 0) levee_wake_mesh();
    port.write(batch, lead + length, port.context);
  }
}

bool levee_console_start(const LeveeSerial *serial, const char *ending) {
  port = *serial;
  line_ending = ending;
  has_output = xSemaphoreCreateBinary();
  return has_output != NULL &&
         xTaskCreate(read_port, "levee-read", LEVEE_CONSOLE_STACK_BYTES, NULL, LEVEE_READER_PRIORITY, NULL) == pdPASS &&
         xTaskCreate(write_port, "levee-write", LEVEE_CONSOLE_STACK_BYTES, NULL, LEVEE_WRITER_PRIORITY, NULL) == pdPASS;
}

/* One command at most, so that its answer is sure to fit. */
bool levee_console_pass_on(void) {
  uint8_t piece[PIECE_BYTES];
  size_t waiting = levee_fifo_peek(&input, piece, sizeof piece), length = 0;
  if (waiting == 0 || levee_fifo_room(&output) < LEVEE_ANSWER_BYTES) return false;
  while (length < waiting - 1 && piece[length] != '\r' && piece[length] != '\n') length++;
  length = levee_fifo_take(&input, piece, length + 1);
  leveeCoreInput((LeveeText){piece, (int32_t)length});
  return true;
}

bool levee_console_has_room_for_message(void) {
  return levee_fifo_room(&output) >= LEVEE_ANSWER_BYTES + LEVEE_EVENT_MARGIN_BYTES + LEVEE_PRINTED_LINE_BYTES;
}

static bool starts_with(LeveeText line, const char *start) {
  return (size_t)line.length >= strlen(start) && memcmp(line.at, start, strlen(start)) == 0;
}

void leveePortPrint(LeveeText line) {
  /* A program on the other end waits for answers and outcomes, so other events give way to them. */
  size_t kept = starts_with(line, "! ") && !starts_with(line, "! outcome ") ? LEVEE_ANSWER_BYTES : 0;
  size_t length = (size_t)line.length, ending = strlen(line_ending);
  bool fits = length <= LEVEE_PRINTED_LINE_BYTES && length + ending + kept <= levee_fifo_room(&output);
  if (fits && levee_fifo_put(&output, line.at, length, line_ending, ending)) xSemaphoreGive(has_output);
  else levee_count_loss(LEVEE_LOST_LINES);
}

void levee_console_drain(void) {
  uint64_t end_ms = levee_uptime_ms() + LEVEE_DRAIN_MS;
  while ((levee_fifo_used(&output) > 0 || atomic_load(&is_writing)) && levee_uptime_ms() < end_ms) vTaskDelay(1);
  vTaskDelay(levee_ticks(LEVEE_LAST_BYTES_MS));
}
