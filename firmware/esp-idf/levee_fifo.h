/* A queue of bytes between two tasks. One puts and one takes, with no lock. */
#ifndef LEVEE_FIFO_H
#define LEVEE_FIFO_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint8_t *bytes;
  size_t size;
  atomic_size_t put_at;
  atomic_size_t take_at;
} LeveeFifo;

/* Defines an empty one. The spare byte tells full from empty. */
#define LEVEE_FIFO(name, room)              \
  static uint8_t name##_bytes[(room) + 1]; \
  static LeveeFifo name = {name##_bytes, sizeof name##_bytes, 0, 0}

size_t levee_fifo_used(LeveeFifo *fifo);
size_t levee_fifo_room(LeveeFifo *fifo);
/* Puts both parts in one step, or neither. */
bool levee_fifo_put(LeveeFifo *fifo, const void *head, size_t head_length, const void *tail, size_t tail_length);
/* Copies up to `most` of the oldest bytes, and returns how many. Only `take` removes them. */
size_t levee_fifo_peek(LeveeFifo *fifo, void *into, size_t most);
size_t levee_fifo_take(LeveeFifo *fifo, void *into, size_t most);

#endif
