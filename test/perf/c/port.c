/*
 * The least that a port can be, for counting a compiled core's instructions under QEMU. It plays the calls in the file
 * "calls", and writes to the file "output" what each one cost and sent, among the console's own lines.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "levee_core.h"

/* In the order of NAMES in rv32.ts. */
enum { RECEIVE, SEND_RESULT, TICK, SEND, INPUT };

static FILE *calls, *output;
static int32_t now_ms;
static LeveeBytes bytes, address, sent;
static uint32_t hashing, copying;
static bool is_counting;

static uint32_t instructions(void) {
  uint32_t count;
  __asm__ volatile(".option push\n.option arch, +zicsr\ncsrr %0, minstret\n.option pop" : "=r"(count) : : "memory");
  return count;
}

/* The linker puts these two between the core and levee_sha256.c. */
void __real_leveePortSha256Begin(LeveeBytes block, LeveeBytes state);
void __wrap_leveePortSha256Begin(LeveeBytes block, LeveeBytes state) {
  const uint32_t start = instructions();
  __real_leveePortSha256Begin(block, state);
  hashing += instructions() - start;
}
void __real_leveePortSha256Finish(LeveeBytes state, LeveeBytes head, LeveeBytes tail, LeveeBytes hash);
void __wrap_leveePortSha256Finish(LeveeBytes state, LeveeBytes head, LeveeBytes tail, LeveeBytes hash) {
  const uint32_t start = instructions();
  __real_leveePortSha256Finish(state, head, tail, hash);
  hashing += instructions() - start;
}

int32_t leveePortReadFile(LeveeText name, LeveeBytes into) {
  char path[16] = {0};
  memcpy(path, name.at, (size_t)name.length);
  FILE *file = fopen(path, "rb");
  if (file == NULL) return 0;
  /* The benchmark's only file fits. */
  const size_t length = fread(into.at, 1, (size_t)into.length, file);
  fclose(file);
  return (int32_t)length;
}

/* The copy out of the driver's ring is not counted, as it is not for the interpreters. */
int32_t leveePortRadioTake(LeveeBytes source, LeveeBytes frame) {
  const uint32_t start = instructions();
  memcpy(source.at, address.at, (size_t)address.length);
  memcpy(frame.at, bytes.at, (size_t)bytes.length);
  copying = instructions() - start;
  return bytes.length;
}

int32_t leveePortRadioSend(LeveeBytes to, LeveeBytes frame) {
  sent = frame;
  return LEVEE_RADIO_STATUS_ACCEPTED;
}

void leveePortPrint(LeveeText line) {
  if (!is_counting) fprintf(output, "%.*s\n", (int)line.length, line.at);
}

int32_t leveePortNowMs(void) { return now_ms; }
int32_t leveePortRandom(int32_t bound) { return bound >> 1; }
int32_t leveePortRadioStart(int32_t channel) { return 0; }
void leveePortRadioStop(void) {}
bool leveePortRadioAddPeer(LeveeBytes peer) { return true; }
void leveePortRadioRemovePeer(LeveeBytes peer) {}
void leveePortRadioRestart(void) {}
bool leveePortWriteFile(LeveeText name, LeveeBytes content) { return true; }
void leveePortRemoveFile(LeveeText name) {}
void leveePortSetLed(bool on) {}
int32_t leveePortFreeBytes(void) { return 0; }
int32_t leveePortBoard(LeveeBytes into) { return 0; }
int32_t leveePortSerial(LeveeBytes into) { return 0; }
int32_t leveePortProblem(LeveeBytes into) { return 0; }
void leveePortExit(void) {}
void leveePortRestart(void) {}
bool leveePortDeliver(int32_t from, LeveeText text, int32_t how) { return true; }
void leveePortNotify(int32_t event, int32_t subject, int32_t value) {}

static int32_t take(void) {
  int32_t value;
  /* Under QEMU, only `exit` ends the emulator. */
  if (fread(&value, sizeof value, 1, calls) != 1) exit(fclose(output));
  return value;
}

static LeveeBytes take_bytes(uint8_t *into) {
  const LeveeBytes taken = {into, take()};
  for (int32_t i = 0; i < taken.length; i++) into[i] = (uint8_t)take();
  return taken;
}

int main(void) {
  static uint8_t buffers[2][LEVEE_MESSAGE_BYTES];
  calls = fopen("calls", "rb");
  output = fopen("output", "w");
  leveeCoreStart();
  for (;;) {
    const int32_t name = take(), value = take();
    now_ms = take();
    bytes = take_bytes(buffers[0]);
    address = take_bytes(buffers[1]);
    const LeveeText text = {bytes.at, bytes.length};
    hashing = copying = 0;
    sent.length = 0;
    is_counting = name != INPUT;
    const uint32_t start = instructions();
    if (name == RECEIVE) leveeCoreReceive();
    else if (name == SEND_RESULT) leveeCoreSendResult(true);
    else if (name == TICK) leveeCoreTick();
    else if (name == SEND) leveeCorePost(value, text, LEVEE_SEND_OPTION_NONE);
    else leveeCoreInput(text);
    const uint32_t count = instructions() - start - copying;
    fprintf(output, "# %lu %lu", (unsigned long)count, (unsigned long)hashing);
    for (int32_t i = 0; i < sent.length; i++) fprintf(output, " %u", sent.at[i]);
    fputc('\n', output);
  }
}
