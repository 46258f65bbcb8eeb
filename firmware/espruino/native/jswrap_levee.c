/* The module `levee`, and its part of the platform contract's `Memory`. src/platform/contract.ts says what each does. */
#include "jswrap_levee.h"

#include "levee_arguments.h"

/*JSON{
  "type" : "library",
  "class" : "levee"
}
What the Levee mesh needs from the firmware. A call with an argument out of range throws.
*/

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "copy",
  "generate" : "jswrap_levee_copy",
  "params" : [
    ["to", "JsVar", "A typed array"],
    ["toAt", "int", "An offset in bytes"],
    ["from", "JsVar", "A typed array"],
    ["rest", "JsVarArray", "fromAt, length"]
  ]
}
*/
void jswrap_levee_copy(JsVar *to, JsVarInt to_at, JsVar *from, JsVar *rest) {
  int32_t numbers[2];
  LeveeView target, source;
  levee_unpack(rest, numbers, 2, -1);
  levee_open(&target, to, true);
  levee_open(&source, from, false);
  levee_require(levee_copy(&target.span, to_at, &source.span, numbers[0], numbers[1]), "copy");
  levee_close(&source);
  levee_close(&target);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "equal",
  "generate" : "jswrap_levee_equal",
  "params" : [
    ["a", "JsVar", "A typed array"],
    ["aAt", "int", "An offset in bytes"],
    ["b", "JsVar", "A typed array"],
    ["rest", "JsVarArray", "bAt, length"]
  ],
  "return" : ["bool", "Whether the two ranges hold the same bytes"]
}
*/
bool jswrap_levee_equal(JsVar *a, JsVarInt a_at, JsVar *b, JsVar *rest) {
  int32_t numbers[2], same = false;
  LeveeView first, second;
  levee_unpack(rest, numbers, 2, -1);
  levee_open(&first, a, false);
  levee_open(&second, b, false);
  levee_require(levee_equal(&first.span, a_at, &second.span, numbers[0], numbers[1], &same), "equal");
  levee_close(&second);
  levee_close(&first);
  return same;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "find",
  "generate" : "jswrap_levee_find",
  "params" : [
    ["column", "JsVar", "A typed array"],
    ["value", "int", "What to look for"],
    ["from", "int", "The first index to try"]
  ],
  "return" : ["int", "An index, or -1"]
}
*/
JsVarInt jswrap_levee_find(JsVar *column, JsVarInt value, JsVarInt from) {
  int32_t index = -1;
  LeveeView view;
  levee_require(levee_open(&view, column, false) && levee_find(&view.span, value, from, &index), "find");
  levee_close(&view);
  return index;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "findLeast",
  "generate" : "jswrap_levee_find_least",
  "params" : [
    ["column", "JsVar", "A typed array"]
  ],
  "return" : ["int", "An index"]
}
*/
JsVarInt jswrap_levee_find_least(JsVar *column) {
  int32_t index = 0;
  LeveeView view;
  levee_require(levee_open(&view, column, false) && levee_find_least(&view.span, &index), "findLeast");
  levee_close(&view);
  return index;
}

static JsVarInt read_integer(JsVar *from, JsVarInt at, int32_t size, const char *name) {
  int32_t value = 0;
  LeveeView view;
  levee_require(levee_open(&view, from, false) && levee_read(&view.span, at, size, &value), name);
  levee_close(&view);
  return value;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "read16",
  "generate" : "jswrap_levee_read16",
  "params" : [
    ["from", "JsVar", "A typed array"],
    ["at", "int", "An offset in bytes"]
  ],
  "return" : ["int", "Unsigned"]
}
*/
JsVarInt jswrap_levee_read16(JsVar *from, JsVarInt at) {
  return read_integer(from, at, 2, "read16");
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "read32",
  "generate" : "jswrap_levee_read32",
  "params" : [
    ["from", "JsVar", "A typed array"],
    ["at", "int", "An offset in bytes"]
  ],
  "return" : ["int", "Signed"]
}
*/
JsVarInt jswrap_levee_read32(JsVar *from, JsVarInt at) {
  return read_integer(from, at, 4, "read32");
}

static void write_integer(JsVar *to, JsVarInt at, int32_t size, JsVarInt value, const char *name) {
  LeveeView view;
  levee_require(levee_open(&view, to, true) && levee_write(&view.span, at, size, value), name);
  levee_close(&view);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "write16",
  "generate" : "jswrap_levee_write16",
  "params" : [
    ["to", "JsVar", "A typed array"],
    ["at", "int", "An offset in bytes"],
    ["value", "int", "Its low 16 bits are written"]
  ]
}
*/
void jswrap_levee_write16(JsVar *to, JsVarInt at, JsVarInt value) {
  write_integer(to, at, 2, value, "write16");
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "write32",
  "generate" : "jswrap_levee_write32",
  "params" : [
    ["to", "JsVar", "A typed array"],
    ["at", "int", "An offset in bytes"],
    ["value", "int", "An integer"]
  ]
}
*/
void jswrap_levee_write32(JsVar *to, JsVarInt at, JsVarInt value) {
  write_integer(to, at, 4, value, "write32");
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "store",
  "generate" : "jswrap_levee_store",
  "params" : [
    ["slots", "JsVar", "A typed array"],
    ["slot", "int", "Counts from 0"],
    ["from", "JsVar", "A typed array"],
    ["length", "int", "In bytes"]
  ]
}
*/
void jswrap_levee_store(JsVar *slots, JsVarInt slot, JsVar *from, JsVarInt length) {
  LeveeView target, source;
  levee_open(&target, slots, true);
  levee_open(&source, from, false);
  levee_require(levee_store(&target.span, slot, &source.span, length), "store");
  levee_close(&source);
  levee_close(&target);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "load",
  "generate" : "jswrap_levee_load",
  "params" : [
    ["slots", "JsVar", "A typed array"],
    ["slot", "int", "Counts from 0"],
    ["to", "JsVar", "A typed array"]
  ],
  "return" : ["int", "The length that was stored"]
}
*/
JsVarInt jswrap_levee_load(JsVar *slots, JsVarInt slot, JsVar *to) {
  int32_t length = 0;
  LeveeView target, source;
  levee_open(&target, to, true);
  levee_open(&source, slots, false);
  levee_require(levee_load(&source.span, slot, &target.span, &length), "load");
  levee_close(&source);
  levee_close(&target);
  return length;
}
