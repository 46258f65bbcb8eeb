/* Levee for Arduino: the object `Levee`, over the C API of levee_mesh.h, which says what each call does. */
#ifndef LEVEE_ARDUINO_H
#define LEVEE_ARDUINO_H

#include <Arduino.h>
#include <stdio.h>
#include <string.h>

#include "driver/uart.h"
#include "levee_mesh.h"

/* What to send: text, a `String`, or `{bytes, length}`. */
struct LeveeData {
  LeveeData(const char *text) : bytes(text), length(text == nullptr ? 0 : strlen(text)) {}
  LeveeData(const __FlashStringHelper *text) : LeveeData(reinterpret_cast<const char *>(text)) {}
  LeveeData(const String &text) : bytes(text.c_str()), length(text.length()) {}
  LeveeData(const void *start, size_t count) : bytes(start), length(count) {}
  const void *bytes;
  size_t length;
};

inline LeveeSendFlags operator|(LeveeSendFlags a, LeveeSendFlags b) { return LeveeSendFlags(unsigned(a) | unsigned(b)); }

struct LeveeTimer {
  LeveeTimerId id;
  void cancel() const { levee_cancel(id); }
};

struct LeveeOutput {
  int pin;
  void write(bool high) const { levee_write(pin, high); }
};

struct LeveeInput {
  int pin;
  bool read() const { return levee_read(pin); }
};

/* It is all in this header, so that `Serial` is the port that the sketch means by it. */
class LeveeClass {
 public:
  /* Starts the mesh, with its console on `Serial`, which it opens unless the sketch has. */
  static bool begin() {
    static const bool isOpen = openSerial();
    (void)isOpen;
    static const LeveeSerial serial = {readFrom<decltype(Serial)>, writeToSerial, &Serial};
    return levee_start_on(&serial);
  }

  /* With the console on another port, which the sketch has opened. */
  static bool begin(Stream &port) {
    const LeveeSerial serial = {readFromStream, writeToStream, &port};
    return levee_start_on(&serial);
  }

  static int id() { return levee_id(); }
  static void poll(uint32_t waitMs = 0) { levee_poll(waitMs); }

  static LeveeStatus send(int to, const LeveeData &data, LeveeSendFlags flags = LEVEE_PLAIN) {
    return levee_send(to, data.bytes, data.length, flags, nullptr, nullptr);
  }

  static LeveeStatus send(int to, const LeveeData &data, void (*onOutcome)(LeveeOutcome),
                          LeveeSendFlags flags = LEVEE_PLAIN) {
    return levee_send(to, data.bytes, data.length, flags, onOutcome ? passOutcome : nullptr, contextOf(onOutcome));
  }

  static LeveeStatus broadcast(const LeveeData &data) { return levee_broadcast(data.bytes, data.length); }

  static void onMessage(void (*handler)(const LeveeMessage &)) {
    levee_on_message(handler ? passMessage : nullptr, contextOf(handler));
  }

  static void onEvent(void (*handler)(const LeveeEvent &)) {
    levee_on_event(handler ? passEvent : nullptr, contextOf(handler));
  }

  static LeveeTimer every(uint32_t intervalMs, void (*task)()) {
    return {levee_every(intervalMs, task ? run : nullptr, contextOf(task))};
  }

  static LeveeTimer after(uint32_t delayMs, void (*task)()) {
    return {levee_after(delayMs, task ? run : nullptr, contextOf(task))};
  }

  static uint64_t uptimeMs() { return levee_uptime_ms(); }
  static LeveeOutput output(int pin) { return {levee_output(pin) ? pin : -1}; }
  static LeveeInput input(int pin) { return {levee_input(pin) ? pin : -1}; }

  static void log(const LeveeData &text) {
    levee_log("%.*s", int(text.length), text.length == 0 ? "" : static_cast<const char *>(text.bytes));
  }

  static uint32_t lost(LeveeLoss what) { return levee_lost(what); }

 private:
  template <typename Function>
  static void *contextOf(Function *function) {
    return reinterpret_cast<void *>(function);
  }

  static void passOutcome(LeveeOutcome outcome, void *to) { reinterpret_cast<void (*)(LeveeOutcome)>(to)(outcome); }
  static void passEvent(const LeveeEvent *event, void *to) { reinterpret_cast<void (*)(const LeveeEvent &)>(to)(*event); }
  static void run(void *task) { reinterpret_cast<void (*)()>(task)(); }

  static void passMessage(const LeveeMessage *message, void *to) {
    reinterpret_cast<void (*)(const LeveeMessage &)>(to)(*message);
  }

  /* USB brings the console's longest line all at once, and Arduino drops what its 256 bytes cannot hold. */
  static bool openSerial() {
#if !ARDUINO_USB_CDC_ON_BOOT
    if (uart_is_driver_installed(UART_NUM_0)) return true;
#endif
    Serial.setRxBufferSize(4096);
    Serial.begin(115200);
    return true;
  }

  /* A port that is closed answers -1. */
  template <typename Port>
  static size_t readFrom(uint8_t *into, size_t room, void *port) {
    const size_t count = static_cast<Port *>(port)->read(into, room);
    return count > room ? 0 : count;
  }

  /*
   * `printf` goes round the driver of `Serial`, so its lock is held too. Before ESP-IDF 5.4 newlib has no `flockfile`,
   * and its macro `_flockfile` does not compile as C++.
   */
  static void writeToSerial(const uint8_t *bytes, size_t length, void *) {
#ifdef _flockfile
    __lock_acquire_recursive(stdout->_lock);
    Serial.write(bytes, length);
    __lock_release_recursive(stdout->_lock);
#else
    flockfile(stdout);
    Serial.write(bytes, length);
    funlockfile(stdout);
#endif
  }

  static size_t readFromStream(uint8_t *into, size_t room, void *port) {
    size_t count = 0;
    for (int next; count < room && (next = static_cast<Stream *>(port)->read()) >= 0;) into[count++] = uint8_t(next);
    return count;
  }

  static void writeToStream(const uint8_t *bytes, size_t length, void *port) {
    static_cast<Stream *>(port)->write(bytes, length);
  }
};

static const LeveeClass Levee __attribute__((unused)) = {};

#endif
