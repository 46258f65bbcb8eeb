/** The small definitions that generated C relies on. A file gets only those that it mentions, so none is unused. */

/** The C type of each column's cells, its own type, and the macro that names a cell. */
export const COLUMNS = {
  bytes: { cell: 'uint8_t', type: 'LeveeBytes', macro: 'BYTE' },
  shorts: { cell: 'int16_t', type: 'LeveeShorts', macro: 'SHORT' },
  ints: { cell: 'int32_t', type: 'LeveeInts', macro: 'INT' },
} as const;

/** Each definition's name, and its text. One may mention those after it. */
type Definitions = [name: string, text: string][];

/** Advice that keeps the code small. The program means the same to a compiler that has no such attribute. */
function hint(name: string, attributes: string): string {
  return `#ifdef __GNUC__\n#define ${name} __attribute__((${attributes}))\n#else\n#define ${name}\n#endif`;
}

const ARITHMETIC: Definitions = [
  ['UNDEFINED', '#define UNDEFINED INT32_MIN'],
  ['ADD', '#define ADD(a, b) ((int32_t)((uint32_t)(a) + (uint32_t)(b)))'],
  ['SUB', '#define SUB(a, b) ((int32_t)((uint32_t)(a) - (uint32_t)(b)))'],
  ['MUL', '#define MUL(a, b) ((int32_t)((uint32_t)(a) * (uint32_t)(b)))'],
  ['SHL', '#define SHL(a, b) ((int32_t)((uint32_t)(a) << ((b) & 31)))'],
  ['SHR', '#define SHR(a, b) ((int32_t)((uint32_t)(a) >> ((b) & 31)))'],
  [
    'remainderOf',
    `static int32_t remainderOf(int32_t a, int32_t b, int32_t line) { return b > 0 ? a % b : fault(line); }`,
  ],
  [
    'divide',
    `static int32_t divide(int32_t a, int32_t b, int32_t line) { return a >= 0 && b > 0 ? a / b : fault(line); }`,
  ],
  ['atMost', 'static int32_t atMost(int32_t value, int32_t most) { return value < most ? value : most; }'],
];

function columnDefinitions({ cell, type, macro }: (typeof COLUMNS)[keyof typeof COLUMNS]): Definitions {
  return [
    [macro, `#define ${macro}(column, index) (*cellOf${type}(column, index, __LINE__))`],
    [
      `cellOf${type}`,
      `/* An index outside the column is a fault. It then reads 0, and what it writes is lost. */
static RARE ${cell} *spareOf${type}(int32_t line) {
  static ${cell} spare;
  spare = (${cell})fault(line);
  return &spare;
}
static INLINE ${cell} *cellOf${type}(${type} column, int32_t index, int32_t line) {
  return (uint32_t)index < (uint32_t)column.length ? column.at + index : spareOf${type}(line);
}`,
    ],
    [
      `fill${type}`,
      `static APART ${type} fill${type}(${cell} *cells, int32_t length, int32_t value) {
  ${type} column = {cells, length > 0 ? length : 0};
  for (int32_t i = 0; i < length; i++) cells[i] = (${cell})value;
  return column;
}`,
    ],
    ...(type === 'LeveeBytes' ? [] : [[type, `typedef struct { ${cell} *at; int32_t length; } ${type};`]]),
  ] as Definitions;
}

const TEXT: Definitions = [
  ['TEXT', '#define TEXT(literal) ((LeveeText){(const uint8_t *)(literal), (int32_t)sizeof(literal) - 1})'],
  [
    'sameText',
    `static APART bool sameText(LeveeText a, LeveeText b) {
  if (a.length != b.length) return false;
  for (int32_t i = 0; i < a.length; i++) if (a.at[i] != b.at[i]) return false;
  return true;
}`,
  ],
  [
    'cutText',
    `static APART LeveeText cutText(LeveeText text, int32_t from, int32_t to) {
  if (to > text.length) to = text.length;
  if (from < 0) from = 0;
  if (from > 0 && from < to) text.at += from;
  text.length = from < to ? to - from : 0;
  return text;
}`,
  ],
  [
    'boundedText',
    `static LeveeText boundedText(LeveeText text, int32_t most, int32_t line) {
  if (text.length > most) text.length = fault(line);
  return text;
}`,
  ],
  [
    'bytesOfText',
    `/* The column is only read. */
static LeveeBytes bytesOfText(LeveeText text) { return (LeveeBytes){(uint8_t *)(uintptr_t)text.at, text.length}; }`,
  ],
  [
    'textOfBytes',
    'static LeveeText textOfBytes(LeveeBytes bytes) { return newText((LeveeText){bytes.at, bytes.length}); }',
  ],
  ['textIn', 'static LeveeText textIn(LeveeBytes bytes) { return (LeveeText){bytes.at, bytes.length}; }'],
  [
    'textOfByte',
    `static APART LeveeText textOfByte(int32_t value) {
  uint8_t byte = (uint8_t)value;
  return newText((LeveeText){&byte, 1});
}`,
  ],
  [
    'joinNumber',
    `static APART LeveeText joinNumber(LeveeText text, int32_t number) {
  uint8_t digits[11];
  int32_t at = 11;
  uint32_t rest = number < 0 ? 0u - (uint32_t)number : (uint32_t)number;
  do digits[--at] = (uint8_t)('0' + rest % 10); while ((rest /= 10) != 0);
  if (number < 0) digits[--at] = '-';
  LeveeText more = {digits + at, 11 - at};
  return text.length == 0 ? newText(more) : join(text, more);
}`,
  ],
  [
    'join',
    `/* A string that ends where the unused room begins grows in place, so a long line is built with no copy of it. */
static APART LeveeText join(LeveeText text, LeveeText more) {
  if (text.length == 0) return more;
  if (more.length == 0) return text;
  const uint8_t *end = textRoom + textUsed;
  bool isJoined = more.length < textUsed && more.at + more.length == end && text.at + text.length == more.at;
  if (!isJoined) {
    if (textUsed == 0 || text.at + text.length != end) text = newText(text);
    more = newText(more);
  }
  text.length += more.length;
  return text;
}`,
  ],
  [
    'keepText',
    `/* The build has shown that the string fits. It may be a later part of the one in the buffer. */
static APART LeveeText keepText(uint8_t *buffer, LeveeText text) {
  moveBytes(buffer, text.at, text.length);
  return (LeveeText){buffer, text.length};
}`,
  ],
  [
    'newText',
    `static APART LeveeText newText(LeveeText text) {
  LeveeText made = takeText(text.length);
  moveBytes(textRoom + textUsed - made.length, text.at, made.length);
  return made;
}`,
  ],
  [
    'unusedText',
    'static LeveeBytes unusedText(void) { return (LeveeBytes){textRoom + textUsed, TEXT_BYTES - textUsed}; }',
  ],
  [
    'takeText',
    `/* Makes a string of the next bytes of the room. With too few left, that is a fault, and the string is empty. */
static APART LeveeText takeText(int32_t length) {
  LeveeText text = {textRoom + textUsed, (uint32_t)length <= (uint32_t)(TEXT_BYTES - textUsed) ? length : fault(__LINE__)};
  textUsed += text.length;
  return text;
}`,
  ],
  [
    'textRoom',
    `/* Strings are made here, one after another. Code that is done with those that it made sets textUsed back. */
static uint8_t textRoom[TEXT_BYTES];`,
  ],
  ['textUsed', 'static int32_t textUsed;'],
];

