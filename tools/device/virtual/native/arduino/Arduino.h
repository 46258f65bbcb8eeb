/* Stands in for the part of Arduino's ESP32 core that a small sketch uses: text, `Serial`, pins and time. */
#pragma once

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <algorithm>

#include "HardwareSerial.h"
#include "esp_random.h"
#include "esp_system.h"
#include "freertos/semphr.h"
#include "freertos/task.h"

#define LOW 0
#define HIGH 1
#define INPUT 0x01
#define OUTPUT 0x03
#define INPUT_PULLUP 0x05
#define INPUT_PULLDOWN 0x09
#define LED_BUILTIN 2
#define PROGMEM
#define IRAM_ATTR
#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#define PI 3.1415926535897932384626433832795
#define radians(angle) ((angle) * PI / 180)
#define degrees(angle) ((angle) * 180 / PI)
#define sq(value) ((value) * (value))
#define lowByte(value) ((uint8_t)((value) & 0xff))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(at) (1UL << (at))
#define bitRead(value, at) (((value) >> (at)) & 1)
#define bitSet(value, at) ((value) |= bit(at))
#define bitClear(value, at) ((value) &= ~bit(at))
#define bitWrite(value, at, high) ((high) ? bitSet(value, at) : bitClear(value, at))

typedef unsigned int word;
typedef uint8_t byte;
typedef bool boolean;
using std::max;
using std::min;

void setup();
void loop();

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
/* A virtual pin is high or low, so this is 4,095 or 0. */
uint16_t analogRead(uint8_t pin);

unsigned long millis();
unsigned long micros();
void delay(uint32_t ms);
void delayMicroseconds(uint32_t us);
void yield();

inline long random(long low, long high) { return low < high ? low + long(esp_random() % uint32_t(high - low)) : low; }
inline long random(long high) { return random(0, high); }
/* The numbers stay unpredictable. */
inline void randomSeed(unsigned long) {}

inline char *itoa(int value, char *into, int base) { return strcpy(into, String(value, base).c_str()); }

inline char *dtostrf(double value, signed int width, unsigned decimals, char *into) {
  sprintf(into, "%*.*f", width, int(decimals), value);
  return into;
}

inline long map(long value, long fromLow, long fromHigh, long toLow, long toHigh) {
  return fromHigh == fromLow ? -1 : (value - fromLow) * (toHigh - toLow) / (fromHigh - fromLow) + toLow;
}

struct EspClass {
  void restart() { esp_restart(); }
  uint32_t getFreeHeap() { return esp_get_free_heap_size(); }
};

extern EspClass ESP;
