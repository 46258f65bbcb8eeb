/* From Espruino's variables to what the plain C takes. */
#ifndef LEVEE_ARGUMENTS_H
#define LEVEE_ARGUMENTS_H

#include "jsvar.h"
#include "levee_memory.h"

typedef struct {
  /* Of length -1, which holds nothing, if the argument cannot be used. */
  LeveeSpan span;
  /* For bytes that do not lie in one piece: the string that `span` is a copy from, and where. */
  JsVar *scattered;
  uint32_t offset;
  bool is_written;
} LeveeView;

/*
 * Opens a typed array of integers, or a string if it is only read. The caller must keep `source` locked, and close
 * the view whatever this returns. JavaScript may run meanwhile only if it is read: Espruino moves no locked string.
 */
bool levee_open(LeveeView *view, JsVar *source, bool is_written);
void levee_close(LeveeView *view);

/*
 * Espruino passes four arguments at most, so longer lists end in an array. This reads `count` integers from it, but
 * for the entry at `object_at`, which it returns locked.
 */
JsVar *levee_unpack(JsVar *rest, int32_t *numbers, int count, int object_at);

/* Throws unless `done`. */
void levee_require(bool done, const char *name);

#endif
