/* The bulk operations of the platform contract (src/platform/contract.ts), in plain C. */
#ifndef LEVEE_MEMORY_H
#define LEVEE_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

/* The bytes of a typed array. They need not be aligned. */
typedef struct {
  uint8_t *bytes;
  int32_t length;
  /* Bytes an element: 1, 2 or 4. */
  uint8_t width;
  bool is_signed;
} LeveeSpan;

/* Whether `length` bytes from `at` lie inside the span. */
bool levee_holds(const LeveeSpan *span, int32_t at, int32_t length);

/* Each of these returns false, and changes nothing, if an argument is out of range. */
bool levee_copy(LeveeSpan *to, int32_t to_at, const LeveeSpan *from, int32_t from_at, int32_t length);
bool levee_equal(const LeveeSpan *a, int32_t a_at, const LeveeSpan *b, int32_t b_at, int32_t length, int32_t *same);
bool levee_find(const LeveeSpan *column, int32_t value, int32_t from, int32_t *index);
bool levee_find_least(const LeveeSpan *column, int32_t *index);
/* A big-endian integer of `size` bytes. Only one of four bytes is signed. */
bool levee_read(const LeveeSpan *from, int32_t at, int32_t size, int32_t *value);
bool levee_write(LeveeSpan *to, int32_t at, int32_t size, int32_t value);
/* `slots` is laid out as firmware/espruino/slots.ts says. */
bool levee_store(LeveeSpan *slots, int32_t slot, const LeveeSpan *from, int32_t length);
bool levee_load(const LeveeSpan *slots, int32_t slot, LeveeSpan *to, int32_t *length);

#endif
