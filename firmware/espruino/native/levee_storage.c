/* The port's files (firmware/compiled/port.d.ts), in Espruino's Storage, where an interpreted core has them too. */
#include <string.h>

#include "jsflash.h"
#include "jsparse.h"
#include "levee_core.h"

static JsfFileName name_of(LeveeText text) {
  char name[JSF_MAX_FILENAME_LENGTH + 1] = {0};
  memcpy(name, text.at, (size_t)text.length < JSF_MAX_FILENAME_LENGTH ? (size_t)text.length : JSF_MAX_FILENAME_LENGTH);
  return jsfNameFromString(name);
}

/* The string stays in flash, so no key is copied into the interpreter's variables. */
int32_t leveePortReadFile(LeveeText name, LeveeBytes into) {
  JsVar *content = jsfReadFile(name_of(name), 0, 0);
  size_t length = content == NULL ? 0 : jsvGetStringLength(content);
  if (length > 0 && length <= (size_t)into.length) jsvGetStringChars(content, 0, (char *)into.at, length);
  jsvUnLock(content);
  return (int32_t)length;
}

/* A full Storage throws, and the core wants only the answer. */
bool leveePortWriteFile(LeveeText name, LeveeBytes content) {
  bool had_exception = (execInfo.execute & EXEC_EXCEPTION) != 0;
  JsVar *data = jsvNewNativeString((char *)content.at, (size_t)content.length);
  bool is_written = data != NULL && jsfWriteFile(name_of(name), data, JSFF_NONE, 0, 0);
  jsvUnLock(data);
  if (!had_exception) {
    jsvUnLock(jspGetException());
    execInfo.execute &= (JsExecFlags)~EXEC_EXCEPTION;
  }
  return is_written;
}

void leveePortRemoveFile(LeveeText name) { jsfEraseFile(name_of(name)); }
