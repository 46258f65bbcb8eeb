#include "levee_arguments.h"

#include <stdlib.h>

#include "jsvariterator.h"

/* A copy, for a short array, one made when memory was in pieces, or text in flash that is not mapped. */
static uint8_t *gather(LeveeView *view, JsVar *text, size_t length) {
  uint8_t *bytes = malloc(length + 1);
  if (bytes == NULL) return NULL;
  JsvStringIterator it;
  jsvStringIteratorNew(&it, text, view->offset);
  for (size_t i = 0; i < length; i++) bytes[i] = (uint8_t)jsvStringIteratorGetCharAndNext(&it);
  jsvStringIteratorFree(&it);
  view->scattered = jsvLockAgain(text);
  return bytes;
}

bool levee_open(LeveeView *view, JsVar *source, bool is_written) {
  *view = (LeveeView){{NULL, -1, 1, false}, NULL, 0, is_written};
  JsVar *text;
  size_t length;
  if (jsvIsArrayBuffer(source)) {
    JsVarDataArrayBufferViewType type = source->varData.arraybuffer.type;
    size_t width = JSV_ARRAYBUFFER_GET_SIZE(type);
    if (JSV_ARRAYBUFFER_IS_FLOAT(type) || (width != 1 && width != 2 && width != 4)) return false;
    view->span.width = (uint8_t)width;
    view->span.is_signed = JSV_ARRAYBUFFER_IS_SIGNED(type);
    length = source->varData.arraybuffer.length * width;
    text = jsvGetArrayBufferBackingString(source, &view->offset);
  } else if (jsvIsString(source) && !is_written) {
    length = jsvGetStringLength(source);
    text = jsvLockAgain(source);
  } else {
    return false;
  }
  /* Espruino lets a view reach past its buffer, and lets one be made of text in flash. */
  if (view->offset + length <= jsvGetStringLength(text)) {
    if (jsvIsFlatString(text)) view->span.bytes = (uint8_t *)jsvGetFlatStringPointer(text) + view->offset;
    else if (!is_written || jsvIsBasicString(text)) view->span.bytes = gather(view, text, length);
  }
  jsvUnLock(text);
  if (view->span.bytes != NULL) view->span.length = (int32_t)length;
  return view->span.bytes != NULL;
}

void levee_close(LeveeView *view) {
  if (view->scattered == NULL) return;
  volatile uint8_t *bytes = view->span.bytes;
  JsvStringIterator it;
  jsvStringIteratorNew(&it, view->scattered, view->offset);
  for (int32_t i = 0; i < view->span.length; i++) {
    if (view->is_written) jsvStringIteratorSetCharAndNext(&it, (char)bytes[i]);
    /* It may have been keys. */
    bytes[i] = 0;
  }
  jsvStringIteratorFree(&it);
  jsvUnLock(view->scattered);
  free(view->span.bytes);
}

JsVar *levee_unpack(JsVar *rest, int32_t *numbers, int count, int object_at) {
  JsVar *object = NULL;
  JsVarRef next = rest == NULL ? 0 : jsvGetFirstChild(rest);
  for (int i = 0; i < count; i++) {
    numbers[i] = 0;
    if (next == 0) continue;
    JsVar *entry = jsvLock(next);
    next = jsvGetNextSibling(entry);
    if (i == object_at) object = jsvSkipName(entry);
    else if (jsvIsNameIntInt(entry)) numbers[i] = (int32_t)jsvGetFirstChildSigned(entry);
    else numbers[i] = (int32_t)jsvGetIntegerAndUnLock(jsvSkipName(entry));
    jsvUnLock(entry);
  }
  return object;
}

void levee_require(bool done, const char *name) {
  if (!done) jsExceptionHere(JSET_ERROR, "levee.%s: an argument is of the wrong type or out of range", name);
}
