#include "levee_fifo.h"

#include <string.h>

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

size_t levee_fifo_used(LeveeFifo *fifo) {
  return (atomic_load(&fifo->put_at) + fifo->size - atomic_load(&fifo->take_at)) % fifo->size;
}

size_t levee_fifo_room(LeveeFifo *fifo) { return fifo->size - 1 - levee_fifo_used(fifo); }

/* Returns where the next byte goes. */
static size_t copy_in(LeveeFifo *fifo, size_t at, const uint8_t *from, size_t length) {
  if (length == 0) return at;
  size_t before_end = least(length, fifo->size - at);
  memcpy(fifo->bytes + at, from, before_end);
  memcpy(fifo->bytes, from + before_end, length - before_end);
  return (at + length) % fifo->size;
}

bool levee_fifo_put(LeveeFifo *fifo, const void *head, size_t head_length, const void *tail, size_t tail_length) {
  if (head_length + tail_length > levee_fifo_room(fifo)) return false;
  size_t at = copy_in(fifo, atomic_load(&fifo->put_at), head, head_length);
  atomic_store(&fifo->put_at, copy_in(fifo, at, tail, tail_length));
  return true;
}

size_t levee_fifo_peek(LeveeFifo *fifo, void *into, size_t most) {
  size_t at = atomic_load(&fifo->take_at);
  size_t length = least(most, levee_fifo_used(fifo));
  size_t before_end = least(length, fifo->size - at);
  memcpy(into, fifo->bytes + at, before_end);
  memcpy((uint8_t *)into + before_end, fifo->bytes, length - before_end);
  return length;
}

size_t levee_fifo_take(LeveeFifo *fifo, void *into, size_t most) {
  size_t length = levee_fifo_peek(fifo, into, most);
  atomic_store(&fifo->take_at, (atomic_load(&fifo->take_at) + length) % fifo->size);
  return length;
}
