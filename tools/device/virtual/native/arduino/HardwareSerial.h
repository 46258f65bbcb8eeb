/* Arduino's `Serial`, on UART 0. As upstream's does, `println` writes its text and its ending apart. */
#pragma once

#include <stdint.h>

#include "WString.h"

#define SERIAL_8N1 0x800001c

class Print {
 public:
  virtual ~Print() {}
  virtual size_t write(uint8_t byte) = 0;
  virtual size_t write(const uint8_t *bytes, size_t length);
  size_t write(const char *text) { return print(text); }
  size_t write(const char *text, size_t length) { return write(reinterpret_cast<const uint8_t *>(text), length); }
  size_t printf(const char *format, ...) __attribute__((format(printf, 2, 3)));
  size_t println() { return print("\r\n"); }

  template <typename T>
  size_t print(const T &value) {
    const String text(value);
    return write(text.c_str(), text.length());
  }

  template <typename T>
  size_t print(const T &value, int baseOrDecimals) {
    String text(value, baseOrDecimals);
    text.toUpperCase();
    return print(text);
  }

  template <typename... Parts>
  size_t println(const Parts &...parts) {
    const size_t length = print(parts...);
    return length + println();
  }
};

class Stream : public Print {
 public:
  virtual int available() = 0;
  virtual int read() = 0;
  virtual int peek() { return -1; }
  virtual void flush() {}
};

class HardwareSerial : public Stream {
 public:
  /* A second call removes the driver and installs it again. */
  void begin(unsigned long baud, uint32_t framing = SERIAL_8N1);
  /* It does nothing once the port is open. */
  size_t setRxBufferSize(size_t bytes);
  int available() override;
  int read() override;
  size_t read(uint8_t *into, size_t room);
  using Print::write;
  size_t write(uint8_t byte) override { return write(&byte, 1); }
  size_t write(const uint8_t *bytes, size_t length) override;
  explicit operator bool() const;

 private:
  size_t inputBytes = 256;
};

extern HardwareSerial Serial;
