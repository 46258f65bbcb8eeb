#include "levee_memory.h"

#include <string.h>

#define LENGTH_BYTES 2

bool levee_holds(const LeveeSpan *span, int32_t at, int32_t length) {
  return at >= 0 && length >= 0 && at <= span->length && length <= span->length - at;
}

bool levee_copy(LeveeSpan *to, int32_t to_at, const LeveeSpan *from, int32_t from_at, int32_t length) {
  if (!levee_holds(to, to_at, length) || !levee_holds(from, from_at, length)) return false;
  memmove(to->bytes + to_at, from->bytes + from_at, (size_t)length);
  return true;
}

bool levee_equal(const LeveeSpan *a, int32_t a_at, const LeveeSpan *b, int32_t b_at, int32_t length, int32_t *same) {
  if (!levee_holds(a, a_at, length) || !levee_holds(b, b_at, length)) return false;
  /* Volatile, so that no compiler ends the loop at the first difference. */
  volatile int difference = 0;
  for (int32_t i = 0; i < length; i++) difference |= a->bytes[a_at + i] ^ b->bytes[b_at + i];
  *same = difference == 0;
  return true;
}

static int64_t element(const LeveeSpan *column, int32_t index) {
  union {
    uint8_t u8;
    int8_t i8;
    uint16_t u16;
    int16_t i16;
    uint32_t u32;
    int32_t i32;
  } cell;
  memcpy(&cell, column->bytes + index * column->width, column->width);
  if (column->width == 1) return column->is_signed ? cell.i8 : cell.u8;
  if (column->width == 2) return column->is_signed ? cell.i16 : cell.u16;
  return column->is_signed ? (int64_t)cell.i32 : (int64_t)cell.u32;
}

bool levee_find(const LeveeSpan *column, int32_t value, int32_t from, int32_t *index) {
  int32_t count = column->length / column->width;
  if (from < 0 || from > count) return false;
  while (from < count && element(column, from) != value) from++;
  *index = from < count ? from : -1;
  return true;
}

bool levee_find_least(const LeveeSpan *column, int32_t *index) {
  int32_t count = column->length / column->width;
  if (count == 0) return false;
  *index = 0;
  for (int32_t i = 1; i < count; i++)
    if (element(column, i) < element(column, *index)) *index = i;
  return true;
}

bool levee_read(const LeveeSpan *from, int32_t at, int32_t size, int32_t *value) {
  if (!levee_holds(from, at, size)) return false;
  uint32_t bits = 0;
  for (int32_t i = 0; i < size; i++) bits = bits << 8 | from->bytes[at + i];
  *value = (int32_t)bits;
  return true;
}

bool levee_write(LeveeSpan *to, int32_t at, int32_t size, int32_t value) {
  if (!levee_holds(to, at, size)) return false;
  uint32_t bits = (uint32_t)value;
  for (int32_t i = size - 1; i >= 0; i--, bits >>= 8) to->bytes[at + i] = (uint8_t)bits;
  return true;
}

/* One slot: its frame's length, and the room for the frame. */
static bool open_slot(const LeveeSpan *slots, int32_t slot, LeveeSpan *found) {
  int32_t stride;
  if (!levee_read(slots, 0, LENGTH_BYTES, &stride) || stride < LENGTH_BYTES) return false;
  if (slot < 0 || slot >= (slots->length - LENGTH_BYTES) / stride) return false;
  *found = *slots;
  found->bytes += LENGTH_BYTES + slot * stride;
  found->length = stride;
  return true;
}

bool levee_store(LeveeSpan *slots, int32_t slot, const LeveeSpan *from, int32_t length) {
  LeveeSpan to;
  return open_slot(slots, slot, &to) && levee_copy(&to, LENGTH_BYTES, from, 0, length) &&
         levee_write(&to, 0, LENGTH_BYTES, length);
}

bool levee_load(const LeveeSpan *slots, int32_t slot, LeveeSpan *to, int32_t *length) {
  LeveeSpan from;
  return open_slot(slots, slot, &from) && levee_read(&from, 0, LENGTH_BYTES, length) &&
         levee_copy(to, 0, &from, LENGTH_BYTES, *length);
}
