/*
 * Replays tapes through a compiled test program, one after another. The program is a shared library, and is loaded
 * afresh for each, which clears its memory. A tape and its answer are each a count, and then that many integers.
 */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_NUMBERS (1 << 24)

static int32_t tape[MOST_NUMBERS], answer[MOST_NUMBERS];
static int32_t tape_count, taken, answer_count;

/* A program that has gone another way than Node may ask for more. It then gets the mark that ends a tape. */
int32_t take(void) { return taken < tape_count ? tape[taken++] : 0; }

void put(int32_t value) {
  if (answer_count < MOST_NUMBERS) answer[answer_count++] = value;
}

/* The arguments are the library, the pipe of tapes and the pipe of answers. */
int main(int count, char **arguments) {
  FILE *tapes = fopen(arguments[2], "rb"), *answers = fopen(arguments[3], "wb");
  while (fread(&tape_count, sizeof tape_count, 1, tapes) == 1) {
    if (tape_count > MOST_NUMBERS || fread(tape, sizeof *tape, (size_t)tape_count, tapes) != (size_t)tape_count) abort();
    taken = answer_count = 0;
    void *library = dlopen(arguments[1], RTLD_NOW);
    if (library == NULL) abort();
    ((void (*)(void))dlsym(library, "leveeCoreStart"))();
    dlclose(library);
    fwrite(&answer_count, sizeof answer_count, 1, answers);
    fwrite(answer, sizeof *answer, (size_t)answer_count, answers);
    fflush(answers);
  }
  return 0;
}