const BULK: Definitions = [
  [
    'viewOf',
    `static LeveeBytes viewOf(LeveeBytes bytes, int32_t at, int32_t length, int32_t line) {
  if (!holds(bytes, at, length)) length = fault(line);
  else if (at > 0) bytes.at += at;
  bytes.length = length;
  return bytes;
}`,
  ],
  [
    'copy',
    `static APART void copy(LeveeBytes to, int32_t toAt, LeveeBytes from, int32_t fromAt, int32_t length, int32_t line) {
  if (length <= 0) return;
  if (holds(to, toAt, length) && holds(from, fromAt, length)) moveBytes(to.at + toAt, from.at + fromAt, length);
  else fault(line);
}`,
  ],
  [
    'holds',
    `static INLINE bool holds(LeveeBytes bytes, int32_t at, int32_t length) {
  return (uint32_t)at <= (uint32_t)bytes.length && (uint32_t)length <= (uint32_t)(bytes.length - at);
}`,
  ],
  [
    'moveBytes',
    `/* From the first byte to the last, as on Node. Eight at a time halves the instructions. */
static APART void moveBytes(uint8_t *to, const uint8_t *from, int32_t length) {
  for (; length >= 8; length -= 8, to += 8, from += 8) {
    to[0] = from[0], to[1] = from[1], to[2] = from[2], to[3] = from[3];
    to[4] = from[4], to[5] = from[5], to[6] = from[6], to[7] = from[7];
  }
  for (; length > 0; length--) *to++ = *from++;
}`,
  ],
];

const FAULTS: Definitions = [
  ['faultCount', 'static int32_t faultCount(void) { return faults; }'],
  ['faultLine', 'static int32_t faultLine(void) { return lastFaultLine; }'],
  [
    'fault',
    `/* Counts a failed check, and gives the 0 with which the program goes on. */
static RARE int32_t fault(int32_t line) {
  if (faults < INT32_MAX) faults++;
  lastFaultLine = line;
  return 0;
}`,
  ],
  ['RARE', hint('RARE', 'noinline, cold')],
  [
    'INLINE',
    '#ifdef __GNUC__\n#define INLINE inline __attribute__((always_inline))\n#else\n#define INLINE inline\n#endif',
  ],
  ['APART', hint('APART', 'noinline')],
  ['faults', 'static int32_t faults;'],
  ['lastFaultLine', 'static int32_t lastFaultLine;'],
];

const DEFINITIONS: Definitions = [
  ...ARITHMETIC,
  ...TEXT,
  ...BULK,
  ...Object.values(COLUMNS).flatMap(columnDefinitions),
  ...FAULTS,
];

/** The builtins that take the line of their call, to report a fault with. */
export const CHECKED_BUILTINS = ['copy', 'divide', 'viewOf', 'boundedText'];
export const RUNTIME_NAMES = [...DEFINITIONS.map(([name]: Definitions[0]): string => name), 'TEXT_BYTES'];

function mentions(code: string, name: string): boolean {
  return new RegExp(`\\b${name}\\b`).test(code.replaceAll(/"(?:\\.|[^"\\])*"|\/\*[^]*?\*\//g, ''));
}

/** The definitions that `code` needs, each after those that it needs in turn. */
export function runtimeFor(code: string, textBytes: number): string {
  const words = [...new Set(code.replaceAll(/"(?:\\.|[^"\\])*"|\/\*[^]*?\*\//g, '').match(/\w+/g))].join(' ');
  let needed = '';
  for (const [name, text] of DEFINITIONS) if (mentions(words + needed, name)) needed = `\n${text}\n${needed}`;
  return mentions(needed, 'TEXT_BYTES') ? `\n#define TEXT_BYTES ${textBytes}\n${needed}` : needed;
}
