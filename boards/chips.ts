/** The chips and the interpreters that a board can have. */

export type Chip = 'esp32' | 'esp32c3' | 'esp32s3';
/** A `native` board has none: it runs a program in C or C++, built with Arduino or ESP-IDF. */
export type Interpreter = 'espruino' | 'nodemcu' | 'native';
