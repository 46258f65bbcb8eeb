/* Arduino's `String`. */
#pragma once

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <string>
#include <type_traits>

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String {
  template <typename T>
  using IfWhole = typename std::enable_if<std::is_integral<T>::value || std::is_enum<T>::value>::type;
  template <typename T>
  using IfNumber = typename std::enable_if<std::is_arithmetic<T>::value>::type;

 public:
  String(const char *from = "") : text(from == nullptr ? "" : from) {}
  String(const char *from, unsigned length) : text(from, length) {}
  String(const uint8_t *from, unsigned length) : text(from, from + length) {}
  String(const __FlashStringHelper *from) : String(reinterpret_cast<const char *>(from)) {}
  explicit String(char character) : text(1, character) {}

  template <typename T, typename = IfWhole<T>>
  explicit String(T value, int base = DEC) {
    const long long whole = static_cast<long long>(value);
    const bool hasSign = !std::is_unsigned<T>::value && whole < 0;
    unsigned long long rest = static_cast<unsigned long long>(whole);
    /* Other bases show a negative number's 32 bits. */
    if (hasSign) rest = base == DEC ? 0 - rest : rest & 0xffffffff;
    const unsigned radix = base < 2 || base > 36 ? DEC : unsigned(base);
    do text.insert(0, 1, "0123456789abcdefghijklmnopqrstuvwxyz"[rest % radix]);
    while ((rest /= radix) != 0);
    if (hasSign && base == DEC) text.insert(0, "-");
  }

  explicit String(double value, int decimals = 2) {
    char digits[400];
    snprintf(digits, sizeof digits, "%.*f", decimals, value);
    text = digits;
  }

  const char *c_str() const { return text.c_str(); }
  unsigned length() const { return unsigned(text.size()); }
  bool isEmpty() const { return text.empty(); }
  char charAt(unsigned at) const { return at < length() ? text[at] : 0; }
  char operator[](unsigned at) const { return charAt(at); }
  void setCharAt(unsigned at, char character) { (*this)[at] = character; }
  char *begin() { return &text[0]; }
  char *end() { return begin() + length(); }
  const char *begin() const { return c_str(); }
  const char *end() const { return begin() + length(); }
  void clear() { text.clear(); }
  /* Arduino's is false only when memory has run out. */
  explicit operator bool() const { return true; }
  long toInt() const { return atol(c_str()); }
  float toFloat() const { return float(atof(c_str())); }
  double toDouble() const { return atof(c_str()); }
  int compareTo(const String &other) const { return strcmp(c_str(), other.c_str()); }
  bool equalsIgnoreCase(const String &other) const { return strcasecmp(c_str(), other.c_str()) == 0; }
  bool equals(const String &other) const { return text == other.text; }
  bool startsWith(const String &start, unsigned at = 0) const { return text.rfind(start.text, at) == at; }
  bool endsWith(const String &end) const { return end.length() <= length() && substring(length() - end.length()) == end; }
  bool reserve(unsigned) { return true; }

  template <typename T>
  int indexOf(const T &part, unsigned from = 0) const {
    return int(text.find(String(part).text, from));
  }

  template <typename T>
  int lastIndexOf(const T &part, unsigned from = ~0u) const {
    return int(text.rfind(String(part).text, from));
  }

  /* A write past the end goes nowhere. */
  char &operator[](unsigned at) {
    static thread_local char nowhere;
    return at < length() ? text[at] : nowhere = 0;
  }

  /* The room includes the 0 at the end. */
  void toCharArray(char *into, unsigned room, unsigned from = 0) const {
    if (into != nullptr && room > 0) into[from < length() ? text.copy(into, room - 1, from) : 0] = 0;
  }

  void getBytes(unsigned char *into, unsigned room, unsigned from = 0) const {
    toCharArray(reinterpret_cast<char *>(into), room, from);
  }

  void remove(unsigned at, unsigned count = ~0u) {
    if (at < length()) text.erase(at, count);
  }

  void replace(char old, char next) { replace(String(old), String(next)); }

  void replace(String old, String next) {
    if (old.isEmpty()) return;
    for (size_t at = 0; (at = text.find(old.text, at)) != text.npos; at += next.length())
      text.replace(at, old.length(), next.text);
  }

  template <typename... Parts>
  bool concat(const Parts &...parts) {
    text += String(parts...).text;
    return true;
  }

  template <typename T, typename = IfNumber<T>>
  String &operator=(T value) {
    return *this = String(value);
  }

  String substring(unsigned from, unsigned to = ~0u) const {
    if (from > to) return substring(to, from);
    return from >= length() ? String() : String(c_str() + from, (to < length() ? to : length()) - from);
  }

  void toUpperCase() {
    for (char &character : text) character = char(toupper(static_cast<unsigned char>(character)));
  }

  void toLowerCase() {
    for (char &character : text) character = char(tolower(static_cast<unsigned char>(character)));
  }

  void trim() {
    text.erase(text.find_last_not_of(" \t\r\n") + 1);
    text.erase(0, text.find_first_not_of(" \t\r\n"));
  }

  template <typename T>
  String &operator+=(const T &more) {
    text += String(more).text;
    return *this;
  }

  template <typename T>
  friend String operator+(String start, const T &more) {
    return start += more;
  }

  template <typename T, typename = IfNumber<T>>
  friend String operator+(T start, const String &more) {
    return String(start) += more;
  }

  friend bool operator<(const String &a, const String &b) { return a.compareTo(b) < 0; }
  friend bool operator>(const String &a, const String &b) { return a.compareTo(b) > 0; }
  friend bool operator<=(const String &a, const String &b) { return a.compareTo(b) <= 0; }
  friend bool operator>=(const String &a, const String &b) { return a.compareTo(b) >= 0; }
  friend bool operator==(const String &a, const String &b) { return a.equals(b); }
  friend bool operator!=(const String &a, const String &b) { return !a.equals(b); }

 private:
  std::string text;
};
