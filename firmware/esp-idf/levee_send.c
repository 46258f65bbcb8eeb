/* The application's calls to the core. Each is a job for the mesh's task. */
#include <stdarg.h>
#include <stdio.h>

#include "levee_port.h"

typedef struct {
  int32_t to;
  const void *data;
  size_t length;
  int32_t options;
  LeveeOutcomeHandler on_outcome;
  void *context;
  LeveeStatus status;
} Post;

static LeveeStatus status_of(int32_t result) {
  if (result == LEVEE_SEND_RESULT_ACCEPTED) return LEVEE_SEND_ACCEPTED;
  if (result == LEVEE_SEND_RESULT_TOO_LONG) return LEVEE_SEND_TOO_LONG;
  if (result == LEVEE_SEND_RESULT_RATE_LIMITED) return LEVEE_SEND_RATE_LIMITED;
  return result == LEVEE_SEND_RESULT_FULL ? LEVEE_SEND_FULL : LEVEE_SEND_BAD_DESTINATION;
}

static void run_post(void *argument) {
  Post *post = argument;
  if (leveeCoreId() < 0) return;
  if (post->on_outcome != NULL && !levee_can_owe_outcome()) {
    post->status = LEVEE_SEND_FULL;
    return;
  }
  LeveeText data = post->data == NULL ? levee_text("") : (LeveeText){post->data, (int32_t)post->length};
  post->status = status_of(leveeCorePost(post->to, data, post->options));
  if (post->status == LEVEE_SEND_ACCEPTED && post->on_outcome != NULL)
    levee_owe_outcome(leveeCoreTicket(), post->on_outcome, post->context);
}

static LeveeStatus submit(Post post) {
  if (post.length > LEVEE_MESSAGE_BYTES) return LEVEE_SEND_TOO_LONG;
  levee_call(run_post, &post);
  return post.status;
}

LeveeStatus levee_send(int to, const void *data, size_t length, unsigned flags, LeveeOutcomeHandler on_outcome,
                       void *context) {
  if (to < 0 || to >= LEVEE_MOST_CAPACITY) return LEVEE_SEND_BAD_DESTINATION;
  int32_t options = (flags & LEVEE_COPIES) != 0 ? LEVEE_SEND_OPTION_COPIES : 0;
  if ((flags & LEVEE_RELIABLE) != 0 || on_outcome != NULL) options |= LEVEE_SEND_OPTION_RELIABLE;
  return submit((Post){to, data, length, options, on_outcome, context, LEVEE_SEND_NOT_RUNNING});
}

LeveeStatus levee_broadcast(const void *data, size_t length) {
  return submit((Post){LEVEE_BROADCAST, data, length, 0, NULL, NULL, LEVEE_SEND_NOT_RUNNING});
}

static void run_refuse(void *from) {
  if (leveeCoreId() >= 0) leveeCoreRefuse(*(int *)from);
}

void levee_refuse(const LeveeMessage *message) {
  int from = message->from;
  /* Anyone can put another's name to a broadcast. */
  if (!message->broadcast) levee_call(run_refuse, &from);
}

static void run_report(void *texts) { leveeCoreReport(((LeveeText *)texts)[0], ((LeveeText *)texts)[1]); }

void levee_complain(const char *text) { levee_call(run_report, (LeveeText[]){levee_text("app-error"), levee_text(text)}); }

void levee_log(const char *format, ...) {
  char text[LEVEE_LOG_BYTES + 1] = "";
  va_list values;
  va_start(values, format);
  vsnprintf(text, sizeof text, format, values);
  va_end(values);
  levee_call(run_report, (LeveeText[]){levee_text("log"), levee_text(text)});
}
