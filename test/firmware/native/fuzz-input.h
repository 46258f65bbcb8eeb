/* libFuzzer's bytes, read as a script. Past its end it gives zeros. */
#include <stddef.h>
#include <stdint.h>

static const uint8_t *input;
static size_t input_left;

static uint8_t next_byte(void) { return input_left == 0 ? 0 : (input_left--, *input++); }

/* Mostly small, where the edges of a buffer are, and otherwise any. */
static int32_t next_int(void) {
  uint32_t bits = next_byte();
  if (bits < 0xf0) return (int32_t)bits - 2;
  for (int i = 0; i < 4; i++) bits = bits << 8 | next_byte();
  return (int32_t)bits;
}
