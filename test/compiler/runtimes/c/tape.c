/* The globals of io.d.ts for a compiled test program. It reads the file "input", and writes the file "output". */
#include <stdio.h>
#include <stdlib.h>

#include "levee_core.h"

static FILE *input, *output;

int32_t take(void) {
  int32_t value;
  if (fread(&value, sizeof value, 1, input) != 1) exit(2);
  return value;
}

void put(int32_t value) { fwrite(&value, sizeof value, 1, output); }

int main(void) {
  input = fopen("input", "rb");
  output = fopen("output", "wb");
  if (input == NULL || output == NULL) exit(3);
  leveeCoreStart();
  /* Under QEMU, only `exit` ends the emulator. */
  exit(fclose(output) == 0 ? 0 : 4);
}
